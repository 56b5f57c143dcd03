import { assertEquals } from "@std/assert";
import { runScript, scriptArgv, tempDir } from "../support/runtime.ts";

const CLI = new URL("../../config/cli/mod.ts", import.meta.url);

/** Program and arguments of `keelson run`, on this runtime. */
export const runArgv = (args, options) => scriptArgv(CLI, { args: ["run", ...args], ...options });

/** A `--schema` module. `code` has the exports of `config` in scope as `k`, and `t`. */
export function moduleOf(code) {
  const url = import.meta.url.replace(/tests\/cli\/support(\.\w+)$/, "config/mod$1");
  return `import * as k from ${JSON.stringify(url)};\nconst { t } = k;\n${code}`;
}

/** Runs `keelson run` in a folder that holds `files`, and gives `{ status, signal, stdout, stderr }`. */
export function keelsonRun(files, args, options) {
  using dir = tempDir(files);
  return runScript(CLI, { args: ["run", ...args], cwd: dir.path, ...options });
}

/** The variables in what `env -0` has printed. */
export function variablesIn(stdout) {
  return new Map(stdout.split("\0").slice(0, -1).map((one) => one.split(/=([^]*)/, 2)));
}

/** Asserts that a quiet run gives its program `expected`, where `undefined` is "not set". */
export function assertGets(files, args, expected, options) {
  const { status, stdout, stderr } = keelsonRun(files, [...args, "--", "env", "-0"], options);
  assertEquals([status, stderr], [0, ""]);
  const variables = variablesIn(stdout);
  const got = Object.keys(expected).map((name) => [name, variables.get(name)]);
  assertEquals(got, Object.entries(expected));
}
