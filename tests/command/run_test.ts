import { chmodSync, existsSync } from "node:fs";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, Command, CommandOutput, CommandRunner, run } from "@keelson/kit/command";
import { t } from "@keelson/kit/value";
import { tempDir } from "../support/runtime.ts";
import { failure, sh } from "./support.ts";

describe("run()", () => {
  it("gives the exit code, both streams and the time taken", async () => {
    const output = await run(sh("echo out; echo err >&2; sleep 0.05"));
    assert(output instanceof CommandOutput);
    assertEquals([output.exitCode, output.signal], [0, undefined]);
    assertEquals([output.stdout, output.stderr], ["out\n", "err\n"]);
    assertEquals(output.stdoutBytes, new TextEncoder().encode("out\n"));
    assert(output.elapsed >= 50);
  });

  it("reports an unexpected exit with the last lines of stderr", async () => {
    const error = await failure(run(sh("echo kept; seq 30 >&2; exit 3")), "UnexpectedExit");
    const [first, ...rest] = error.message.split("\n");
    assertEquals(error.command, '["sh", "-c", "<shell command>"]');
    assertEquals(first, `Command ${error.command} exited with code 3, expected 0`);
    assertEquals(rest, Array.from({ length: 10 }, (_, index) => `  stderr: ${21 + index}`));
    assertEquals([error.exitCode, error.expected, error.output.stdout], [3, [0], "kept\n"]);
  });

  it("quotes the true end of stderr, whatever the limit, without control codes", async () => {
    const script = "seq 100000 >&2; printf '\\033[31mfatal\\033[0m\\a\\r\\n' >&2; exit 1";
    const error = await failure(run(sh(script), { maxStderrBytes: 4 }), "UnexpectedExit");
    assert(error.message.endsWith("\n  stderr: 100000\n  stderr: fatal"), error.message);
    const long = await failure(run(sh("seq -s. 90000 >&2; exit 1")), "UnexpectedExit");
    assert(long.message.length < 2200 && long.message.endsWith(".90000"));
  });

  it("has the caller in the stack of an error", async () => {
    async function deployStep() {
      await run(cmd`false`);
    }
    assertMatch((await failure(deployStep(), "UnexpectedExit")).stack, /deployStep/);
  });

  it("takes successCodes in place of 0", async () => {
    assertEquals((await run(sh("exit 2"), { successCodes: [1, 2] })).exitCode, 2);
    await failure(run(cmd`true`, { successCodes: [1, 2] }), "UnexpectedExit", "expected 1 or 2");
  });

  it("tells a missing program, a missing directory and a missing permission apart", async () => {
    using dir = tempDir({ plain: "", orphan: "#!/nowhere/sh\n" });
    chmodSync(dir.file("orphan"), 0o755);
    for (
      const [command, part] of [
        [cmd`keelson-missing`, "the program was not found on PATH"],
        [new Command("git status"), "arguments go in args"],
        [cmd`${dir.file("missing")}`, "was not found"],
        [cmd`${dir.file("orphan")}`, "interpreter"],
        [
          cmd`true`.with({ cwd: dir.file("gone") }),
          `directory "${dir.file("gone")}" does not exist`,
        ],
        [cmd`true`.with({ cwd: dir.file("plain") }), "is no directory"],
        [cmd`${dir.file("plain")}`, "permission to execute"],
        [cmd`${dir.path}`, "permission to execute"],
        [cmd`true ${"x".repeat(3_000_000)}`, "too long"],
        [cmd`true a ${"b\0c"}`, "argument 2 holds a NUL"],
        [cmd`true`.with({ env: { A: "\0" } }), "variable A holds a NUL"],
      ]
    ) {
      for (const timeout of [null, 20_000]) {
        const error = await failure(run(command, { timeout }), "SpawnFailed", part);
        assertEquals([error.output, error.cause], [undefined, undefined]);
      }
    }
  });

  it("starts nothing if the signal is already aborted", async () => {
    using dir = tempDir();
    const options = { signal: AbortSignal.abort("why"), teeStdout: dir.file("log") };
    const error = await failure(run(cmd`touch ${dir.file("made")}`, options), "Aborted");
    assertEquals([error.cause, error.output], ["why", undefined]);
    assertEquals([existsSync(dir.file("made")), existsSync(dir.file("log"))], [false, false]);
  });

  it("reads a timeout as milliseconds, text or a duration", async () => {
    const duration = t.duration["~standard"].validate("PT0.02S").value;
    for (const timeout of [20, "20ms", "0.02s", duration]) {
      await failure(run(cmd`sleep 20`, { timeout }), "TimedOut", "timed out after 20 ms");
    }
    await failure(run(cmd`sleep 20`, { timeout: 0 }), "TimedOut");
  });

  it("does not fire a timeout that is longer than a timer can hold", async () => {
    for (const timeout of ["30d", Infinity]) {
      assertEquals((await run(cmd`sleep 0.05`, { timeout })).exitCode, 0);
    }
  });

  it("refuses options that it would otherwise pass over", async () => {
    for (
      const [options, type, part] of [
        [{ timeOut: 5 }, TypeError, 'Cannot use "timeOut"'],
        [{ args: [] }, TypeError, 'Cannot use "args"'],
        [{ env: { A: null } }, TypeError, '"env.A"'],
        [{ localBin: "yes" }, TypeError, '"localBin"'],
        [{ stdout: "log.txt" }, TypeError, '"null" or { file, append? }'],
        [{ stdout: "stdout" }, TypeError, '"stdout"'],
        [{ stderr: { path: "log" } }, TypeError, 'Cannot use "path"'],
        [{ stderr: {} }, TypeError, 'the file of "stderr"'],
        [{ teeStdout: { file: "log", append: 1 } }, TypeError, '"append"'],
        [{ keep: "end" }, TypeError, '"head" or "tail"'],
        [{ waitFor: true }, TypeError, '"output" or "exit"'],
        [{ successCodes: "all" }, TypeError, '"any"'],
        [{ timeout: "soon" }, RangeError, '"timeout"'],
        [{ timeout: -1 }, RangeError, "got -1"],
        [{ timeout: NaN }, RangeError, "got NaN"],
        [{ timeout: true }, TypeError, "a boolean"],
        [{ killTree: "no" }, TypeError, '"killTree"'],
        [{ signal: new AbortController() }, TypeError, "AbortSignal"],
        [{ successCodes: [] }, TypeError, '"successCodes"'],
        [{ maxOutputBytes: 1.5 }, RangeError, "whole number"],
        [{ sensitiveFields: { a: true } }, TypeError, "a level"],
        [{ sensitiveFields: ["a"] }, TypeError, "got a list"],
        [{ logger: () => {} }, TypeError, "debug()"],
      ]
    ) {
      assertThrows(() => new CommandRunner(options), type, part);
      await assertRejects(() => run(cmd`true`, options), type, part);
    }
    await assertRejects(() => run("ls -l"), TypeError, "Command.shell()");
  });
});

