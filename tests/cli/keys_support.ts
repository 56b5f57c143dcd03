import { readFileSync } from "node:fs";
import { assertEquals } from "@std/assert";
import { runScript, tempDir } from "../support/runtime.ts";

export const CLI = new URL("../../config/cli/mod.ts", import.meta.url);

/** A folder of `files`, for `using`, in which `keelson` runs with no key in its environment. */
export function project(files) {
  const dir = tempDir(files);
  const keelson = (args, { env, ...options } = {}) =>
    runScript(CLI, {
      args,
      cwd: dir.path,
      env: { KEELSON_KEY: "", NODE_ENV: "", ...env },
      ...options,
    });
  return Object.assign(dir, {
    keelson,
    read: (name) => readFileSync(dir.file(name), "utf8"),
    /** The file with `*` for each encrypted value. */
    outline: (name) => dir.read(name).replace(/enc:v1:[\w-]+/g, "*"),
    succeeds(args, options) {
      const { status, stdout, stderr } = keelson(args, options);
      assertEquals([status, stderr], [0, ""]);
      return stdout;
    },
  });
}
