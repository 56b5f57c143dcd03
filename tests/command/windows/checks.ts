// Real children on Windows, or under Wine. `npm run test:windows` runs it; the suite does not.
import { copyFileSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, Command, CommandRunner, run, start } from "@keelson/kit/command";
import { Config, envSource, t } from "@keelson/kit/config";
import { tempDir } from "../../support/runtime.ts";
import { eventually, failure, isAlive, pidsIn } from "../support.ts";

const itOnRealWindows = process.env.KEELSON_WINE ? it.skip : it;
const node = (code, ...args) => cmd`${process.execPath} -e ${code} -- ${args}`;
const text = async (command, options) => (await run(command, options)).text();

/** Batch files that hand their arguments to Node, as npm's do, in a folder that is first on PATH. */
function tools(folder = "bin") {
  const shim = `@"${process.execPath}" "%~dp0show.js" %*\r\n`;
  const dir = tempDir({
    [`${folder}/show.js`]:
      'require("fs").writeFileSync(process.env.OUT, JSON.stringify(process.argv.slice(2)))',
    [`${folder}/mytool.cmd`]: shim,
    [`${folder}/mytool`]: "#!/bin/sh\n",
    [`${folder}/mybat.bat`]: shim,
    [`${folder}/fails.cmd`]: "@exit /b 7\r\n",
  });
  const env = { Path: `${dir.file(folder)};${process.env.PATH}`, OUT: dir.file("out.json") };
  const argsSeenBy = async (command, options) => {
    await run(command, { env, cwd: dir.path, ...options });
    return JSON.parse(readFileSync(env.OUT, "utf8"));
  };
  return { ...dir, env, argsSeenBy };
}

describe("a batch file", () => {
  it("is found by PATHEXT, by its name and by its path", async () => {
    using dir = tools();
    for (
      const name of [
        "mytool",
        "MYTOOL.CMD",
        "mybat",
        "bin/mytool",
        ".\\bin\\mybat.bat",
        dir.file("bin/mybat"),
      ]
    ) {
      assertEquals(await dir.argsSeenBy(cmd`${name} a`), ["a"], name);
    }
    for (const name of ["missing", "missing.cmd"]) {
      await failure(run(cmd`${name}`), "SpawnFailed", "not found");
    }
    assertEquals((await failure(dir.argsSeenBy(cmd`fails`), "UnexpectedExit")).exitCode, 7);
  });

  it("is found by localBin", async () => {
    using dir = tools("node_modules/.bin");
    const options = { localBin: true, env: { OUT: dir.env.OUT }, cwd: dir.file("node_modules") };
    assertEquals(await dir.argsSeenBy(cmd`mytool a`, options), ["a"]);
  });

  for (
    const args of [
      ["", "a b", "a,b;c=d", "é"],
      ["a&echo b", "a|b", "<a", ">b", "(a)", "^", "a^b"],
      ['"', 'say "hi"', '"&echo b&"', '{"a":1}'],
      ["dir\\", "my dir\\", 'a\\"b', "\\\\host\\share"],
      ["!OUT!", "!"],
      ["%OUT%", "100%", "a%20b%20c", "%%", "%1"],
    ]
  ) {
    // Wine's cmd.exe expands what `%*` stands for a second time.
    (args.join().includes("%") ? itOnRealWindows : it)(
      `gets ${JSON.stringify(args)} as text`,
      async () => {
        using dir = tools();
        assertEquals(await dir.argsSeenBy(cmd`mytool ${args}`), args);
      },
    );
  }

  it("is refused an argument that cmd.exe cannot pass on", async () => {
    using dir = tools();
    await failure(dir.argsSeenBy(cmd`mytool ${"a\nb"}`), "SpawnFailed", "line break");
    await failure(dir.argsSeenBy(cmd`mytool ${"x".repeat(9000)}`), "SpawnFailed", "too long");
  });

  itOnRealWindows("such as npm starts", async () => {
    assert(/^\d+\.\d+/.test(await text(cmd`npm --version`)));
  });
});

describe("variables", () => {
  const show = node(
    'require("fs").writeSync(1, JSON.stringify(Object.entries(process.env).filter(([name]) => /^(path|keelson_a)$/i.test(name)).map(([, value]) => value).sort()))',
  );

  it("are set and removed in any case", async () => {
    process.env.KEELSON_A = "inherited";
    const Path = dirname(process.execPath);
    const runner = new CommandRunner({ env: { PATH: "runner's", keelson_a: "a" } });
    assertEquals((await runner.run(show.with({ env: { Path } }))).json(), [Path, "a"]);
    assertEquals((await run(show, { env: { path: Path, Keelson_A: undefined } })).json(), [Path]);
  });

  it("are read by envSource in any case", () => {
    process.env.app_port = "8080";
    assertEquals(Config.from([envSource({ prefix: "APP_" })]).get("port", t.uint16), 8080);
  });
});

describe("a run", () => {
  it("passes any text to a program", async () => {
    const args = ["", "a b", '"', "%PATH%", "a&b", "dir\\", "a\nb"];
    const show = node('require("fs").writeSync(1, JSON.stringify(process.argv.slice(1)))', ...args);
    assertEquals((await run(show)).json(), args);
  });

  it("uses the system's cmd.exe and taskkill, whatever is in the working directory", async () => {
    using dir = tempDir();
    const home = process.cwd();
    for (const name of ["cmd.exe", "taskkill.exe"]) {
      copyFileSync(`${process.env.SystemRoot}\\System32\\hostname.exe`, dir.file(name));
    }
    process.chdir(dir.path);
    try {
      assertEquals(await text(Command.shell("echo a&& echo b")), "a\r\nb");
      const child = start(node("setTimeout(() => {}, 60_000)"), { timeout: 300, killGrace: "1m" });
      const { output } = await failure(child.wait(), "TimedOut");
      assert(output.elapsed < 30_000 && !isAlive(child.pid));
    } finally {
      process.chdir(home);
    }
  });

  it("pipes, writes and appends", async () => {
    using dir = tempDir({ log: "old " });
    const cat = node('const fs = require("fs"); fs.writeSync(1, fs.readFileSync(0))');
    const options = { teeStdout: { file: dir.file("log"), append: true } };
    await using child = start(cat.with({ stdin: "pipe" }).pipe(cat), options);
    assertThrows(() => child.signal("SIGHUP"), TypeError, "SIGTERM, SIGKILL");
    await child.write("é");
    await child.closeStdin();
    assertEquals([(await child.wait()).text(), readFileSync(dir.file("log"), "utf8")], [
      "é",
      "old é",
    ]);
  });

  it("does not blame a stage whose reader has left", async () => {
    const yes = node('for (;;) require("fs").writeSync(1, "y".repeat(4096))');
    assertEquals((await run(yes.pipe(node("")), { timeout: "1m" })).exitCode, 0);
  });

  itOnRealWindows("ends a tree", async () => {
    const wait = "setTimeout(() => {}, 60_000)";
    const child = start(node(
      `console.log(require("child_process").spawn(process.execPath, ["-e", "${wait}"], { detached: true }).pid)`,
    ));
    const [pid] = pidsIn((await child.lines().next()).value, 1);
    await child.kill();
    assert(await eventually(() => !isAlive(pid)));
  });
});
