import { statSync } from "node:fs";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { runScript, tempDir } from "../support/runtime.ts";
import { assertGone, eventually, fixture, isAlive, itOnLinux, MIB, pidsIn } from "./support.ts";

function resultOf(name, ...args) {
  const { status, stdout, stderr } = runScript(fixture(name), { args: args.map(String) });
  assertEquals([status, stderr], [0, ""]);
  return JSON.parse(stdout);
}

/** Far below what passes through, and above the garbage that Node lets pile up. */
function assertFlat({ grewMiB, ...rest }, expected) {
  assertEquals(rest, expected);
  assert(grewMiB < 150, `The process grew by ${grewMiB} MiB`);
}

describe("resources", () => {
  itOnLinux("thousands of runs leave no descriptor, timer, listener or child", () => {
    using dir = tempDir();
    const { before, after, outcomes } = resultOf("many_runs", 2040, dir.file("log"));
    assertEquals(after, { ...before, children: 0, timers: 0 });
    assertEquals(
      outcomes.join(" "),
      "OpenOutputFailed SpawnFailed TimedOut UnexpectedExit WriteOutputFailed ok",
    );
  });

  it("a script exits when its work is done, whatever timers and processes it had", async () => {
    const argv = ["sleep 200 >/dev/null 2>&1 & echo $!"];
    const request = { argv, shell: true, options: { timeout: "1h", killGrace: "1h" } };
    const pids = pidsIn(resultOf("attempt", JSON.stringify(request)).stdout, 1);
    await eventually(() => !isAlive(pids[0]));
    assertGone(pids);
  });

  for (const [stream, size] of [["stdout", 1024 * MIB], ["stderr", 600e6]]) {
    it(`memory stays flat while ${size} bytes of ${stream} pass a limit into a tee file`, () => {
      using dir = tempDir();
      const result = resultOf("flood", stream, size, dir.file("log"));
      assertFlat(result, { kept: 64 * 1024, truncated: true });
      assertEquals(statSync(dir.file("log")).size, size);
    });
  }

  it("memory stays flat while lines() is read slowly", () => {
    assertFlat(resultOf("flood", "lines", 400 * MIB), { lines: 400 * 256 });
  });
});
