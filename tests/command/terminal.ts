// A real pseudo-terminal, from the `script` of util-linux.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { assert } from "@std/assert";
import { it } from "@std/testing/bdd";
import { tempDir } from "../support/runtime.ts";
import { eventually } from "./support.ts";

const hasScript = /util-linux/.test(
  spawnSync("script", ["--version"], { encoding: "utf8" }).stdout,
);

export const itOnTerminal = (name, test) =>
  hasScript ? it(name, test) : it.skip(`${name} (needs the script of util-linux)`, test);

/** Runs `argv` as the leader of a terminal's session, for `await using`. */
export function onTerminal(argv, { cwd, env } = {}) {
  const dir = tempDir();
  const line = argv.map((arg) => `'${arg.replaceAll("'", "'\\''")}'`).join(" ");
  const script = spawn("script", ["-qec", `exec ${line}`, "/dev/null"], {
    cwd: cwd ?? dir.path,
    env: { ...process.env, SHELL: "/bin/sh", NO_COLOR: "1", ...env },
  });
  const closed = once(script, "close");
  let screen = "";
  script.stdout.on("data", (text) => screen = (screen + text).replaceAll("\r\n", "\n"));
  return {
    /** Types `keys` once the screen shows `prompt`. */
    async answer(prompt, keys) {
      assert(await eventually(() => screen.includes(prompt)), `No "${prompt}" in: ${screen}`);
      script.stdin.write(keys);
    },
    /** The exit code, which is 128 and the number of a signal, and all that was shown. */
    async end() {
      return { code: (await closed)[0], screen };
    },
    async [Symbol.asyncDispose]() {
      script.kill("SIGKILL");
      script.stdin.destroy();
      await closed;
      dir[Symbol.dispose]();
    },
  };
}
