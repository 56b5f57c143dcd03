import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { start } from "@keelson/kit/command";
import { itOnDeno, onDeno, tempDir } from "../support/runtime.ts";
import {
  assertGone,
  endSurvivors,
  eventually,
  failure,
  isAlive,
  pidsFrom,
  runSnippet,
  sh,
  snippet,
} from "./support.ts";
import { itOnTerminal, onTerminal } from "./terminal.ts";

const INHERIT = '{ stdout: "inherit", stderr: "inherit", timeout: "1m", killGrace: 20 }';
/** Cleans up for far longer than that grace period, and then does what follows it. */
const CLEANER = "trap 'sleep 0.4; echo cleaned; : >cleaned; exit $1' INT; read a; echo ready; " +
  "while :; do sleep 0.02; done";
const cleaner = (code) => `sh(${JSON.stringify(CLEANER)}, { args: [${code}] })`;

describe('"inherit" on a terminal', () => {
  itOnTerminal("gives the child that terminal and /dev/tty, even with a timeout", async () => {
    const script = "[ -t 1 ] && [ -t 2 ] && echo colours; stty -echo </dev/tty; " +
      'printf Password: >/dev/tty; read -r word </dev/tty; echo " got ${#word}"';
    for (const options of [INHERIT, '{ stdout: "inherit", stderr: "stdout", timeout: "1m" }']) {
      await using terminal = onTerminal(
        snippet(`await run(sh(${JSON.stringify(script)}), ${options})`),
      );
      await terminal.answer("Password:", "hunter2\n");
      assertEquals(await terminal.end(), { code: 0, screen: "colours\nPassword: got 7\n" });
    }
  });

  itOnTerminal("gives it for stderr alone, while stdout is captured", async () => {
    const script = '[ -t 2 ] && printf Password: >&2; read -r word </dev/tty; echo "${#word}"';
    const options = '{ stderr: "inherit", timeout: "1m" }';
    await using terminal = onTerminal(
      snippet(`console.log("got", await $(sh(${JSON.stringify(script)}), ${options}).text())`),
    );
    await terminal.answer("Password:", "hunter2\n");
    assertEquals(await terminal.end(), { code: 0, screen: "Password:hunter2\ngot 7\n" });
  });

  itOnTerminal("lets the last stage of a pipeline page", async () => {
    const pager = "cat; printf More; read -r key </dev/tty; [ -t 1 ] && echo bye";
    await using terminal = onTerminal(
      snippet(`await run(cmd\`seq 2\`.pipe(sh("${pager}")), ${INHERIT})`),
    );
    await terminal.answer("More", "\n");
    assertEquals(await terminal.end(), { code: 0, screen: "1\n2\nMore\nbye\n" });
  });

  for (
    const [name, code] of [
      ["run()", `await run(${cleaner(130)}, ${INHERIT})`],
      ["a child that then exits with 0", `await run(${cleaner(0)}, { stdout: "inherit" })`],
      [
        "wait()",
        `const child = start(${cleaner(130)}.with({ stdin: "pipe" }), ${INHERIT});
        child.closeStdin();
        await child.wait().catch(() => {})`,
      ],
      [
        "the slower of two runs",
        `await Promise.race([run(cmd\`sleep 20\`, ${INHERIT}), run(${cleaner(1)}, ${INHERIT})])`,
      ],
    ]
  ) {
    itOnTerminal(`lets clean-up end after Ctrl-C, and then ends the script: ${name}`, async () => {
      await using terminal = onTerminal(snippet(`${code}; console.log("went on")`));
      await terminal.answer("ready\n", "\x03");
      assertEquals(await terminal.end(), { code: 130, screen: "ready\n^Ccleaned\n" });
    });
  }

  itOnTerminal("leaves Ctrl-C to a script that listens, which hears it once", async () => {
    const ways = ["process.on", "process.once", ...onDeno ? ["Deno.addSignalListener"] : []];
    for (const listen of ways) {
      await using terminal = onTerminal(snippet(`
        let calls = 0;
        ${listen}("SIGINT", () => calls++);
        const { exitCode } = await run(${cleaner(7)}, ${INHERIT}).catch((error) => error);
        await new Promise((wake) => setTimeout(wake, 50));
        console.log("exit " + exitCode + ", calls " + calls);`));
      await terminal.answer("ready\n", "\x03");
      assertEquals(
        await terminal.end(),
        { code: 0, screen: "ready\n^Ccleaned\nexit 7, calls 1\n" },
        listen,
      );
    }
  });

  itOnTerminal("gives Ctrl-C back once the child is done", async () => {
    await using terminal = onTerminal(snippet(`
      await run(cmd\`true\`, ${INHERIT});
      console.log("ready");
      await new Promise((wake) => setTimeout(wake, 20_000));`));
    await terminal.answer("ready\n", "\x03");
    assertEquals((await terminal.end()).code, 130);
  });

  itOnTerminal("ends the child's descendants on a timeout, and nothing else", async () => {
    using dir = tempDir();
    const script =
      "sh -c 'trap \\\"\\\" TERM HUP; sleep 20 & echo $$ $! >>pids; wait' & echo $$ >>pids; wait";
    await using terminal = onTerminal(snippet(`
      const bystander = run(sh("read -r key </dev/tty"));
      const options = { ...${INHERIT}, timeout: 1000, cwd: ${JSON.stringify(dir.path)} };
      console.log((await run(sh("${script}"), options).catch((error) => error)).kind);
      await bystander;`));
    await terminal.answer("TimedOut\n", "");
    assertGone(await pidsFrom(dir.file("pids"), 3));
    await terminal.answer("", "\n");
    assertEquals((await terminal.end()).code, 0);
  });
});

