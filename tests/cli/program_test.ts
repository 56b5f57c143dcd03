// The program of `keelson run`: its arguments, its streams and its end.
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { encryptValue, generateKey } from "@keelson/kit/config";
import { endSurvivors, itOnLinux, pidsIn } from "../command/support.ts";
import { itOnTerminal, onTerminal } from "../command/terminal.ts";
import { tempDir } from "../support/runtime.ts";
import { keelsonRun, moduleOf, runArgv } from "./support.ts";

const FILES = { ".env": "DB_PASSWORD=hunter2\nNAME=shop" };
const script = (text, flags = [], options) =>
  keelsonRun(FILES, [".env", ...flags, "--", "sh", "-c", text], options);

/** The bytes that `keelson run … | reader` prints. */
function piped(args, reader, files = FILES) {
  using dir = tempDir(files);
  const argv = ["-c", `"$@" 2>&1 | { ${reader}; }`, "sh", ...runArgv([".env", ...args])];
  const options = { cwd: dir.path, env: process.env, timeout: 60_000, maxBuffer: 1 << 28 };
  const { stdout, stderr, status } = spawnSync("sh", argv, options);
  assertEquals([status, String(stderr)], [0, ""]);
  return stdout;
}

describe("the program of keelson run", () => {
  it("gets all that follows -- as it is", () => {
    const args = [
      "$NAME",
      "*",
      "a b",
      "",
      "--",
      "--help",
      "--version",
      "--env",
      "--env-file=x",
      ";",
    ];
    const { stdout } = keelsonRun(FILES, [".env", "--", "printf", "[%s]", ...args]);
    assertEquals(stdout, args.map((arg) => `[${arg}]`).join(""));
  });

  it("has stdin, stdout and stderr, and gives its exit code", () => {
    for (const flags of [[], ["--redact"]]) {
      const { status, stdout, stderr } = script("cat; printf $NAME >&2; exit 42", flags, {
        input: "in\n",
      });
      assertEquals([status, stdout, stderr], [42, "in\n", "shop"]);
    }
  });

  it("loses no byte to a slow reader", () => {
    for (const flags of [[], ["--redact"]]) {
      const stdout = piped([...flags, "--", "seq", "200000"], "sleep 1; cat");
      assertEquals(
        String(stdout),
        Array.from({ length: 200_000 }, (_, n) => `${n + 1}\n`).join(""),
      );
    }
  });

  it("gives way to the table of problems, which a slow reader gets whole", () => {
    const lines = Array.from({ length: 1000 }, (_, n) => `V${n}=\${UNSET_${"X".repeat(80)}}`);
    const last = piped(["--", "true"], "sleep 2; tail -n 1", { ".env": lines.join("\n") });
    assertStringIncludes(String(last), ".env:1000\n");
  });

  it("is not waited for once it has exited, and what it leaves behind lives on", () => {
    for (const flags of [[], ["--redact"]]) {
      const redirect = flags.length > 0 ? "" : ">/dev/null 2>&1";
      const { status, stdout } = script(`sleep 200 ${redirect} & printf $!`, flags);
      const pids = pidsIn(stdout, 1);
      assertEquals([status, endSurvivors(pids)], [0, pids]);
    }
  });

  itOnTerminal("has the terminal", async () => {
    using dir = tempDir(FILES);
    const asks = 'test -t 0 -a -t 1 -a -t 2 && printf "Who? " && read a </dev/tty; echo "$a $NAME"';
    await using terminal = onTerminal(runArgv([dir.file(".env"), "--", "sh", "-c", asks]));
    await terminal.answer("Who? ", "my\n");
    assertEquals(await terminal.end(), { code: 0, screen: "Who? my\nmy shop\n" });
  });

  it("gives 127 if it is not found, and 126 if it cannot be run, and shows no argument", () => {
    const runs = [
      [127, '"no-such-program": the program was not found on PATH\n', "no-such-program"],
      [127, "was not found\n", "./absent"],
      [127, "no shell reads the line", "npm start"],
      [127, "no shell reads the line", "TOKEN=hunter2"],
      [126, "permission to execute", "./.env"],
    ];
    for (const [code, cause, program] of runs) {
      const { status, stdout, stderr } = keelsonRun(FILES, [".env", "--", program, "hunter2"]);
      assertEquals([status, stdout], [code, ""], stderr);
      assertStringIncludes(stderr, cause);
      assert(!stderr.includes("hunter2"), stderr);
    }
  });

  it("must follow --", () => {
    const lines = [[".env"], [".env", "--"], [".env", "node", "--version"], ["true"]];
    for (const args of lines) {
      const { status, stderr } = keelsonRun(FILES, args);
      assertEquals(status, 2);
      assertStringIncludes(stderr, "run takes [FILE...] -- PROGRAM ARG...");
    }
  });
});

