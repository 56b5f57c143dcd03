import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync, watch } from "node:fs";
import process from "node:process";
import type { Runtime } from "./_runtime.ts";

export const nodeRuntime: Runtime = {
  stat(path) {
    const info = statSync(path);
    const { size, ino, birthtimeMs, mtimeMs, ctimeMs } = info;
    const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
    return { isDirectory: info.isDirectory(), size, id: `${ino} ${birthtimeMs}`, stamp };
  },
  open(path) {
    const file = openSync(path, "r");
    return { read: (buffer) => readSync(file, buffer), close: () => closeSync(file) };
  },
  list: (folder) => readdirSync(folder),
  realPath: (path) => realpathSync(path),
  watch(folder, onEvent) {
    const watcher = watch(folder, (_, name) => onEvent(name ?? undefined));
    watcher.on("error", () => onEvent(undefined));
    return () => watcher.close();
  },
  variables: () => process.env,
  mayRead: () => true,
  variable: (name) => Object.hasOwn(process.env, name) ? process.env[name] : undefined,
  prefersNoColour: () => Boolean(process.env.NO_COLOR),
};