describe("CommandRunner", () => {
  it("lays a call's options over its own", async () => {
    const runner = new CommandRunner({ timeout: 10, maxStdoutBytes: 1 });
    await failure(runner.run(cmd`sleep 20`, { timeout: undefined }), "TimedOut");
    const slow = sh("sleep 0.05; printf abc");
    assertEquals((await runner.run(slow, { timeout: null })).stdout, "a");
    assertEquals((await runner.run(slow, { timeout: null, maxOutputBytes: 2 })).stdout, "ab");
  });

  it("heeds its own signal and a call's", async () => {
    for (const index of [0, 1]) {
      const controllers = [new AbortController(), new AbortController()];
      const runner = new CommandRunner({ signal: controllers[0].signal });
      const running = runner.run(cmd`sleep 20`, { signal: controllers[1].signal });
      controllers[index].abort(index);
      assertEquals((await failure(running, "Aborted")).cause, index);
    }
  });

  it("logs masked commands and no output", async () => {
    const lines = [];
    const log = (level) => (line) =>
      lines.push(`${level} ${line.replace(/\d{2,}|\d(?= ms)/, "N")}`);
    const runner = new CommandRunner({ logger: { debug: log("debug"), error: log("error") } });
    await runner.run(cmd`echo --token t`);
    await failure(runner.run(sh("echo oops >&2; exit 1")), "UnexpectedExit");
    await failure(runner.run(cmd`keelson-missing`), "SpawnFailed");
    assertEquals(lines, [
      'debug Command ["echo", "--token", "****"] started as process N',
      'debug Command ["echo", "--token", "****"] exited with code 0 after N ms',
      'debug Command ["sh", "-c", "<shell command>"] started as process N',
      'error Command ["sh", "-c", "<shell command>"] exited with code 1, expected 0',
      'error Command ["keelson-missing"] did not start: the program was not found on PATH',
    ]);
  });

  it("is not thrown off by a logger that throws", async () => {
    const debug = () => {
      throw new Error("broken");
    };
    assertEquals((await run(cmd`echo a`, { logger: { debug, error: debug } })).stdout, "a\n");
  });
});
