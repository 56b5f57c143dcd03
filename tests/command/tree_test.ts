import { readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, run, start } from "@keelson/kit/command";
import { itOnDeno, tempDir } from "../support/runtime.ts";
import {
  assertGone,
  endSurvivors,
  failure,
  itOnLinux,
  MIB,
  pidsIn,
  sh,
  statOf,
} from "./support.ts";

// The scripts would take 20 s. This tells "ended" from "waited for" on the busiest machine.
const LONG_MS = 10_000;

// The two ways to end a run. A script prints its first line once its tree and its traps are in place.
// An abort waits for that line. A timeout that came before it, on a busy machine, is tried longer.
const ENDINGS = {
  async "a timeout"(command, options) {
    for (let timeout = 300;; timeout *= 3) {
      const error = await failure(run(command, { timeout, ...options }), "TimedOut");
      if (error.output.stdoutBytes.length > 0 || timeout > 2000) return error;
    }
  },
  async "an abort"(command, options) {
    const controller = new AbortController();
    const child = start(command, { signal: controller.signal, ...options });
    for await (const _ of child.lines()) break;
    controller.abort();
    return await failure(child.wait(), "Aborted");
  },
};

for (const [name, end] of Object.entries(ENDINGS)) {
  /** Ends a script that prints `count` process ids, and checks that they are gone in good time. */
  const ended = async (script, count, options) => {
    const { output } = await end(sh(script), options);
    assertGone(pidsIn(output.stdout, count));
    assert(output.elapsed < LONG_MS, `It took ${output.elapsed} ms`);
    return output;
  };

  describe(name, () => {
    it("ends the child and its descendants without waiting for the grace period", async () => {
      const script = "sleep 20 & a=$!; sleep 20 & echo $$ $a $!; wait";
      assertEquals((await ended(script, 3, { killGrace: "15s" })).signal, "SIGTERM");
    });

    it("ends a tree that ignores SIGTERM after the grace period, never as a success", async () => {
      const output = await ended("trap '' TERM; sleep 20 & echo $$ $!; wait", 2, {
        killGrace: 200,
      });
      assertEquals(output.signal, "SIGKILL");
      assert(output.elapsed >= 195);
    });

    it("ends a grandchild that ignores SIGTERM and holds no pipe", async () => {
      const script = "trap '' TERM; sleep 20 >/dev/null 2>&1 & trap - TERM; echo $$ $!; wait";
      assertEquals((await ended(script, 2, { killGrace: 100 })).signal, "SIGTERM");
    });

    it("ends a grandchild that holds the pipes of a child that has exited", async () => {
      await ended("sleep 20 & echo $$ $!", 2, { killGrace: "15s" });
    });

    it("ends a child that is stopped", async () => {
      await ended("echo $$; kill -STOP $$", 1, { killGrace: 50 });
    });

    it("gives a grandchild its grace, though the child is gone at once", async () => {
      using dir = tempDir({
        worker: "trap 'sleep 0.1; echo saved >state; exit' TERM; echo $$; exec >/dev/null 2>&1\n" +
          "while :; do sleep 0.02; done",
      });
      await ended("sh worker & wait", 1, { killGrace: "15s", cwd: dir.path });
      assertEquals(readFileSync(dir.file("state"), "utf8"), "saved\n");
    });

    it("stays the failure when the child answers it with exit code 0", async () => {
      const script = "trap 'echo bye; exit 0' TERM; echo $$; while :; do sleep 0.02; done";
      const output = await ended(script, 1, { killGrace: "15s" });
      assertEquals([output.exitCode, output.stdout.endsWith("bye\n")], [0, true]);
    });

    itOnLinux(
      "is not delayed by a descendant that left the group with all three pipes",
      async () => {
        const script = "exec 3<&0; setsid sh -c 'echo $$; exec sleep 20' <&3 & wait";
        const stdin = { bytes: new Uint8Array(MIB) };
        const { output } = await end(sh(script, { stdin }), { killGrace: "15s" });
        assertEquals(endSurvivors(pidsIn(output.stdout, 1)).length, 1);
        assert(output.elapsed < LONG_MS);
      },
    );

    itOnLinux("is not delayed by a zombie that nobody reaps", async () => {
      // The leaver quits the group and becomes a `sleep`, which never reaps the child it left there.
      using dir = tempDir({ leaver: "sleep 20 & echo $$ $! >pids; exec setsid sleep 20" });
      const script = "sh leaver >/dev/null 2>&1 &\n" +
        'until read -r name </proc/$!/comm; [ "$name" = sleep ]; do :; done; cat pids; wait';
      const { output } = await end(sh(script), { killGrace: "15s", cwd: dir.path });
      const [leaver, zombie] = pidsIn(output.stdout, 2);
      assertEquals([statOf(zombie)[0], endSurvivors([leaver, zombie])], ["Z", [leaver]]);
      assert(output.elapsed < LONG_MS);
    });

    it("ends only the child with killTree: false", async () => {
      const { output } = await end(sh("sleep 20 & echo $$ $!; wait"), { killTree: false });
      const [child, grandchild] = pidsIn(output.stdout, 2);
      assertEquals(endSurvivors([child, grandchild]), [grandchild]);
      assert(output.elapsed < LONG_MS);
    });
  });
}

describe("a run", () => {
  it("that dies by a signal is an UnexpectedExit that names it, whatever successCodes", async () => {
    const running = run(sh("kill -9 $$"), { successCodes: [0, 9, 137] });
    const error = await failure(running, "UnexpectedExit", "SIGKILL");
    assertEquals([error.signal, error.output.signal, error.exitCode], [
      "SIGKILL",
      "SIGKILL",
      undefined,
    ]);
  });

  itOnDeno("that dies by a signal the runtime cannot name is a WaitFailed", async () => {
    await failure(run(sh("kill -34 $$")), "WaitFailed");
  });

  it("that fails before its timeout reports that, and its tree is still ended", async () => {
    const running = run(sh("sleep 20 & echo $!; exit 7"), { timeout: 500 });
    assertGone(pidsIn((await failure(running, "UnexpectedExit")).output.stdout, 1));
  });

  it("that ends normally loses no byte, even what a grandchild writes late", async () => {
    const script = "(sleep 0.3; head -c 300000 /dev/zero) & head -c 200000 /dev/zero";
    const runs = [null, "15s"].map((timeout) => run(sh(script), { timeout }));
    assertEquals((await Promise.all(runs)).map(({ stdout }) => stdout.length), [500_000, 500_000]);
  });

  itOnLinux(
    "leaves the parent's group and terminal only if a tree may have to be ended",
    async () => {
      const shares = async (options) => {
        const stat = (await run(cmd`cat /proc/self/stat`, options)).stdout.split(" ");
        return stat[4] === statOf(process.pid)[2];
      };
      assertEquals(await shares(), true);
      assertEquals(await shares({ timeout: "15s", killTree: false }), true);
      assertEquals(await shares({ timeout: "15s" }), false);
      assertEquals(await shares({ signal: new AbortController().signal }), false);
    },
  );
});
