// How children end with the script. Each script and each child is a real process.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readPage } from "../manual/page.ts";
import { itOnDeno, onDeno, tempDir } from "../support/runtime.ts";
import { assertGone, endSurvivors, eventually, isAlive, pidsFrom, snippet } from "./support.ts";
import { itOnTerminal, onTerminal } from "./terminal.ts";

const FILES = {
  // Logs each signal that it hears, also to a file, and takes a moment to shut down.
  server: `
    for name in INT TERM HUP; do
      trap "echo heard $name >>log; echo heard $name; left=\\\${left:-4}" $name
    done
    echo $$ >>pids; echo ready
    exec 2>/dev/null
    while [ "$left" != 0 ]; do sleep 0.03; [ -n "$left" ] && left=$((left - 1)); done
    echo closed >>log; echo closed`,
  // Dies of any signal at once, and leaves a child that only SIGKILL ends.
  deserter: `
    sh -c 'trap "" INT TERM HUP; echo $$ $PPID >>pids; echo ready; exec sleep 20 >&- 2>&-' &
    wait`,
  log: "",
};

/** The ways in which a child is reached: by its group, in the parent's group, or alone. */
const WAYS = {
  captured: "{ cleanup: true, echo: true }",
  inherited: '{ cleanup: true, stdout: "inherit" }',
  alone: "{ cleanup: true, echo: true, killTree: false }",
};
const { alone: _, ...TREE_WAYS } = WAYS;

const running = (name, way, killGrace = "15s") =>
  `run(cmd\`sh ${name}\`, { ...${way}, killGrace: ${JSON.stringify(killGrace)} })`;
const STEPS_ON = '.finally(() => console.log("went on"))';
/** Waits for a line on stdin, which the test sends once the children are ready. */
const UNTIL_TOLD = 'await new Promise((go) => process.stdin.once("data", go));';

async function assertEnd(dir, count) {
  const pids = await pidsFrom(dir.file("pids"), count);
  await eventually(() => !pids.some(isAlive));
  assertGone(pids);
}

/** Starts a script with no terminal, calls `act` once a child is ready, and gives how it ended. */
async function script(dir, code, act, options) {
  const [program, ...args] = snippet(code, options);
  const parent = spawn(program, args, { cwd: dir.path, detached: true });
  let stdout = "";
  parent.stdout.on("data", (text) => stdout += text);
  parent.stderr.resume();
  const [exited, closed] = [once(parent, "exit"), once(parent.stdout, "close")];
  assert(await eventually(() => stdout.includes("ready\n")), stdout);
  await act(parent);
  const [status, signal] = await exited;
  return { end: signal ?? status, stdout: () => closed.then(() => stdout) };
}

const send = (signal) => (parent) => process.kill(parent.pid, signal);
const tell = (parent) => parent.stdin.end("go\n");