describe('a tree under "inherit"', () => {
  /** Starts a script that writes `count` process ids, kills it, and gives those. */
  async function killed(script, count, options) {
    using dir = tempDir();
    const child = start(sh(script), { stdout: "inherit", cwd: dir.path, ...options });
    const pids = await pidsFrom(dir.file("pids"), count);
    await child.kill();
    const { output } = await failure(child.wait(), "Aborted");
    assert(output.elapsed < 10_000);
    return { pids, output, saved: existsSync(dir.file("saved")) };
  }

  it("ends without waiting for the grace period, which a grandchild still gets", async () => {
    const worker =
      'trap "sleep 0.1; : >saved; exit" TERM; echo $$ >>pids; while :; do sleep 0.02; done';
    const script = `sh -c '${worker}' & sleep 20 & echo $$ $! >>pids; wait`;
    const { pids, output, saved } = await killed(script, 3, { killGrace: "15s" });
    assertGone(pids);
    assertEquals([output.signal, saved], ["SIGTERM", true]);
  });

  it("ends even as it starts new processes", async () => {
    using dir = tempDir();
    const script =
      "echo $$ >pids; for i in $(seq 300); do sleep 20 & echo $! >>$1; sleep 0.002; done; wait";
    dir.write("all", "");
    await killed(script.replace("$1", `'${dir.file("all")}'`), 1);
    const { stdout } = spawnSync("cat", [dir.file("all")], { encoding: "utf8" });
    assertGone((stdout.match(/\d+/g) ?? []).map(Number));
  });

  it("does not reach a process whose parent had already exited", async () => {
    const { pids } = await killed("(sleep 20 & echo $! >orphan); cat orphan >pids; sleep 20", 1);
    assertEquals(endSurvivors(pids), pids);
  });

  it("does not outlive a parent that exits", async () => {
    using dir = tempDir();
    const code = `
      start(sh("trap '' TERM; sleep 20 & echo $$ $! >pids; echo up >&2; wait"), { stdout: "inherit", killGrace: 100 })
        .lines("stderr").next().then(() => process.exit(3));`;
    const [program, ...args] = snippet(code);
    assertEquals(
      (await once(spawn(program, args, { cwd: dir.path, stdio: "ignore" }), "exit"))[0],
      3,
    );
    const pids = await pidsFrom(dir.file("pids"), 2);
    await eventually(() => !pids.some(isAlive));
    assertGone(pids);
  });

  it("cleans up in its own time when Ctrl-C ends a parent that does not wait", async () => {
    using dir = tempDir();
    const [program, ...args] = snippet(
      `start(${cleaner(1)}.with({ stdin: "pipe" }), ${INHERIT}).closeStdin()`,
    );
    const parent = spawn(program, args, {
      cwd: dir.path,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    parent.stdout.once("data", () => process.kill(-parent.pid, "SIGINT"));
    assertEquals((await once(parent, "close"))[1], "SIGINT");
    assert(existsSync(dir.file("cleaned")));
  });

  itOnDeno("ends under --allow-run=sh, and the child alone without it", async () => {
    using dir = tempDir();
    const attempt = (command, grant) =>
      runSnippet(
        `console.log((await run(${command}, { stderr: "inherit", timeout: 700 }).catch((e) => e)).kind)`,
        { permissions: [`--allow-run=${grant}`], cwd: dir.path },
      ).stdout;
    assertStringIncludes(attempt('sh("sleep 20 & echo $$ $! >pids; wait")', "sh"), "TimedOut");
    assertGone(await pidsFrom(dir.file("pids"), 2));
    assertStringIncludes(attempt("cmd`sleep 200`", "sleep"), "TimedOut");
  });
});
