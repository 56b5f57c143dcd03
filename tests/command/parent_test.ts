import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import process from "node:process";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { itOnDeno, scriptArgv, tempDir } from "../support/runtime.ts";
import { assertGone, eventually, fixture, isAlive, pidsIn } from "./support.ts";

/** Lets a parent of several trees die, checks that they follow it, and gives its exit status. */
async function deathOf(ending, { signal, permissions } = {}) {
  using dir = tempDir();
  const args = [ending, dir.file("pids")];
  const [program, ...rest] = scriptArgv(fixture("parent"), { args, permissions });
  const parent = spawn(program, rest, { detached: true, stdio: ["ignore", "pipe", "ignore"] });
  // A terminal sends Ctrl-C to the whole group.
  if (signal) parent.stdout.once("data", () => process.kill(-parent.pid, signal));
  else parent.stdout.resume();
  const [code, signalName] = await once(parent, "close");
  const pids = pidsIn(readFileSync(dir.file("pids"), "utf8"), 7);
  await eventually(() => !pids.some(isAlive));
  assertGone(pids);
  return signalName ?? code;
}

describe("a tree does not outlive its parent, whose exit status stays its own,", () => {
  it("on exit()", async () => assertEquals(await deathOf("exit"), 3));

  it("on an uncaught error", async () => assertEquals(await deathOf("throw"), 1));

  it("on Ctrl-C", async () => assertEquals(await deathOf("wait", { signal: "SIGINT" }), "SIGINT"));

  it("on Ctrl-C with a handler, which runs once", async () => {
    assertEquals(await deathOf("handler", { signal: "SIGINT" }), 41);
  });

  it("on SIGKILL while its event loop is blocked", async () => {
    assertEquals(await deathOf("busy", { signal: "SIGKILL" }), "SIGKILL");
  });

  itOnDeno("under --allow-run=sh", async () => {
    const permissions = ["--allow-run=sh", "--allow-read"];
    assertEquals(await deathOf("wait", { signal: "SIGTERM", permissions }), "SIGTERM");
  });
});