describe("keelson run --redact", () => {
  it("is off unless it is asked for", () => {
    assertEquals(script("echo $DB_PASSWORD").stdout, "hunter2\n");
  });

  it("masks both streams, a secret that comes in two writes, and a last line with no ending", () => {
    const text = 'printf "a hun"; sleep 0.2; printf "ter2 $NAME\\r\\nb hunter2"; echo hunter2 >&2';
    const { status, stdout, stderr } = script(text, ["--redact"]);
    assertEquals([status, stdout, stderr], [
      0,
      "a <redacted> shop\r\nb <redacted>",
      "<redacted>\n",
    ]);
  });

  it("keeps the last words of a program that a signal ends", () => {
    const { signal, stdout } = script('printf "bye hunter2"; kill -s TERM $$', ["--redact"]);
    assertEquals([signal, stdout], ["SIGTERM", "bye <redacted>"]);
  });

  it("changes no byte of a line that has no secret", () => {
    const stdout = piped(
      ["--redact", "--", "printf", "\\357\\273\\277\\377\\0\\nhunter2\\n"],
      "cat",
    );
    assertEquals(stdout, Buffer.from("\xef\xbb\xbf\xff\0\n<redacted>\n", "latin1"));
  });

  it("knows a secret however it reaches the program", () => {
    const KEELSON_KEY = generateKey();
    const files = {
      "app.toml": 'word = "by-schema"\n[db]\npassword = "by-reference"\nnote = "by-new-name"',
      ".env": [
        "V1=${word}",
        "V2=x${db.password}x",
        "API_TOKEN=${db.note}",
        `V3=${encryptValue("by-cipher", KEELSON_KEY)}`,
        "V4=pg://u:by-form@h",
        'PRIVATE_KEY="by-line-one\\nby-line-two"',
      ].join("\n"),
      "s.mjs": moduleOf(`export default {
        word: t.secret(t.string), db: { password: t.string, note: t.string },
      };`),
    };
    const env = { KEELSON_KEY, CI_JOB_TOKEN: "by-inheritance" };
    const names = "V1 V2 API_TOKEN V3 V4 PRIVATE_KEY CI_JOB_TOKEN KEELSON_KEY".split(" ");
    for (const flags of [[], ["--env=APP_"]]) {
      const args = ["app.toml", ".env", "--schema=s.mjs", "--redact", ...flags];
      const { stdout, stderr } = keelsonRun(files, [...args, "--", "printenv", ...names], { env });
      assertEquals(
        [stdout.replaceAll("<redacted>", "*").split("\n"), stderr],
        [["*", "x*x", "*", "*", "pg://u:*@h", "*", "*", "*", "*", ""], ""],
      );
    }
  });

  itOnLinux("fails if the output is lost", () => {
    const argv = runArgv(["--env=NONE_", "--redact", "--", "echo", "1"]);
    const { status, stderr } = spawnSync("sh", ["-c", '"$@" >/dev/full', "sh", ...argv]);
    const message = "keelson: cannot write the program's output (ENOSPC)\n";
    assertEquals([status, String(stderr)], [1, message]);
  });

  it("ends a program whose reader has left", () => {
    assertEquals(String(piped(["--redact", "--", "seq", "1000000000"], "head -n 1")), "1\n");
  });
});
