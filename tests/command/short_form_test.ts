import { readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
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
import { failure, runSnippet, sh, templateOf, warningsOf } from "./support.ts";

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

  it("is as strict about a shell's syntax", () => {
    for (const tag of RUNNERS()) {
      for (const line of ["true dist/*", "true ~", "true $HOME", "true && true"]) {
        assertThrows(() => tag({ cwd: "/" })(templateOf(line)), TypeError, "no shell reads it");
      }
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

describe("what a shell would act on, and $ passes as text", () => {
  /** The arguments of `line`, and its warnings. */
  async function tried(line) {
    let lines;
    const warnings = warningsOf(() => lines = $(templateOf(`printf '%s\\n' ${line}`)).lines());
    return [await lines, warnings];
  }

  it("gets a warning that says how to mean it", async () => {
    for (
      const [line, text, syntax] of [
        ['"$(pwd):/app"', "$(pwd):/app", "$(…)"],
        ['"Bearer $TOKEN"', "Bearer $TOKEN", "$NAME"],
        ['--out="$HOME"/a', "--out=$HOME/a", "$NAME"],
        ['"$@"', "$@", "$NAME"],
        ["<<<y", "<<<y", "<<<"],
        ["<<EOF", "<<EOF", "<<"],
        ["|wc", "|wc", "|"],
      ]
    ) {
      const [lines, warnings] = await tried(line);
      assertEquals([lines, warnings.length], [[text], 1], line);
      assertMatch(warnings[0], /^Warning: \$`…` at .*short_form_test\.[jt]s:\d+:\d+ passes /);
      assert(warnings[0].endsWith(`quotes: '${syntax}'`), warnings[0]);
      assertEquals(warnings[0].includes("single quotes"), line.includes('"'));
    }
  });

  it("gets one for each place, which quotes no word", async () => {
    const runs = [];
    const warnings = warningsOf(() => {
      for (const _ of [1, 2]) runs.push($({ cwd: "/" })`true --password "Zq7$wK2"`);
    });
    await Promise.all(runs);
    assertEquals(warnings.length, 1);
    assertMatch(warnings[0], /short_form_test/);
    assert(!/Zq7|wK2/.test(warnings[0]), warnings[0]);
  });

  it("gets none in single quotes, after a backslash, or where a shell would leave it", async () => {
    const line = `'$(pwd)' 'Bearer $TOKEN' '<<<y' "<<<y" "\\$A" "^a$" "5 $" "*" '"$A"' %h|%s`;
    assertEquals((await tried(line))[1], []);
    let running;
    assertEquals(warningsOf(() => running = $`true "${"$A"}" "$${1}"`), []);
    await running;
  });
});

describe("a shell line in $", () => {
  it("is refused, with what to write, and runs nothing", () => {
    const logger = { debug: () => assert(false), error: () => assert(false) };
    const { $ } = new CommandRunner({ logger });
    for (
      const [line, advice] of [
        ["true a && true b", "separate runs"],
        ["true | true", "pipe()"],
        ["true >out", "stdout options"],
        ["true 2>&1", "Command.shell()"],
        ["true a\n true b", "a run for each command"],
        ["true *", "pass the array"],
        ["true dist/*.js", "pass the array"],
        ["true 'a b'/*", "pass the array"],
        ["true $HOME", "process.env"],
        ["true --out=$HOME/a", "process.env"],
        ["true $1", "process.env"],
        ["true $(pwd)", "text()"],
        ["true ~", "homedir"],
        ["true ~/a", "homedir"],
        ["~/bin/tool", "homedir"],
        ["true a/{b,c}", "each word"],
        ["true # a note", "comment"],
      ]
    ) assertThrows(() => $(templateOf(line)), TypeError, advice, line);
  });

  it("is refused each time, and no word of it is quoted", () => {
    for (const _ of [1, 2]) {
      const { message } = assertThrows(() => $`true --password Zq7$wK2`, TypeError, "in quotes");
      assert(!/Zq7|wK2/.test(message), message);
    }
  });

  it("is text in quotes, after a backslash, or where a shell would leave it", async () => {
    const line = `printf '%s\\n' '&&' "*" '$HOME' "~" \\* \\$A HEAD~1 a$ {} @{1} {{.Id}} a#b a?b`;
    assertEquals(
      (await $(templateOf(line)).lines()).join(" "),
      "&& * $HOME ~ * $A HEAD~1 a$ {} @{1} {{.Id}} a#b a?b",
    );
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
      console.log(JSON.stringify([...read, await late.text()]));`);
    assertEquals(stdout, 'shown\nlate\n["a",["b"],1,""]\n');
    assertMatch(stderr, /^Warning: text\(\) .*not captured.*\n$/);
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
      [output.text(), output.lines(), output.json(), output.stderrText(), output.exitCode],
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
      assert(error.kind === "InvalidOutput" && error.output === output);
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