describe("cleanup on a terminal", () => {
  for (const [name, way] of Object.entries(WAYS)) {
    itOnTerminal(`gives a child that is ${name} one Ctrl-C, and shows its last lines`, async () => {
      using dir = tempDir(FILES);
      const code = `await ${running("server", way)}${STEPS_ON}`;
      await using terminal = onTerminal(snippet(code), { cwd: dir.path });
      await terminal.answer("ready\n", "\x03");
      assertEquals(await terminal.end(), { code: 130, screen: "ready\n^Cheard INT\nclosed\n" });
      assertGone(await pidsFrom(dir.file("pids"), 1));
    });
  }

  for (const [name, way] of Object.entries(TREE_WAYS)) {
    itOnTerminal(`ends an orphan that ignores Ctrl-C, of a child that is ${name}`, async () => {
      using dir = tempDir(FILES);
      const code = `await ${running("deserter", way, 100)}${STEPS_ON}`;
      await using terminal = onTerminal(snippet(code), { cwd: dir.path });
      await terminal.answer("ready\n", "\x03");
      assertEquals(await terminal.end(), { code: 130, screen: "ready\n^C" });
      assertGone(await pidsFrom(dir.file("pids"), 2));
    });

    for (const [signal, code] of [["INT", 130], ["TERM", 143], ["HUP", 129]]) {
      itOnTerminal(`passes on a SIG${signal} for the script alone, if ${name}`, async () => {
        using dir = tempDir(FILES);
        await using terminal = onTerminal(
          snippet(`
            const server = ${running("server", way)};
            ${UNTIL_TOLD}
            process.kill(process.pid, "SIG${signal}");
            await server${STEPS_ON}`),
          { cwd: dir.path },
        );
        await terminal.answer("ready\n", "\n");
        assertEquals(await terminal.end(), { code, screen: `ready\n\nheard ${signal}\nclosed\n` });
        assertGone(await pidsFrom(dir.file("pids"), 1));
      });
    }

    itOnTerminal(`ends a tree that is ${name} when the terminal closes`, async () => {
      using dir = tempDir(FILES);
      {
        const code = `await ${running("deserter", way, 100)}`;
        await using terminal = onTerminal(snippet(code), { cwd: dir.path });
        await terminal.answer("ready\n", "");
      }
      await assertEnd(dir, 2);
    });

    itOnTerminal(
      `leaves Ctrl-C to a handler, and ends a tree that is ${name} after it`,
      async () => {
        using dir = tempDir(FILES);
        await using terminal = onTerminal(
          snippet(`
          let calls = 0;
          const tree = ${running("deserter", way, 100)}.catch(() => {});
          process.on("SIGINT", () => {
            calls++;
            setTimeout(() => process.exit(40 + calls), 200);
          });
          console.log("listening");
          setTimeout(() => {}, 20_000);`),
          { cwd: dir.path },
        );
        await terminal.answer("listening\n", "");
        await terminal.answer("ready\n", "\x03");
        assertEquals((await terminal.end()).code, 41);
        await assertEnd(dir, 2);
      },
    );
  }

  itOnTerminal("lets loops print two servers to their last lines, and starts no more", async () => {
    using dir = tempDir(FILES);
    await using terminal = onTerminal(
      snippet(`
        run(cmd\`sleep 20\`); // Ctrl-C fails it, which must not cut the shutdown short.
        await Promise.all(["a", "b"].map(async (name) => {
          const server = start(cmd\`sh server\`, { cleanup: true, killGrace: "15s" });
          for await (const line of server.lines()) {
            await new Promise((wake) => setTimeout(wake, 60));
            console.log(name + " " + line);
            if (line === "heard INT") run(cmd\`echo started\`, { stdout: "inherit" });
          }
          console.log("went on");
        }));`),
      { cwd: dir.path },
    );
    await terminal.answer("a ready\n", "");
    await terminal.answer("b ready\n", "\x03");
    const { code, screen } = await terminal.end();
    assertEquals([code, ...screen.replace("^C", "").trim().split("\n").sort()], [
      130,
      ...["a closed", "a heard INT", "a ready", "b closed", "b heard INT", "b ready"],
    ]);
    assertGone(await pidsFrom(dir.file("pids"), 2));
  });

  itOnTerminal("runs the manual's two servers as it says", async () => {
    const page = readPage("docs/command.md");
    const fileOf = (name) => new RegExp(`^// ${name}\\n([^]*?)^\`\`\``, "m").exec(page)[1];
    using dir = tempDir({ "server.mjs": fileOf("server.mjs") });
    const code = fileOf("dev.mjs").replace(/^import .*/, "");
    await using terminal = onTerminal(snippet(code), { cwd: dir.path });
    await terminal.answer("[api] listening\n", "");
    await terminal.answer("[web] listening\n", "\x03");
    const { code: status, screen } = await terminal.end();
    const linesOf = (text) => text.replace("^C", "").trim().split("\n").sort();
    assertEquals([status, linesOf(screen)], [130, linesOf(/^\[api\][^`]*/m.exec(page)[0])]);
  });

  itOnTerminal("ends a script that waits for a started child, at a second Ctrl-C too", async () => {
    using dir = tempDir(FILES);
    const code = `await start(cmd\`sh server\`, { ...${WAYS.inherited}, killGrace: "15s" }).wait()`;
    await using terminal = onTerminal(snippet(code + STEPS_ON), { cwd: dir.path });
    await terminal.answer("ready\n", "\x03");
    await terminal.answer("heard INT\n", "\x03");
    const { code: status, screen } = await terminal.end();
    assertEquals([status, screen.includes("went on")], [130, false]);
    // Ctrl-C drops what the terminal has yet to show, so the file tells how the child ended.
    assertMatch(readFileSync(dir.file("log"), "utf8"), /^(?:heard INT\n)+closed\n/);
  });

  itOnTerminal("loses no Ctrl-C in a row of short runs", async () => {
    await using terminal = onTerminal(snippet(`
      const { $ } = new CommandRunner({ cleanup: true });
      for (let count = 0; count < 2000; count++) {
        await $\`true\`;
        if (count === 3) console.log("ready");
      }`));
    await terminal.answer("ready\n", "\x03");
    assertEquals((await terminal.end()).code, 130);
  });
});

describe("cleanup", () => {
  for (
    const [ending, code, end] of [
      ["exit()", "process.exit(3)", 3],
      ["an uncaught error", 'throw new Error("crash")', 1],
      ["SIGKILL", 'process.kill(process.pid, "SIGKILL")', "SIGKILL"],
    ]
  ) {
    it(`gives each child SIGTERM and its grace period after ${ending}`, async () => {
      using dir = tempDir(FILES);
      // Their output goes nowhere, since a write to the dead script would end them.
      const ways = ["{}", '{ stderr: "inherit" }', "{ killTree: false }"];
      const result = await script(
        dir,
        `const runner = new CommandRunner({ cleanup: true, stdout: "null", killGrace: "15s" });
        for (const way of [${ways}]) runner.run(cmd\`sh server\`, way);
        runner.run(cmd\`sh deserter\`, { killGrace: 100 });
        runner.run(cmd\`sh deserter\`, { killGrace: 100, stdout: "inherit" });
        ${UNTIL_TOLD} ${code}`,
        (parent) => pidsFrom(dir.file("pids"), 7).then(() => tell(parent)),
      );
      assertEquals(result.end, end);
      await assertEnd(dir, 7);
      assertEquals(
        readFileSync(dir.file("log"), "utf8").trim().split("\n").sort(),
        [...Array(3).fill("closed"), ...Array(3).fill("heard TERM")],
      );
    });
  }

  it("ends what a finished child left behind, but no daemon and no other run's", async () => {
    using dir = tempDir();
    const leave = (file, options, prefix = "") =>
      `await run(sh("${prefix}sleep 20 >/dev/null 2>&1 & echo $! >>${file}"), ${options});`;
    const hasSetsid = spawnSync("sh", ["-c", "command -v setsid"]).status === 0;
    await script(
      dir,
      `${leave("pids", WAYS.captured)} ${leave("pids", WAYS.inherited)}
      ${leave("pids", '{ cleanup: true, waitFor: "exit" }')}
      ${leave("spared", '{ stdout: "inherit" }')}
      ${hasSetsid ? leave("spared", WAYS.inherited, "setsid ") : ""}
      console.log("ready");
      ${UNTIL_TOLD}`,
      tell,
    );
    await assertEnd(dir, 3);
    const spared = await pidsFrom(dir.file("spared"), hasSetsid ? 2 : 1);
    assertEquals(endSurvivors(spared), spared);
  });

  it("leaves the children alone when the script's own handler takes the signal", async () => {
    const ways = ["process.on", "process.once", ...onDeno ? ["Deno.addSignalListener"] : []];
    for (const [index, listen] of ways.entries()) {
      using dir = tempDir(FILES);
      const steps = [
        `const heard = new Promise((wake) => ${listen}("SIGHUP", wake));`,
        `const server = start(cmd\`sh server\`, { ...${WAYS.captured}, killGrace: "15s" });`,
      ];
      const { end, stdout } = await script(
        dir,
        `${(index === 0 ? steps : steps.reverse()).join("")}
        await heard;
        await new Promise((wake) => setTimeout(wake, 100));
        await server.kill();`,
        send("SIGHUP"),
      );
      assertEquals([end, await stdout()], [0, "ready\nheard TERM\nclosed\n"], listen);
    }
  });

  it("does not block a listener that passes the signal on only when it is alone", async () => {
    using dir = tempDir(FILES);
    const { end } = await script(
      dir,
      `${running("deserter", WAYS.captured, 100)};
      process.on("SIGTERM", function last() {
        if (process.listenerCount("SIGTERM") > 1) return;
        process.off("SIGTERM", last).kill(process.pid, "SIGTERM");
      });`,
      send("SIGTERM"),
    );
    assertEquals(end, "SIGTERM");
    await assertEnd(dir, 2);
  });

  it("gives the signals back once the run is over", async () => {
    using dir = tempDir();
    const code = `await run(cmd\`true\`, ${WAYS.inherited}); console.log("ready");
      for (const end = Date.now() + 20_000; Date.now() < end;);`;
    assertEquals((await script(dir, code, send("SIGTERM"))).end, "SIGTERM");
  });

  itOnDeno("leaves nohup in force", () => {
    const argv = snippet(`await run(sh("kill -s HUP $PPID; sleep 0.2"), ${WAYS.captured})`);
    assertEquals(spawnSync("sh", ["-c", 'trap "" HUP; exec "$@"', "sh", ...argv]).status, 0);
  });

  itOnDeno("works under a scoped grant: for the tree with sh, and else for the child", async () => {
    for (
      const [grant, code, act, end, count] of [
        ["sh", `await ${running("deserter", WAYS.captured, 100)}`, send("SIGTERM"), 143, 2],
        ["sleep", "", send("SIGHUP"), 129, 1],
        ["sleep", "process.exit(3)", tell, 3, 1],
      ]
    ) {
      using dir = tempDir(FILES);
      const sleeper = `
        Deno.writeTextFileSync("pids", start(cmd\`sleep 20\`, { cleanup: true }).pid + "\\n");
        console.log("ready");
        ${UNTIL_TOLD}`;
      const permissions = [`--allow-run=${grant}`, "--allow-write"];
      const result = await script(dir, grant === "sh" ? code : sleeper + code, act, {
        permissions,
      });
      assertEquals(result.end, end);
      await assertEnd(dir, count);
    }
  });
});

describe("without cleanup", () => {
  const LONG = 'const long = run(sh("echo $$ >pids; echo ready; exec sleep 20"), { echo: true });';

  it("a failure that nothing catches ends the other children", async () => {
    using dir = tempDir();
    const code = `${LONG} ${UNTIL_TOLD} await Promise.all([long, run(cmd\`false\`)]);`;
    assertEquals((await script(dir, code, tell)).end, 1);
    await assertEnd(dir, 1);
  });

  it("an error that a handler takes, and exit(), leave them running", async () => {
    using dir = tempDir();
    const code = `${LONG} ${UNTIL_TOLD}
      process.on("uncaughtException", () => setTimeout(() => process.exit(3), 100));
      setTimeout(() => { throw new Error("handled"); });`;
    assertEquals((await script(dir, code, tell)).end, 3);
    const pids = await pidsFrom(dir.file("pids"), 1);
    assertEquals(endSurvivors(pids), pids);
  });

  it("a crash still ends the whole tree of an inherited run that has a timeout", async () => {
    using dir = tempDir(FILES);
    const tree = running("deserter", '{ stdout: "inherit", timeout: "1m" }', 100);
    await script(dir, `${tree}; ${UNTIL_TOLD} throw new Error("crash");`, tell);
    await assertEnd(dir, 2);
  });
});

describe("Ctrl-C as process 1", () => {
  const AS_INIT = ["unshare", "--user", "--map-root-user", "--pid", "--fork", "--mount-proc"];
  const canBeInit = spawnSync(AS_INIT[0], [...AS_INIT.slice(1), "true"]).status === 0;
  const INHERIT = '{ stdout: "inherit" }';

  for (
    const [when, code] of [
      ["during an inherited run", `await run(cmd\`sh server\`, ${INHERIT})`],
      ["during a run with cleanup", `await ${running("server", WAYS.captured)}`],
      [
        "after an inherited run",
        `await run(cmd\`true\`, ${INHERIT});
        console.log("ready");
        await new Promise((wake) => setTimeout(wake, 20_000))`,
      ],
    ]
  ) {
    (canBeInit ? itOnTerminal : it.skip)(`gives exit code 130 ${when}`, async () => {
      using dir = tempDir(FILES);
      const argv = [...AS_INIT, "--kill-child", ...snippet(`${code}; console.log("went on")`)];
      await using terminal = onTerminal(argv, { cwd: dir.path });
      await terminal.answer("ready\n", "\x03");
      const { code: status, screen } = await terminal.end();
      assertEquals([status, screen.includes("went on")], [130, false], screen);
    });
  }
});
