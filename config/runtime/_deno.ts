import type { Runtime } from "./_interface.ts";

export const denoRuntime: Runtime = {
  stat(path) {
    const { isDirectory, isFile, size, ino, birthtime, mtime, ctime } = Deno.statSync(path);
    const stamp = `${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
    return { isDirectory, isFile, size, id: `${ino} ${birthtime?.getTime()}`, stamp };
  },
  mayOpen: (path) => Deno.permissions.querySync({ name: "read", path }).state === "granted",
  open(path) {
    const file = Deno.openSync(path);
    return { read: (buffer) => file.readSync(buffer) ?? 0, close: () => file.close() };
  },
  list: (folder) => Array.from(Deno.readDirSync(folder), (entry) => entry.name),
  realPath: (path) => Deno.realPathSync(path),
  linkAt: (path) => Deno.lstatSync(path).isSymlink ? Deno.readLinkSync(path) : undefined,
  variables: () =>
    Deno.permissions.querySync({ name: "env" }).state === "granted"
      ? Deno.env.toObject()
      : undefined,
  mayRead: (variable) => Deno.permissions.querySync({ name: "env", variable }).state === "granted",
  isWithheld: (variable) =>
    Deno.permissions.querySync({ name: "env", variable }).state === "denied",
  variable: (name) => Deno.env.get(name),
  setVariable: (name, text) =>
    text === undefined ? Deno.env.delete(name) : Deno.env.set(name, text),
  isWindows: () => Deno.build.os === "windows",
  prefersNoColour: () => Deno.noColor,
};
