// What `cleanup` must not cut short: a child that is busy after Ctrl-C, and Deno's watcher.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe } from "@std/testing/bdd";
import { itOnDeno, scriptArgv, tempDir } from "../support/runtime.ts";
import { assertGone, eventually, isAlive, pidsFrom, sleep, snippet } from "./support.ts";
import { itOnTerminal, onTerminal } from "./terminal.ts";

const FILES = {
  // After Ctrl-C, it saves until the test lets it finish.
  saver: `
    trap 'echo INT >>log; echo saving' INT
    trap 'echo TERM >>log; exit' TERM
    echo $$ >>pids; echo ready
    while [ ! -e finish ]; do sleep 0.03; done
    echo saved >>log`,
  // As the `sh` of `npm run` does, it dies of Ctrl-C at once.
  wrapper: `exec 3<&0; env --default-signal=INT sh saver <&3 & wait`,
  // A job that is begun with `&` ignores Ctrl-C.
  starter: "sleep 20 & echo $! >>pids; echo ready; wait",
};
/** Longer than the default `killGrace`. */
const A_WHILE = 1600;

const logOf = (dir) => readFileSync(dir.file("log"), "utf8");

function scriptOn(dir, name, options = "", grants = undefined) {
  const code = `await $({ stdio: "inherit", cleanup: true, ${options} })\`sh ${name}\`
    .finally(() => console.log("went on"))`;
  return onTerminal(snippet(code, grants), { cwd: dir.path });
}

describe("cleanup, a child that has the terminal, and Ctrl-C", () => {
  for (const name of ["saver", "wrapper"]) {
    itOnTerminal(`waits for as long as a ${name} takes`, async () => {
      using dir = tempDir(FILES);
      await using terminal = scriptOn(dir, name);
      await terminal.answer("ready\n", "\x03");
      await terminal.answer("saving\n", "");
      await sleep(A_WHILE);
      dir.write("finish", "");
      assertEquals(await terminal.end(), { code: 130, screen: "ready\n^Csaving\n" });
      assertEquals(logOf(dir), "INT\nsaved\n");
      assertGone(await pidsFrom(dir.file("pids"), 1));
    });

    itOnTerminal(`starts killGrace at the second Ctrl-C, for a ${name}`, async () => {
      using dir = tempDir(FILES);
      await using terminal = scriptOn(dir, name);
      await terminal.answer("ready\n", "\x03");
      await sleep(A_WHILE);
      await terminal.answer("saving\n", "\x03");
      assertEquals([(await terminal.end()).code, logOf(dir)], [130, "INT\nINT\n"]);
      assertGone(await pidsFrom(dir.file("pids"), 1));
    });
  }

  itOnTerminal("starts a killGrace that was given at the first", async () => {
    using dir = tempDir(FILES);
    await using terminal = scriptOn(dir, "saver", "killGrace: 1000");
    await terminal.answer("ready\n", "\x03");
    assertEquals([(await terminal.end()).code, logOf(dir)], [130, "INT\n"]);
    assertGone(await pidsFrom(dir.file("pids"), 1));
  });

  itOnTerminal("does not wait for a job that ignores Ctrl-C, and ends it", async () => {
    using dir = tempDir({ starter: FILES.starter.replace("sleep 20", "(sleep 20; : >late)") });
    await using terminal = scriptOn(dir, "starter");
    await terminal.answer("ready\n", "\x03");
    assertEquals([(await terminal.end()).code, existsSync(dir.file("late"))], [130, false]);
    assertGone(await pidsFrom(dir.file("pids"), 1));
  });

  for (const [signal, log] of [["SIGINT", "INT\nsaved\n"], ["SIGTERM", "INT\nTERM\n"]]) {
    const outcome = signal === "SIGINT" ? "no second Ctrl-C, as npm run sends one" : "passed on";
    itOnTerminal(`takes a ${signal} for the waiting script alone as ${outcome}`, async () => {
      using dir = tempDir({ saver: `echo $PPID >script; ${FILES.saver}` });
      await using terminal = scriptOn(dir, "saver");
      await terminal.answer("ready\n", "\x03");
      await terminal.answer("saving\n", "");
      await sleep(300);
      process.kill((await pidsFrom(dir.file("script"), 1))[0], signal);
      if (signal === "SIGINT") await sleep(A_WHILE).then(() => dir.write("finish", ""));
      const { screen } = await terminal.end();
      assertEquals([screen.includes("went on"), logOf(dir)], [false, log]);
      assertGone(await pidsFrom(dir.file("pids"), 1));
    });
  }
});

