import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { inspect } from "node:util";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, Command, CommandError, run, Secret, start } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import {
  assertGone,
  collect,
  eventually,
  failure,
  isAlive,
  itOnLinux,
  MIB,
  pidsFrom,
  sh,
  sleep,
  snippet,
} from "./support.ts";

const X = "Zq7wK2mVx9";
const TREE = "sleep 20 & echo $$ $! >>pids; wait";

/** The living processes that have `mark` in their environment. */
function marked(mark) {
  return readdirSync("/proc").filter((name) => {
    try {
      return /^\d+$/.test(name) && readFileSync(`/proc/${name}/environ`, "utf8").includes(mark);
    } catch {
      return false;
    }
  }).map(Number);
}

describe("a pipeline", () => {
  it("passes every byte through its stages, and can be run again", async () => {
    const bytes = randomBytes(3 * MIB + 1);
    const pipeline = cmd`cat`.with({ stdin: { bytes } }).pipe(cmd`cat`.pipe(cmd`cat`)).pipe(
      cmd`cat`,
    );
    assertEquals(pipeline.stages.length, 4);
    for (const timeout of [null, "1m"]) {
      assert(bytes.equals((await run(pipeline, { timeout })).stdoutBytes));
    }
  });

  it("gives each stage its own arguments, directory and variables, through no shell", async () => {
    using dir = tempDir({ tail: "end\n" });
    const pipeline = cmd`echo ${"$HOME | *"}`
      .pipe(sh('cat; echo "$A"', { env: { A: "own" } }))
      .pipe(cmd`cat - tail`.with({ cwd: dir.path }));
    assertEquals((await run(pipeline)).lines(), ["$HOME | *", "own", "end"]);
  });

  it("streams both ways under start()", async () => {
    await using child = start(cmd`cat`.with({ stdin: "pipe" }).pipe(cmd`cat`));
    const lines = child.lines();
    for (const word of ["a", "b"]) {
      await child.write(`${word}\n`);
      assertEquals((await lines.next()).value, word);
    }
    await child.closeStdin();
    assertEquals(await collect(lines), []);
  });

  it("holds a writer back while its reader waits", async () => {
    using dir = tempDir();
    const writer = sh(`head -c ${20 * MIB} /dev/zero; : >done`);
    const reader = sh("until [ -e go ]; do sleep 0.02; done; wc -c");
    await using child = start(writer.pipe(reader), { cwd: dir.path });
    await sleep(300);
    assert(!existsSync(dir.file("done")));
    dir.write("go", "");
    assertEquals((await child.wait()).json(), 20 * MIB);
  });

  it("gathers the stderr of all stages, in whole lines", async () => {
    const noisy = (word) =>
      sh(`yes ${word} 2>/dev/null | head -n 30000 >noise$$; cat noise$$ >&2; cat`);
    using dir = tempDir();
    const output = await run(noisy("éé😀").pipe(noisy("àb😀")), { cwd: dir.path });
    const text = output.stderr;
    assertEquals([text.split("é").length, text.split("à").length], [60_001, 30_001]);
  });

  it("refuses what is no stage", () => {
    assertThrows(() => cmd`ls`.pipe("wc -l"), TypeError, "the next stage");
    assertThrows(() => cmd`ls`.pipe(cmd`wc`.with({ stdin: { text: "" } })), TypeError, '"stdin"');
  });
});

describe("a failing stage", () => {
  const stage = (name, code) => sh(`cat; echo ${name} says >&2; exit ${code}`, { args: [name] });

  it("is named with its own stderr, wherever it stands", async () => {
    for (const at of [0, 1, 2]) {
      const [a, b, c] = ["a", "b", "c"].map((name, index) => stage(name, index === at ? 3 : 0));
      const error = await failure(run(a.pipe(b).pipe(c)), "UnexpectedExit");
      assertEquals([error.command, error.exitCode], [String([a, b, c][at]), 3]);
      assertEquals(error.output.exitCode, 3);
      assertEquals(error.message.split("\n"), [
        `Command ${error.command} (stage ${at + 1} of 3) exited with code 3, expected 0`,
        `  stderr: ${"abc"[at]} says`,
      ]);
    }
  });

  it("is the earliest of several, whichever exits first", async () => {
    await failure(run(sh("sleep 0.1; exit 3").pipe(sh("exit 4"))), "UnexpectedExit", "code 3");
  });

  it("is judged by successCodes, and the output has the last code that is not 0", async () => {
    const pipeline = cmd`echo a`.pipe(cmd`grep b`).pipe(cmd`cat`);
    assertEquals((await run(pipeline, { successCodes: [0, 1] })).exitCode, 1);
    assertEquals(
      (await run(stage("a", 2).pipe(stage("b", 5)), { successCodes: "any" })).exitCode,
      5,
    );
    assertEquals((await run(cmd`echo a`.pipe(cmd`grep b`), { successCodes: [1] })).exitCode, 1);
  });

  it("shows no secret of any stage", async () => {
    const log = [];
    const logger = { debug: (line) => log.push(line), error: (line) => log.push(line) };
    for (
      const source of [
        cmd`echo ${new Secret(X)}`,
        sh('echo "$API_TOKEN"', { env: { API_TOKEN: X } }),
        cmd`cat`.with({ stdin: { text: new Secret(X) } }),
      ]
    ) {
      const pipeline = source.pipe(cmd`cat`).pipe(sh("cat >&2; exit 1"));
      const error = await failure(
        run(pipeline, { logger }),
        "UnexpectedExit",
        "stderr: <redacted>",
      );
      log.push(inspect(error), String(pipeline), inspect(pipeline), JSON.stringify(pipeline));
    }
    assert(!log.join().includes(X), log.join("\n"));
  });
});

