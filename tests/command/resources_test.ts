import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { tempDir } from "../support/runtime.ts";
import { assertGone, eventually, isAlive, itOnLinux, pidsIn, resultOf } from "./support.ts";

describe("resources", () => {
  itOnLinux("thousands of runs leave no descriptor, timer, listener or child", () => {
    using dir = tempDir();
    const { before, after, outcomes } = resultOf("many_runs", [2040, dir.file("log")]);
    assertEquals(after, { ...before, children: 0, timers: 0 });
    assertEquals(
      outcomes.join(" "),
      "OpenOutputFailed SpawnFailed TimedOut UnexpectedExit WriteOutputFailed ok",
    );
  });

  it("a script exits when its work is done, whatever timers and processes it had", async () => {
    const argv = ["sleep 200 >/dev/null 2>&1 & echo $!"];
    const request = { argv, shell: true, options: { timeout: "1h", killGrace: "1h" } };
    const pids = pidsIn(resultOf("attempt", [JSON.stringify(request)]).stdout, 1);
    await eventually(() => !isAlive(pids[0]));
    assertGone(pids);
  });
});
