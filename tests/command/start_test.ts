import { existsSync } from "node:fs";
import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { cmd, CommandError, CommandRunner, start } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import {
  assertGone,
  collect,
  eventually,
  failure,
  isAlive,
  MIB,
  pidsIn,
  sh,
  sleep,
} from "./support.ts";

async function firstLine(child, stream) {
  for await (const line of child.lines(stream)) return line;
}

describe("start()", () => {
  it("gives lines while the child runs, and ends the tree with the block", async () => {
    let pids;
    {
      await using server = new CommandRunner().start(sh("sleep 20 & echo $$ $!; wait"));
      pids = pidsIn(await firstLine(server), 2);
      assertEquals([pids[0], pids.every(isAlive)], [server.pid, true]);
    }
    assertGone(pids);
  });

  it("ends with the block what a finished child left behind", async () => {
    let pids;
    {
      await using child = start(sh("sleep 20 >/dev/null 2>&1 & echo $!"));
      pids = pidsIn((await child.wait()).stdout, 1);
      assert(isAlive(pids[0]));
    }
    assertGone(pids);
  });

  it("throws at once if the program cannot start", () => {
    assertEquals(assertThrows(() => start(cmd`keelson-missing`), CommandError).kind, "SpawnFailed");
  });

  it("keeps a failure for a later wait(), with no unhandled rejection", async () => {
    const child = start(sh("exit 4"));
    assert(await eventually(() => !isAlive(child.pid)));
    await sleep(30);
    const error = await failure(child.wait(), "UnexpectedExit");
    assertStrictEquals(await failure(child.wait(), "UnexpectedExit"), error);
  });
});

describe("kill()", () => {
  it("lets the child say goodbye, ends lines() quietly and makes wait() Aborted", async () => {
    const child = start(sh("trap 'echo bye; exit 0' INT; echo up; while :; do sleep 0.02; done"));
    const lines = [];
    for await (const line of child.lines()) if (lines.push(line) === 1) await child.kill("SIGINT");
    assertEquals(lines, ["up", "bye"]);
    assertEquals((await failure(child.wait(), "Aborted", "killed")).output.exitCode, 0);
  });

  it("cuts the grace period short with SIGKILL", async () => {
    const child = start(sh("trap '' TERM; echo up; sleep 20"), { killGrace: "1h" });
    await firstLine(child);
    await Promise.all([child.kill(), child.kill("SIGKILL")]);
    assertEquals((await failure(child.wait(), "Aborted")).output.signal, "SIGKILL");
  });

  it("changes nothing after the run has ended", async () => {
    const child = start(cmd`true`);
    const output = await child.wait();
    await child.kill();
    assertStrictEquals(await child.wait(), output);
    assertThrows(() => child.kill("TERM"), TypeError, "SIGTERM");
  });
});

describe("lines()", () => {
  it("gives the same lines however the bytes arrive", async () => {
    const text = fc.array(fc.constantFrom("a", "é", "😀", "\n", "\r\n", "\r"), { maxLength: 12 });
    const property = fc.asyncProperty(text, fc.integer({ min: 1, max: 5 }), async (parts, size) => {
      const bytes = new TextEncoder().encode(parts.join(""));
      async function* slowly() {
        for (let at = 0; at < bytes.length; await sleep(1)) yield bytes.subarray(at, at += size);
      }
      const expected = parts.join("").split(/\r?\n/);
      if (expected.at(-1) === "") expected.pop();
      assertEquals(
        await collect(start(cmd`cat`.with({ stdin: { stream: slowly() } })).lines()),
        expected,
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("reads both streams at once, and a line of any length", async () => {
    const child = start(sh("seq 50000 >&2; head -c 3000000 /dev/zero"));
    const [out, err] = await Promise.all([collect(child.lines()), collect(child.lines("stderr"))]);
    assertEquals([out.length, out[0].length], [1, 3_000_000]);
    assert(err.length === 50_000 && err.every((line, index) => line === `${index + 1}`));
  });

  it("throws the run's failure after the last line", async () => {
    const lines = start(sh("echo a; exit 2")).lines();
    assertEquals((await lines.next()).value, "a");
    await failure(lines.next(), "UnexpectedExit");
  });

  it("goes on where an earlier loop stopped, and allows one loop at a time", async () => {
    const child = start(cmd`seq 3`);
    for await (const line of child.lines()) {
      assertEquals(line, "1");
      await assertRejects(() => collect(child.lines()), TypeError, "another loop");
      break;
    }
    assertEquals(await collect(child.lines()), ["2", "3"]);
    assertEquals((await child.wait()).stdout, "1\n2\n3\n");
  });

  it("gives every line when it is called late, or says that some are gone", async () => {
    const late = async (count, options) => {
      const child = start(cmd`seq ${count}`, options);
      await child.wait();
      return (await collect(child.lines())).length;
    };
    assertEquals(await late(1000, { maxOutputBytes: 1 }), 1000);
    assertEquals(await late(170_000), 170_000);
    await failure(late(170_000, { maxOutputBytes: 1 }), "InvalidOutput", "some are gone");
  });

  it("holds the child back while a loop reads, and no longer once it has left", async () => {
    using dir = tempDir();
    const child = start(sh("seq 500000; : >done", { cwd: dir.path }));
    for await (const _ of child.lines()) {
      await sleep(200);
      assert(!existsSync(dir.file("done")));
      break;
    }
    const output = await child.wait();
    assertEquals([output.toJSON().stdoutBytes, output.stdoutTruncated], [MIB, true]);
  });

  it("cannot keep a timeout from ending the run", async () => {
    const child = start(cmd`yes`, { timeout: 300 });
    await child.lines().next();
    await failure(child.wait(), "TimedOut");
    assertGone([child.pid]);
  });

  it("refuses invalid UTF-8 after the lines before it, unless it is asked to be lossy", async () => {
    const command = sh("printf 'a\\nb\\377\\n'");
    const lines = start(command).lines();
    assertEquals((await lines.next()).value, "a");
    await failure(lines.next(), "InvalidOutput", "lossy");
    assertEquals(await collect(start(command).lines("stdout", { lossy: true })), ["a", "b\ufffd"]);
  });
});
