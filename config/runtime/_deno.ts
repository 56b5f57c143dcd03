import { builtin } from "../../internal/builtins.ts";
import type { Runtime } from "./_interface.ts";

export const denoRuntime: Runtime = {
  stat(path) {
    const { isDirectory, size, ino, birthtime, mtime, ctime } = Deno.statSync(path);
    const stamp = `${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
    return { isDirectory, size, id: `${ino} ${birthtime?.getTime()}`, stamp };
  },
  mayOpen: (path) => Deno.permissions.querySync({ name: "read", path }).state === "granted",
  open(path) {
    const file = Deno.openSync(path);
    return { read: (buffer) => file.readSync(buffer) ?? 0, close: () => file.close() };
  },
  list: (folder) => Array.from(Deno.readDirSync(folder), (entry) => entry.name),
  realPath: (path) => Deno.realPathSync(path),
  linkAt: (path) => Deno.lstatSync(path).isSymlink ? Deno.readLinkSync(path) : undefined,
  watch(folder, onEvent) {
    const watcher = Deno.watchFs(folder, { recursive: false });
    let isOpen = true;
    (async () => {
      for await (const { kind, paths } of watcher) {
        if (kind !== "access") onEvent(paths[0] && builtin("path").basename(paths.at(-1)!));
      }
    })().catch(() => isOpen && onEvent(undefined)).finally(() => isOpen = false);
    return () => {
      if (isOpen) watcher.close();
      isOpen = false;
    };
  },
  variables: () =>
    Deno.permissions.querySync({ name: "env" }).state === "granted"
      ? Deno.env.toObject()
      : undefined,
  mayRead: (variable) => Deno.permissions.querySync({ name: "env", variable }).state === "granted",
  variable: (name) => Deno.env.get(name),
  prefersNoColour: () => Deno.noColor,
};
