import { symlinkSync } from "node:fs";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { run } from "@keelson/kit/command";
import { itOnDeno, tempDir } from "../support/runtime.ts";
import { assertGone, pidsIn, resultOf, sh } from "./support.ts";

function attempt(request, permissions, env) {
  return resultOf("attempt", [JSON.stringify(request)], { permissions, env });
}

const SLEEP = { argv: ["sleep", "20"], options: { timeout: 100 } };

describe("with little to work with", () => {
  it("a timeout ends the tree with no ps, and no sh, on the path", async () => {
    using dir = tempDir();
    symlinkSync((await run(sh("command -v sleep"))).stdout.trim(), dir.file("sleep"));
    const request = {
      argv: ["sleep 20 & echo $$ $!; wait"],
      shell: true,
      options: { timeout: 700 },
    };
    const { kind, stdout } = attempt(request, undefined, { PATH: dir.path });
    assertEquals(kind, "TimedOut");
    assertGone(pidsIn(stdout, 2));
  });

  itOnDeno("--allow-run=git runs git, with or without a timeout", () => {
    for (const timeout of [null, "15s"]) {
      const request = { argv: ["git", "--version"], options: { timeout } };
      assertMatch(attempt(request, ["--allow-run=git"]).stdout, /^git version/);
    }
  });

  itOnDeno("--allow-run=sleep lets a timeout end the child", () => {
    const { kind, signal, pid } = attempt(SLEEP, ["--allow-run=sleep"]);
    assertEquals([kind, signal], ["TimedOut", "SIGTERM"]);
    assertGone([pid]);
  });

  itOnDeno("--allow-run=sh lets a timeout end the whole tree", () => {
    const argv = ["sleep 20 & a=$!; trap '' TERM; sleep 20 & echo $$ $a $!; wait"];
    const request = { argv, shell: true, options: { timeout: 700, killGrace: 100 } };
    const { kind, stdout, elapsed } = attempt(request, ["--allow-run=sh"]);
    assertGone(pidsIn(stdout, 3));
    assert(kind === "TimedOut" && elapsed < 10_000);
  });

  itOnDeno("each missing permission is named", () => {
    const git = ["--allow-run=git"];
    for (
      const [request, permissions, kind, part, env] of [
        [{}, ["--allow-run=sleep"], "SpawnFailed", "add the program to --allow-run"],
        [{ remove: "HOME" }, git, "SpawnFailed", "--allow-env"],
        [{ stdin: { file: "data" } }, git, "OpenInputFailed", "--allow-read"],
        [{ options: { teeStdout: "log" } }, git, "OpenOutputFailed", "--allow-write"],
        [{}, git, "SpawnFailed", "LD_", { LD_LIBRARY_PATH: "/nowhere" }],
      ]
    ) {
      const outcome = attempt({ argv: ["git", "--version"], ...request }, permissions, env);
      assertEquals(outcome.kind, kind);
      assertStringIncludes(outcome.message, part);
    }
  });
});
