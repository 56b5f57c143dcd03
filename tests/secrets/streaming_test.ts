// `keelson run --redact` with long lines, bytes that are no text, narrow permissions and pipes.
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { generateKey } from "@keelson/kit/config";
import { keelsonRun, runArgv } from "../cli/support.ts";
import { itOnLinux } from "../command/support.ts";
import { itOnDeno, tempDir } from "../support/runtime.ts";

const ENV = "DB_PASSWORD=hunter2\nMAIL_PASSWORD=pässwörd\nAPI_PASSWORD=test";

/** What is printed of a file that holds `bytes`, with a character for each byte. */
function redacted(bytes, options) {
  using dir = tempDir({ ".env": ENV, log: bytes });
  const [program, ...args] = runArgv(
    [".env", "--redact", "--", "cat", "log"],
    options,
  );
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: dir.path,
    env: process.env,
    maxBuffer: 1 << 28,
  });
  assertEquals([status, String(stderr)], [0, ""]);
  return stdout.toString("latin1");
}

describe("the output of keelson run --redact", () => {
  it("has a line masked that is larger than the heap", () => {
    const line = (secret, escaped) => `${"x\\n".repeat(300)} ${secret} latest ${escaped}`;
    const shown = redacted(
      line("hunter2", "p%C3%A4ssw%C3%B6rd").repeat(33_000),
      { heapMiB: 30 },
    );
    assert(shown === line("<redacted>", "<redacted>").repeat(33_000));
  });

  it("has each secret masked once, wherever a long line is cut", () => {
    const shown = redacted("pässwörd latest,tests ".repeat(50_000));
    assert(shown === "<redacted> latest,tests ".repeat(50_000));
  });

  it("keeps the bytes beside a secret that are not UTF-8", () => {
    const bytes = (text) => Buffer.from(text).toString("latin1");
    const line = (long, short) => `\xff${bytes(`${long} “${short}” 密码${short}错误`)}\xc3\n`;
    assertEquals(
      redacted(Buffer.from(line("pässwörd", "test"), "latin1")),
      line("<redacted>", "<redacted>"),
    );
  });

  itOnDeno(
    "has KEELSON_KEY masked where Deno may not list the environment",
    () => {
      const args = [".env", "--redact", "--", "printenv", "KEELSON_KEY"];
      const { stdout, stderr } = keelsonRun({ ".env": "NAME=shop" }, args, {
        env: { KEELSON_KEY: generateKey() },
        permissions: [
          "--allow-read",
          "--allow-env=NAME,KEELSON_KEY",
          "--allow-run=printenv",
        ],
      });
      assertEquals([stdout, stderr], ["<redacted>\n", ""]);
    },
  );
});

describe("the end of keelson run --redact", () => {
  /** Runs `keelson run … -- bash -c script`, followed by `rest` in a shell. */
  function inShell(flags, script, rest) {
    using dir = tempDir({ ".env": ENV });
    const argv = runArgv([".env", ...flags, "--", "bash", "-c", script]);
    const options = { cwd: dir.path, env: process.env, encoding: "utf8", timeout: 60_000 };
    const line = `set -o pipefail; "$@" ${rest}`;
    const { status, stdout } = spawnSync("bash", ["-c", line, "bash", ...argv], options);
    return [status, stdout];
  }

  itOnLinux("is as without the flag, if the reader leaves and the program ignores SIGPIPE", () => {
    for (const [stream, rest] of [[1, "2>/dev/null"], [2, "2>&1 >/dev/null"]]) {
      const script = `trap "" PIPE; while ((SECONDS < 30)); do echo y >&${stream} || exit 7; done`;
      for (const flags of [[], ["--redact"]]) {
        assertEquals(inShell(flags, script, `${rest} | head -n 1`), [7, "y\n"]);
      }
    }
  });

  itOnLinux("waits for a slow filter that outlives the program", () => {
    const script = `exec > >(while read -r line; do sleep 0.01; echo "$line"; done)
      for n in {1..201}; do echo "$n $DB_PASSWORD"; done; exit 3`;
    const lines = Array.from({ length: 201 }, (_, index) => `${index + 1} <redacted>\n`);
    assertEquals(inShell(["--redact"], script, ""), [3, lines.join("")]);
  });

  itOnLinux("does not take a slow reader for silence", () => {
    const [status, stdout] = inShell(["--redact"], "seq 300000 &", "| { sleep 4; wc -l; }");
    assertEquals([status, stdout.trim()], [0, "300000"]);
  });

  itOnLinux("does not wait for a silent daemon, and prints the unfinished line", () => {
    const [status, stdout] = inShell(["--redact"], 'sleep 100 & printf "$! $DB_PASSWORD"', "");
    const pid = /^(\d+) <redacted>$/.exec(stdout)?.[1];
    assert(status === 0 && pid, stdout);
    process.kill(Number(pid));
  });
});
