import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, run, start } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import {
  assertGone,
  endSurvivors,
  eventually,
  failure,
  isAlive,
  itOnLinux,
  pidsIn,
  runSnippet,
  sh,
  sleep,
  statOf,
} from "./support.ts";

/** Keeps the event loop from turning until `pids` have exited, and for `ms` at least. */
function beBusy(pids, ms) {
  const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  pause(ms);
  for (let tries = 0; tries < 500 && pids.some(isAlive); tries++) pause(20);
}

describe('successCodes: "any"', () => {
  it("gives the output for every exit code, and still throws for the rest", async () => {
    const options = { successCodes: "any" };
    for (const code of [0, 1, 255]) {
      const output = await run(sh(`echo a; exit ${code}`), options);
      assertEquals([output.exitCode, output.text()], [code, "a"]);
    }
    await failure(run(cmd`sleep 20`, { ...options, timeout: 10 }), "TimedOut");
    await failure(run(cmd`keelson-missing`, options), "SpawnFailed");
    await failure(run(sh("kill -9 $$"), options), "UnexpectedExit", "SIGKILL");
  });
});

describe("a timeout", () => {
  itOnLinux("spares what finished while the parent was busy", async () => {
    for (const count of [1, 160]) {
      const children = Array.from({ length: count }, () => start(cmd`echo done`, { timeout: 50 }));
      beBusy(children.map(({ pid }) => pid), 100);
      const outputs = await Promise.all(children.map((child) => child.wait()));
      assertEquals(outputs.map((output) => output.text()), Array(count).fill("done"));
    }
  });

  it("spares a child that has exited while a slow loop still reads its lines", async () => {
    using dir = tempDir({ data: "line\n".repeat(20_000) });
    const child = start(cmd`cat ${dir.file("data")}`, { timeout: 1500 });
    await child.lines().next();
    assertEquals((await child.wait()).stdoutBytes.length, 100_000);
  });

  itOnLinux("says that a descendant holds the output of a child that has exited", async () => {
    const child = start(sh("setsid sleep 20 & echo $!"), { timeout: 100 });
    beBusy([child.pid], 200);
    const error = await failure(child.wait(), "TimedOut");
    endSurvivors(pidsIn(error.output.text(), 1));
    assertMatch(error.message, /has exited, but a descendant holds its output.*waitFor: "exit"/);
  });

  itOnLinux("of thirty runs at once has one watchdog", async () => {
    const watchdogs = () =>
      readdirSync("/proc").filter((name) => statOf(name)?.[1] === String(process.pid)).filter(
        (pid) => {
          try {
            return readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("keelson-watchdog");
          } catch {
            return false;
          }
        },
      );
    const children = Array.from({ length: 30 }, () => start(cmd`sleep 20`, { timeout: "1m" }));
    await eventually(() => watchdogs().length === 1);
    const count = watchdogs().length;
    await Promise.all(children.map((child) => child.kill()));
    assertEquals(count, 1);
  });
});

describe('waitFor: "exit"', () => {
  it("gives all that the child wrote, and leaves its daemon running", async () => {
    for (const timeout of [null, "15s"]) {
      const output = await run(sh("sleep 20 & echo $! >&2; seq 100000"), {
        waitFor: "exit",
        timeout,
      });
      assertEquals(endSurvivors(pidsIn(output.stderr, 1)).length, 1);
      assertEquals([output.lines().length, output.elapsed < 10_000], [100_000, true]);
    }
  });

  it("settles beside a daemon that keeps writing, and does not break its pipe", async () => {
    using dir = tempDir();
    for (const daemon of ["yes", "while echo y; do sleep 0.01; done"]) {
      const options = {
        waitFor: "exit",
        stdout: { file: daemon === "yes" ? "/dev/null" : dir.file("log") },
      };
      const output = await run(sh(`${daemon} & echo $! >&2`), options);
      const size = () => readFileSync(options.stdout.file).length;
      const before = size();
      await (daemon === "yes" ? sleep(100) : eventually(() => size() > before));
      assertEquals(endSurvivors(pidsIn(output.stderr, 1)).length, 1);
      assert(daemon === "yes" || size() > before);
    }
  });

  it("reports a failure", async () => {
    const running = run(sh("sleep 20 & echo $!; echo why >&2; exit 3"), { waitFor: "exit" });
    const { output } = await failure(running, "UnexpectedExit", "stderr: why");
    endSurvivors(pidsIn(output.text(), 1));
  });

  it("lets the script exit, and the daemon outlive it", async () => {
    const { stdout } = runSnippet(
      'console.log((await run(sh("sleep 20 & echo $!"), { waitFor: "exit", timeout: "1m" })).text())',
    );
    await sleep(200);
    assertEquals(endSurvivors(pidsIn(stdout, 1)).length, 1);
  });

  it("under start() still ends the daemon with the block", async () => {
    let pids;
    {
      await using child = start(sh("sleep 20 & echo $!"), { waitFor: "exit" });
      pids = pidsIn((await child.wait()).text(), 1);
      assert(isAlive(pids[0]));
    }
    assertGone(pids);
  });
});

describe("the message of a failure", () => {
  it("points to stdout if only that has text, and does not quote it", async () => {
    using dir = tempDir();
    const command = sh("echo nothing to commit; exit 1");
    const { message } = await failure(run(command), "UnexpectedExit");
    assertMatch(message, /\n {2}stdout has text.* read error\.output\.stdout$/);
    assert(!message.includes("nothing to commit"));
    await failure(run(command, { stdout: { file: dir.file("log") } }), "UnexpectedExit", 'log"');
    assert(!(await failure(run(cmd`false`), "UnexpectedExit")).message.includes("stdout"));
  });

  it("is short however long the command is, which error.command holds whole", async () => {
    const log = [];
    const logger = { debug: (line) => log.push(line), error: (line) => log.push(line) };
    const many = Array.from({ length: 5000 }, (_, index) => `src/file-${index}.ts`);
    for (
      const [args, part] of [[many, "more] exited"], [["x".repeat(50_000), "last"], '…", "last"]']]
    ) {
      const error = await failure(run(cmd`false ${args}`, { logger }), "UnexpectedExit", part);
      assertEquals(JSON.parse(error.command), ["false", ...args]);
      assert([error.message, ...log].every((line) => line.length < 1200));
    }
  });
});
