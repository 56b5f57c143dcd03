import { readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  $,
  cmd,
  CommandError,
  CommandOutput,
  CommandRunner,
  run,
  Secret,
} from "@keelson/kit/command";
import { t } from "@keelson/kit/value";
import { tempDir } from "../support/runtime.ts";
import { failure, runSnippet, sh } from "./support.ts";

describe("$", () => {
  it("runs a template, whose values stay whole", async () => {
    const output = await $`printf '[%s]' ${"a b; *"} ${["$HOME", "~"]} -${1}`;
    assert(output instanceof CommandOutput);
    assertEquals(output.text(), "[a b; *][$HOME][~][-1]");
  });

  it("starts the child before it is awaited", async () => {
    const lines = [];
    const logger = { debug: (line) => lines.push(line), error() {} };
    const captured = $(cmd`true`, { logger });
    assertEquals(lines.length, 1);
    const silent = $(cmd`true`, { logger, stdout: "null" });
    await undefined;
    assertEquals(lines.length, 2);
    await Promise.all([captured, silent]);
  });

  it("takes a command or a pipeline with options, as run does", async () => {
    assertEquals(await $(sh("echo $A"), { env: { A: 1 } }).text(), "1");
    assertEquals(await $(cmd`seq 3`.pipe(cmd`tail -n 2`)).lines(), ["2", "3"]);
    await failure($(cmd`sleep 20`, { timeout: 0 }), "TimedOut");
    await assertRejects(() => $(cmd`true`, { timeOut: 1 }), TypeError, "not an option");
    await assertRejects(() => $(undefined), TypeError, "expected a Command");
  });

  it("is a runner's own, also when it is taken off", async () => {
    const { $ } = new CommandRunner({ env: { A: 1, B: 1 } });
    assertEquals(await $`printenv A`.text(), "1");
    assertEquals(await $(cmd`printenv A B`, { env: { B: 2 } }).lines(), ["1", "2"]);
  });

  it("reads JSON, exactly and by a schema", async () => {
    assertEquals(await $`echo 9007199254740993`.json(), 9007199254740993n);
    assertEquals(await $`echo ${'{"a": 1}'}`.json(t.object({ a: t.int64 })), { a: 1n });
    await failure($`echo ${'{"a": "b"}'}`.json(t.object({ a: t.int })), "InvalidOutput");
  });

  it("says what to write for a string, or for options before a command", () => {
    assertThrows(() => $("git status"), TypeError, "template tag");
    assertThrows(() => $({ cwd: "a" }, cmd`true`), TypeError, "$(options)(command)");
  });
});

describe("$(options)", () => {
  const RUNNERS = () => [$, new CommandRunner({ timeout: "1m" }).$];

  it("gives a $ with those options, and leaves the first as it was", async () => {
    using dir = tempDir();
    for (const tag of RUNNERS()) {
      const there = tag({ cwd: dir.path });
      assertEquals(await there`pwd`.text(), dir.path);
      assertEquals(await there(cmd`pwd`.pipe(cmd`cat`)).lines(), [dir.path]);
      assertEquals(await tag`pwd`.text(), process.cwd());
    }
  });

  it("lays each set of options over the last, as a call does over a runner", async () => {
    const { $ } = new CommandRunner({ env: { A: 1, B: 1, C: 1, D: 1, E: 1 }, timeout: 0 });
    const tag = $({ env: { B: 2, C: 2, D: 2 }, timeout: null })({ env: { C: 3, E: undefined } });
    assertEquals(await tag(sh("echo $A$B$C$D$E"), { env: { D: 4 } }).text(), "1234");
    await failure(tag(cmd`sleep 20`, { timeout: 0 }), "TimedOut");
    const cut = $({ timeout: null, maxStdoutBytes: 1 })({ maxOutputBytes: 3 });
    assertEquals(await cut`echo abcdef`.text(), "abc");
  });

  it("heeds the signal of every layer", async () => {
    for (const aborted of [0, 1, 2]) {
      const [a, b, c] = [0, 1, 2].map((index) => ({
        signal: index === aborted ? AbortSignal.abort("why") : new AbortController().signal,
      }));
      assertEquals((await failure($(a)(b)(cmd`sleep 20`, c), "Aborted")).cause, "why");
    }
  });

  it("checks the options at once, and keeps a copy", async () => {
    assertThrows(() => $({ timeOut: 1 }), TypeError, "not an option");
    assertThrows(() => $({ timeout: -1 }), RangeError, '"timeout"');
    await assertRejects(() => $({})(cmd`true`, { timeOut: 1 }), TypeError, "not an option");
    const options = { env: { A: 1 }, stdin: { text: "in" } };
    const tag = $(options);
    options.env.A = options.stdin.text = "changed";
    for (const _ of [1, 2]) assertEquals(await tag(sh("cat; echo $A")).text(), "in1");
  });

  it("leaves a shortcut its stdout", () => {
    const { stdout, stderr } = runSnippet(`
      const shown = $({ stdio: "inherit" });
      await shown\`echo shown\`;
      console.log([await shown\`echo a\`.text(), await shown({ cwd: "/" })\`pwd\`.text()].join());`);
    assertEquals([stdout, stderr], ["shown\na,/\n", ""]);
  });

  it("goes through the run of a subclass, as a line does", async () => {
    const calls = [];
    class Fake extends CommandRunner {
      run(command, options) {
        calls.push([command.program, options]);
        return Promise.resolve(CommandOutput.from({ stdout: "faked\n" }));
      }
    }
    const { $ } = new Fake();
    assertEquals([await $`a`.text(), await $({ cwd: "web" })`b`.text()], ["faked", "faked"]);
    assertEquals(calls, [["a", undefined], ["b", { cwd: "web" }]]);
  });
});