/** Starts `argv` with no terminal, for `await using`. */
function inBackground([program, ...args], dir) {
  const child = spawn(program, args, { cwd: dir.path, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  let stderr = "";
  child.stderr.on("data", (text) => stderr += text);
  return {
    pid: child.pid,
    stderr: () => stderr,
    async end(signal) {
      // After `child.kill`, Deno reports that signal however the child ended.
      if (child.exitCode === null && child.signalCode === null) process.kill(child.pid, signal);
      const [status, endSignal] = await exited;
      return endSignal ?? status;
    },
    async [Symbol.asyncDispose]() {
      await this.end("SIGKILL");
      child.stderr.destroy();
    },
  };
}

describe("cleanup under deno run --watch", () => {
  const SCRIPT = `
    import { $ } from "${import.meta.resolve("@keelson/kit/command")}";
    await $({ cleanup: true })\`sh starter\`.finally(() => Deno.writeTextFile("went on", ""));`;

  for (const flag of ["--watch", "--watch-hmr"]) {
    itOnDeno(`ends the tree on a save, and the script restarts: ${flag}`, async () => {
      using dir = tempDir({ ...FILES, "script.js": SCRIPT });
      const permissions = ["--allow-all", flag];
      const argv = scriptArgv(pathToFileURL(dir.file("script.js")), { permissions });
      await using watcher = inBackground(argv, dir);
      const [first] = await pidsFrom(dir.file("pids"), 1);
      // The watcher may not be ready for the first save.
      for (let saves = 0; saves < 20 && isAlive(first); saves++) {
        appendFileSync(dir.file("script.js"), "\nawait 0;");
        await sleep(1000);
      }
      const [, second] = await pidsFrom(dir.file("pids"), 2);
      assertEquals([first, second, watcher.pid].map(isAlive), [false, true, true]);

      assertEquals(await watcher.end("SIGTERM"), "SIGTERM");
      assertGone([first, second]);
      assert(!existsSync(dir.file("went on")));
    });
  }
});

describe("cleanup under a grant that lacks sh", () => {
  /** Sends SIGTERM to a script that runs two children, and gives its stderr. */
  async function stderrOf(grant, options) {
    using dir = tempDir({ child: "echo $$ >>pids; exec sleep 20" });
    const code = `const tag = $({ cleanup: true, ${options} });
      await Promise.all([tag\`env sh child\`, tag\`env sh child\`]);`;
    await using script = inBackground(
      snippet(code, { permissions: [`--allow-run=${grant}`] }),
      dir,
    );
    const pids = await pidsFrom(dir.file("pids"), 2);
    assertEquals(script.stderr(), "");
    assertEquals(await script.end("SIGTERM"), 143);
    await eventually(() => !pids.some(isAlive));
    assertGone(pids);
    await sleep(50);
    return script.stderr();
  }

  itOnDeno("warns once as it ends the children, and names the grant", async () => {
    assertMatch(await stderrOf("env", ""), /^Warning: cleanup ends only .* sh to --allow-run.*\n$/);
  });

  itOnDeno("is silent once that is granted, or if only the child is meant", async () => {
    assertEquals([await stderrOf("env,sh", ""), await stderrOf("env", "killTree: false")], [
      "",
      "",
    ]);
  });
});
