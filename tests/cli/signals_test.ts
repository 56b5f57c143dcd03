// `keelson run` between a program and whoever signals it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { eventually, itOnLinux, sleep } from "../command/support.ts";
import { itOnTerminal, onTerminal } from "../command/terminal.ts";
import { itOnDeno, onDeno, scriptArgv, tempDir } from "../support/runtime.ts";
import { keelsonRun, runArgv } from "./support.ts";

const LISTENER = scriptArgv(new URL("./fixtures/listener.ts", import.meta.url));
const NO_FILE = ["--env=NONE_"];
/** Long enough for a signal that is passed on needlessly to show. */
const ECHO_MS = 400;

/** Starts `argv` in a process group of its own, and waits for its "ready". For `using`. */
async function started([program, ...args], cwd) {
  const child = spawn(program, args, { cwd, detached: true, stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(child, "close");
  let printed = "";
  child.stdout.on("data", (text) => printed += text);
  const heard = () => printed.split("\n").slice(1, -1);
  await Promise.race([once(child.stdout, "data"), closed]);
  assertEquals(printed, "ready\n");
  return {
    pid: child.pid,
    closed,
    /** Signals `pid`, and waits until the program has heard of it. */
    async send(pid, signal) {
      const { length } = heard();
      process.kill(pid, signal);
      assert(await eventually(() => heard().length > length), `${signal} was not heard`);
      await sleep(ECHO_MS);
    },
    async finish() {
      child.stdin.write("\n");
      return { code: (await closed)[0], heard: heard() };
    },
    async [Symbol.asyncDispose]() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
      child.stdin.destroy();
      await closed;
    },
  };
}

const childrenOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8");

describe("a signal to keelson run", () => {
  it("reaches the program once, which may take as long as it likes", async () => {
    await using run = await started(runArgv([...NO_FILE, "--", ...LISTENER]));
    const signals = ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGTERM"];
    signals.push("SIGWINCH", "SIGALRM");
    if (!onDeno) signals.push("SIGUSR1"); // Deno would also open its debugger's port.
    for (const signal of signals) await run.send(run.pid, signal);
    assertEquals(await run.finish(), { code: 7, heard: signals });
  });

  it("reaches it once if it goes to the whole group, each time", async () => {
    await using run = await started(runArgv([...NO_FILE, "--redact", "--", ...LISTENER]));
    const signals = ["SIGTERM", "SIGTERM", "SIGINT", "SIGALRM", "SIGHUP"];
    for (const signal of signals) await run.send(-run.pid, signal);
    await run.send(run.pid, "SIGHUP");
    assertEquals(await run.finish(), { code: 7, heard: [...signals, "SIGHUP"] });
  });

  itOnDeno("is passed on if only the program may be run", async () => {
    const permissions = ["-R", "--allow-env=NONE_*,NODE_ENV", `--allow-run=${LISTENER[0]}`];
    await using run = await started(runArgv([...NO_FILE, "--", ...LISTENER], { permissions }));
    const signals = ["SIGTERM", "SIGINT", "SIGHUP"];
    for (const signal of signals) await run.send(run.pid, signal);
    assertEquals(await run.finish(), { code: 7, heard: signals });
  });

  itOnTerminal("from Ctrl-C reaches the program once, whose exit code counts", async () => {
    for (const permissions of [["-A"], ["-R", "-E", `--allow-run=${LISTENER[0]}`]]) {
      await using terminal = onTerminal(runArgv([...NO_FILE, "--", ...LISTENER], { permissions }));
      await terminal.answer("ready\n", "\x03");
      await terminal.answer("SIGINT\n", "");
      await sleep(ECHO_MS);
      await terminal.answer("", "\n");
      assertEquals(await terminal.end(), { code: 7, screen: "ready\n^CSIGINT\n\n" });
    }
  });

  it("ends keelson too if it ends the program", async () => {
    const program = ["sh", "-c", "echo ready; exec sleep 60"];
    for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) {
      await using run = await started(runArgv([...NO_FILE, "--", ...program]));
      process.kill(run.pid, signal);
      assertEquals(await run.closed, [null, signal]);
    }
  });
});

describe("the end of keelson run", () => {
  const killedBy = (name, options) =>
    keelsonRun({}, [...NO_FILE, "--", "sh", "-c", `kill -s ${name} $$`], options);

  it("is by the program's signal", () => {
    for (const name of ["KILL", "USR2", "ALRM", "PIPE"]) {
      const { signal, stderr } = killedBy(name);
      assertEquals([signal, stderr], [`SIG${name}`, ""]);
    }
  });

  it("is a shell's code for SIGUSR1, and starts no debugger", () => {
    // Deno takes SIGUSR1 for its debugger once it has run for half a second.
    const program = ["sh", "-c", "sleep 1; kill -s USR1 $$"];
    const { status, stderr } = keelsonRun({}, [...NO_FILE, "--", ...program]);
    assertEquals([status, stderr], [128 + constants.signals.SIGUSR1, ""]);
  });

  itOnDeno("is a shell's code for that signal, if it may not signal itself", () => {
    const { status, stderr } = killedBy("TERM", { permissions: ["-R", "-E", "--allow-run=sh"] });
    assertEquals([status, stderr], [143, ""]);
  });
});

describe("keelson run as process 1", () => {
  const AS_INIT = ["unshare", "--user", "--map-root-user", "--pid", "--fork", "--mount-proc"];
  const mayUnshare = spawnSync(AS_INIT[0], [...AS_INIT.slice(1), "true"]).status === 0;
  const itAsInit = mayUnshare ? itOnLinux : it.skip;

  itAsInit("passes signals on, and waits", async () => {
    await using run = await started([...AS_INIT, ...runArgv([...NO_FILE, "--", ...LISTENER])]);
    const signals = ["SIGHUP", "SIGINT", "SIGTERM"];
    for (const signal of signals) await run.send(Number(childrenOf(run.pid)), signal);
    assertEquals(await run.finish(), { code: 7, heard: signals });
  });

  itAsInit("ends with a shell's code for the program's signal", async () => {
    const program = ["sh", "-c", "echo ready; exec sleep 60"];
    await using run = await started([...AS_INIT, ...runArgv([...NO_FILE, "--", ...program])]);
    process.kill(Number(childrenOf(run.pid)), "SIGTERM");
    assertEquals(await run.closed, [143, null]);
  });

  itAsInit("can be stopped while a source loads", async () => {
    using dir = tempDir({
      "s.mjs": 'console.log("ready"); await new Promise((wake) => setTimeout(wake, 60_000));',
    });
    const argv = runArgv(["--schema=s.mjs", "--", "true"]);
    await using run = await started([...AS_INIT, ...argv], dir.path);
    process.kill(Number(childrenOf(run.pid)), "SIGTERM");
    assertEquals(await run.closed, [143, null]);
  });
});
