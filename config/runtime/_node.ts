import { builtin } from "../../internal/builtins.ts";
import type { Runtime } from "./_interface.ts";

const variables = (): Record<string, string | undefined> => globalThis.process?.env ?? {};

/** It also serves browsers and edge functions, where `builtin` throws for each use of a file. */
export const nodeRuntime: Runtime = {
  stat(path) {
    const info = builtin("fs").statSync(path);
    const { size, ino, birthtimeMs, mtimeMs, ctimeMs } = info;
    const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
    return {
      isDirectory: info.isDirectory(),
      isFile: info.isFile(),
      size,
      id: `${ino} ${birthtimeMs}`,
      stamp,
    };
  },
  mayOpen: () => true,
  open(path) {
    const file = builtin("fs").openSync(path, "r");
    return {
      read: (buffer) => builtin("fs").readSync(file, buffer),
      close: () => builtin("fs").closeSync(file),
    };
  },
  list: (folder) => builtin("fs").readdirSync(folder),
  realPath: (path) => builtin("fs").realpathSync(path),
  linkAt: (path) =>
    builtin("fs").lstatSync(path).isSymbolicLink() ? builtin("fs").readlinkSync(path) : undefined,
  variables,
  mayRead: () => true,
  isWithheld: () => false,
  variable: (name) => Object.hasOwn(variables(), name) ? variables()[name] : undefined,
  setVariable(name, text) {
    if (text === undefined) delete variables()[name];
    else variables()[name] = text;
  },
  isWindows: () => globalThis.process?.platform === "win32",
  prefersNoColour: () => Boolean(variables().NO_COLOR),
};