describe("a stage whose reader has left", () => {
  it("has not failed, however it takes that", async () => {
    const [program, ...args] = snippet(
      `while (!await new Promise((go) => process.stdout.write("y\\n".repeat(999), go)));
      process.exit(1);`,
    );
    for (
      const writer of [
        cmd`yes`,
        cmd`yes`.pipe(cmd`cat`),
        sh("yes; exit $?"),
        sh("trap '' PIPE; while echo y; do sleep 0.01; done; exit 9"),
        new Command(program, { args }),
      ]
    ) {
      const output = await run(writer.pipe(cmd`head -n 1`), { timeout: "1m" });
      assertEquals([output.text(), output.exitCode], ["y", 0]);
    }
  });

  it("has failed if it does so by itself", async () => {
    for (const script of ["echo a; sleep 0.2; exit 3", "echo a; sleep 0.1; echo b; exit 3"]) {
      await failure(run(sh(script).pipe(cmd`head -n 1`)), "UnexpectedExit", "code 3");
    }
  });

  it("leaves the blame to a reader that failed", async () => {
    await failure(run(cmd`yes`.pipe(sh("exit 4"))), "UnexpectedExit", "(stage 2 of 2)");
  });
});

describe("every stage's tree ends", () => {
  const stubborn = sh(TREE).pipe(sh(`trap '' TERM; ${TREE}`)).pipe(sh(`echo stuck >&2; ${TREE}`));

  for (const stdout of ["capture", "inherit"]) {
    it(`on an abort, with stdout: ${stdout}`, async () => {
      using dir = tempDir();
      const controller = new AbortController();
      const options = { cwd: dir.path, signal: controller.signal, killGrace: 100, stdout };
      const running = run(stubborn, options);
      const pids = await pidsFrom(dir.file("pids"), 6);
      controller.abort();
      assertEquals((await failure(running, "Aborted")).command, String(stubborn));
      assertGone(pids);
    });
  }

  it("on a timeout, which quotes each stage's stderr", async () => {
    using dir = tempDir();
    const running = run(stubborn, { cwd: dir.path, timeout: 1500, killGrace: 100 });
    await failure(running, "TimedOut", "\n  stderr of stage 3: stuck");
    assertGone(await pidsFrom(dir.file("pids"), 6));
  });

  it("before a later one can take a part of its input for all", async () => {
    using dir = tempDir();
    const reader = sh("trap '' TERM; echo up; cat >/dev/null; : >committed");
    const child = start(cmd`sleep 20`.pipe(reader), { cwd: dir.path, killGrace: 200 });
    await child.lines().next();
    await child.kill();
    assert(!existsSync(dir.file("committed")));
  });

  itOnLinux("when a stage cannot start", async () => {
    const mark = `keelson-${process.pid}-${Date.now()}`;
    const pipeline = sh("sleep 20 & sleep 20").pipe(sh("sleep 20 & cat")).pipe(
      cmd`keelson-missing`,
    );
    for (const timeout of [null, "1m"]) {
      const running = run(pipeline, { timeout, env: { MARK: mark } });
      const error = await failure(running, "SpawnFailed", "(stage 3 of 3)");
      assertEquals(error.command, '["keelson-missing"]');
      assertGone(marked(mark));
    }
    assertThrows(() => start(pipeline, { env: { MARK: mark } }), CommandError, "not found");
    await eventually(() => !marked(mark).some(isAlive));
    assertGone(marked(mark));
  });
});