describe("what zx and dax have on the promise of $", () => {
  it("is refused with what to write, and leaves no unhandled rejection", () => {
    using dir = tempDir({ kept: "old" });
    const code = `
      for (const tag of [$, $({ stdout: "inherit" })]) {
        for (const mistake of [
          () => tag\`false\`.pipe(tag\`tee kept\`),
          () => tag\`false\`.pipe\`tee kept\`,
          () => tag\`false\`.exitCode,
          () => tag\`false\`.nothrow(),
          () => tag\`false\`.noThrow(),
          () => cmd\`true\`.pipe(tag\`false\`),
        ]) {
          try { mistake(); } catch (error) { console.log(error.name, error.message); }
        }
      }`;
    const { status, stdout, stderr } = runSnippet(code, { cwd: dir.path });
    assertEquals([status, stderr, readFileSync(dir.file("kept"), "utf8")], [0, "", "old"]);
    const [piped, codes] = ["$(cmd`a`.pipe(cmd`b`))", 'successCodes: "any"'];
    const advice = [piped, piped, codes, codes, codes, "expected a Command"];
    const lines = stdout.trimEnd().split("\n");
    assertEquals(lines.length, 12);
    for (const [index, line] of lines.entries()) {
      assert(line.startsWith("TypeError") && line.includes(advice[index % 6]), line);
    }
  });
});

describe("a shortcut of $", () => {
  it("captures stdout where the runner inherits it, if it is called at once", () => {
    const { stdout, stderr } = runSnippet(`
      const { $ } = new CommandRunner({ stdout: "inherit" });
      await $\`echo shown\`;
      const read = [await $\`echo a\`.text(), await $\`echo b\`.lines(), await $(cmd\`echo 1\`).json()];
      const late = $\`echo late\`;
      await late;
      console.log(JSON.stringify([...read, await late.text().catch((error) => error.kind)]));`);
    assertEquals([stdout, stderr], ['shown\nlate\n["a",["b"],1,"InvalidOutput"]\n', ""]);
  });

  it("leaves a file its bytes", async () => {
    using dir = tempDir({ log: "old\n" });
    const stdout = { file: dir.file("log"), append: true };
    assertEquals(await $(cmd`echo new`, { stdout }).text(), "new");
    assertEquals(readFileSync(stdout.file, "utf8"), "old\nnew\n");
  });

  it("rejects on a failure, which is not reported again", () => {
    const { status, stdout, stderr } = runSnippet(`
      for (const tag of [$, new CommandRunner({ stdout: "inherit" }).$]) {
        for (const name of ["text", "lines", "json"]) {
          await tag\`false\`[name]().catch((error) => console.log(error.kind));
        }
      }
      await new Promise((wake) => setTimeout(wake, 20));`);
    assertEquals([status, stdout, stderr], [0, "UnexpectedExit\n".repeat(6), ""]);
  });

  it("does not hide a failure that nothing handles", () => {
    for (const code of ["$`false`", "$`false`.text()"]) {
      const { status, stderr } = runSnippet(code);
      assertEquals([status, stderr.includes("exited with code 1")], [1, true], code);
    }
  });
});

describe("a command's successCodes", () => {
  const grep = cmd`grep none`.with({ successCodes: [0, 1] });

  it("hold for its own stage alone", async () => {
    assertEquals(await $(cmd`echo a`.pipe(grep).pipe(cmd`cat`)).text(), "");
    const error = await failure(run(cmd`false`.pipe(grep)), "UnexpectedExit", "stage 1 of 2");
    assertEquals(error.expected, [0]);
  });

  it("win over the run's, in either direction", async () => {
    assertEquals((await run(grep, { successCodes: [7] })).exitCode, 1);
    const strict = sh("exit 3", { successCodes: [0, 2] });
    const error = await failure(run(strict, { successCodes: "any" }), "UnexpectedExit", "0 or 2");
    assertEquals(error.expected, [0, 2]);
    await failure(run(cmd`true`.with({ successCodes: [1] }).pipe(cmd`cat`)), "UnexpectedExit");
  });

  it("stay through a copy, and are checked", async () => {
    assertEquals((await run(grep.with({ cwd: "/" }), { env: { A: 1 } })).exitCode, 1);
    assertEquals([grep.successCodes, cmd`a`.successCodes], [[0, 1], undefined]);
    for (const successCodes of [[], [1.5], 1, null]) {
      assertThrows(() => grep.with({ successCodes }), TypeError, '"successCodes"');
    }
  });
});

describe("CommandOutput.from", () => {
  it("gives what a run would", () => {
    const stderr = new Uint8Array([97]);
    const output = CommandOutput.from({ stdout: "[1]\n", stderr, exitCode: 3 });
    stderr[0] = 98;
    assertEquals(
      [output.text(), output.lines(), output.json(), output.stderr, output.exitCode],
      ["[1]", ["[1]"], [1], "a", 3],
    );
    assertEquals(CommandOutput.from().toJSON(), {
      exitCode: 0,
      elapsed: 0,
      stdoutBytes: 0,
      stderrBytes: 0,
    });
  });

  it("fails as a run's output does", () => {
    const output = CommandOutput.from({ stdout: new Uint8Array([255]) });
    for (const read of [() => output.text(), () => output.json()]) {
      const error = assertThrows(read, CommandError);
      assert(error.kind === "InvalidOutput" && error.output.stdout === "\ufffd");
    }
  });

  it("refuses what no run could give", () => {
    for (
      const fields of [
        { stdout: 1 },
        { stderr: new Secret("a") },
        { exitCode: "1" },
        { code: 1 },
        "a",
      ]
    ) {
      assertThrows(() => CommandOutput.from(fields), TypeError);
    }
  });
});
