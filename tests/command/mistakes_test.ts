// What people expect of a shell or of another library, and what they are told.
import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { $, cmd, CommandError, CommandOutput, run, Secret, start } from "@keelson/kit/command";
import { itOnDeno, onDeno, tempDir } from "../support/runtime.ts";
import {
  collect,
  failure,
  itOnLinux,
  MIB,
  runSnippet,
  sh,
  templateOf,
  warningsOf,
} from "./support.ts";

describe("a command that is awaited", () => {
  it("and never used gets one warning for each place, with no permission", () => {
    const code = `
      for (const _ of [1, 2]) await cmd\`git push --token Zq7wK2\`;
      await cmd\`a\`.with({ cwd: "b" });
      await cmd\`a\`.pipe(cmd\`b\`);`;
    for (const ending of ["", "process.exit(0)"]) {
      const { status, stderr } = runSnippet(code + ending, { permissions: [] });
      assertEquals(status, 0);
      assertMatch(stderr, /^(?:Warning: a command was awaited at .* \$`…`.* run\(command\)\n){3}$/);
      assert(!stderr.includes("Zq7wK2"));
    }
  });

  it("gets none if an async function returns it for later use", () => {
    const { status, stderr } = runSnippet(`
      const make = async () => cmd\`true\`;
      const all = await Promise.all(Array.from({ length: 12 }, make));
      const pipeline = await (async () => all[0].pipe(all[1]))();
      await new Promise((wake) => setTimeout(wake, 30));
      await run(pipeline);
      await $(all[2]);
      await start(all[3]).wait();
      all[4].with({});
      all[5].args;
      for (const command of all.slice(6)) String(command);
      await all[2];
      cmd\`never awaited\`;`);
    assertEquals([status, stderr], [0, ""]);
  });

  it("is itself, and no thenable", async () => {
    const command = cmd`true`;
    assert(await command === command);
    assertEquals([command.then, command.program], [undefined, "true"]);
  });
});

describe("reading an output", () => {
  it("that was not captured gives nothing, with a warning for each place", async () => {
    for (const stdout of ["inherit", "null"]) {
      const output = await run(cmd`true`, { stdout });
      const warnings = warningsOf(() => assertEquals([output.text(), output.lines()], ["", []]));
      assertEquals(warnings.length, stdout === "inherit" ? 2 : 0);
      for (const warning of warnings) assertMatch(warning, /mistakes_test.* was not captured/);
      assertThrows(() => output.json(), CommandError, "was not captured");
    }
  });

  it("that a loop's limit has cut warns, unless the limit is the caller's", async () => {
    for (const [options, count] of [[{}, 2], [{ maxStdoutBytes: MIB }, 0]]) {
      const child = start(cmd`seq 200000`, options);
      await collect(child.chunks());
      const output = await child.wait();
      const warnings = warningsOf(() => [output.text(), output.lines()]);
      assertEquals([output.stdout.length, warnings.length], [MIB, count]);
      for (const warning of warnings) assertStringIncludes(warning, "maxStdoutBytes");
    }
  });

  it("as a string warns, and shows none of it", async () => {
    const output = await $`echo Zq7wK2`;
    const warnings = warningsOf(() => assertEquals(`v${output}`, "v[object Object]"));
    assertEquals(warnings.length, 1);
    assertMatch(warnings[0], /mistakes_test.* Use its text\(\)$/);
    assert(!warnings[0].includes("Zq7wK2"));
  });

  it("as an argument is refused, and points to text()", async () => {
    const pending = $`true`;
    const output = await pending;
    assertThrows(() => cmd`echo ${output}`, TypeError, "pass its text()");
    assertThrows(() => cmd`echo`.with({ env: { A: output } }), TypeError, "pass its text()");
    assertThrows(() => $`echo ${pending}`, TypeError, "await its text()");
  });
});

describe("an object as an argument", () => {
  it("points to String(value), also if it has a text() as a path of dax does", async () => {
    const path = { toString: () => "Zq7wK2", text: () => assert(false) };
    for (const value of [path, [path], (await $`true`).stdout]) {
      const { message } = assertThrows(() => $`cat ${value}`, TypeError, "pass String(value)");
      assert(!message.includes("Zq7wK2"), message);
    }
  });
});

describe("the bytes of an output", () => {
  it("are their text as a string, as a Buffer is", async () => {
    const { stdout, stderr } = await $(sh("echo 1.2; printf 'é\\377' >&2"));
    assertEquals([`v${stdout}`, stderr + "", JSON.parse(stdout)], ["v1.2\n", "é\uFFFD", 1.2]);
    assertEquals([stdout.toString(), stdout.toString("utf-8")], ["1.2\n", "1.2\n"]);
    assertThrows(() => stdout.toString("hex"), TypeError, "Buffer.from");
    assertEquals(`${CommandOutput.from({ stdout: "a" }).stdout}`, "a");
    assertEquals(
      `${(await failure($(sh("echo a >&2; false")), "UnexpectedExit")).output.stderr}`,
      "a\n",
    );
  });

  it("stay equal to a plain Uint8Array", async () => {
    const { stdout, stderr } = await $`printf ab`;
    for (const equal of [assertEquals, deepStrictEqual]) {
      equal([stdout, stderr], [new Uint8Array([97, 98]), new Uint8Array()]);
    }
    assertEquals([stdout.constructor, Object.keys(stdout)], [Uint8Array, ["0", "1"]]);
  });

  it("lose a character that a limit cut, and warn if they were not captured", async () => {
    assertEquals(`${(await $({ maxOutputBytes: 2 })`printf aé`).stdout}`, "a");
    const { stdout } = await $({ stdout: "null" })`echo a`;
    const warnings = warningsOf(() => assertEquals(`${stdout}`, ""));
    assertMatch(warnings.join("\n"), /^Warning: stdout at .*mistakes_test.* was not captured.*$/);
  });

  it("are text in a loop over chunks too", async () => {
    const [chunk] = await collect(start(cmd`printf Name?`).chunks());
    assertEquals([`${chunk}`, chunk], ["Name?", new TextEncoder().encode("Name?")]);
  });
});

describe("what only a shell can do", () => {
  it("is called a shell's word", async () => {
    const lines = [
      "exit 0",
      "command -v git",
      "type git",
      ". ./env.sh",
      "eval a",
      "if true",
      "(a)",
    ];
    for (const line of lines) {
      // With no PATH, since some systems have programs of these names.
      const running = $({ env: { PATH: "/nowhere" } })(templateOf(line));
      assertMatch((await failure(running, "SpawnFailed")).message, /shell's word.*Command\.shell/);
    }
    const { message } = await failure($`exit-tool`, "SpawnFailed");
    assert(!message.includes("shell"), message);
  });

  it("points to the option for it", async () => {
    for (
      const [command, part] of [
        [cmd`NODE_ENV=production node`, "the env option"],
        [cmd`HOME=/a/b node`, "the env option"],
        [cmd`export A=1`, "the env option"],
        [cmd`pushd dir`, "the cwd option"],
        [cmd`cd dir`.with({ env: { PATH: "/nowhere" } }), "the cwd option"],
        [cmd`source .env`, "Command.shell()"],
      ]
    ) await failure(run(command), "SpawnFailed", part);
    assertThrows(() => cmd`TOKEN=${new Secret("a")} node`, TypeError, "goes in env");
    const { message } = await failure($`DB_PASSWORD=Zq7wK2 node`, "SpawnFailed");
    assert(!message.includes("Zq7wK2"), message);
  });
});

describe("PWD", () => {
  const pwd = cmd`printenv PWD`;

  it("is the child's folder", async () => {
    using dir = tempDir({ "a/file": "" });
    const folder = dir.file("a");
    for (const cwd of [folder, `${folder}/../a/`, pathToFileURL(folder), relative(".", folder)]) {
      assertEquals(await $(pwd, { cwd }).text(), folder);
    }
    assertEquals(await $(pwd.with({ cwd: "/" })).text(), "/");
  });

  it("is left to a command that sets, removes or clears it", async () => {
    const options = { cwd: "/", successCodes: "any" };
    assertEquals(await $(pwd, { ...options, env: { PWD: "own" } }).text(), "own");
    assertEquals(await $(pwd.with({ env: { PWD: undefined } }), options).text(), "");
    assertEquals(await $(pwd.with({ clearEnv: true }), options).text(), "");
  });

  it("needs no further permission", () => {
    using dir = tempDir({ "a/file": "" });
    const code = 'console.log(await $(cmd`printenv PWD`, { cwd: "a" }).text())';
    const { stdout } = runSnippet(code, { cwd: dir.path, permissions: ["--allow-run=printenv"] });
    assertEquals(stdout, `${dir.file("a")}\n`);
  });
});

describe("a spawn", () => {
  // The limit does not hold for root, and only Node can stop being root.
  const canLimit = spawnSync("sh", ["-c", "command -v prlimit"]).status === 0 &&
    !(onDeno && process.getuid() === 0);

  (canLimit ? it : it.skip)("names the limit on processes", () => {
    const { stdout } = runSnippet(
      `
      await $\`prlimit --pid \${process.pid} --nproc=1\`;
      if (process.getuid() === 0) process.setuid(65534);
      await $\`true\`.catch((error) => console.log(error.message));`,
      { cwd: "/" },
    );
    assertStringIncludes(stdout, "did not start: the limit on processes");
  });

  itOnLinux("lets a script open /dev/stderr by name, through the documented wrapper", async () => {
    const script = ["sh", "-c", "echo a >/dev/stderr; echo b >/dev/stdout; exit 3"];
    const wrapped = cmd`bash -o pipefail -c '"$@" 2>&1 | cat' bash ${script}`;
    const output = await run(wrapped, { successCodes: [3] });
    assertEquals(output.lines(), ["a", "b"]);
    assertEquals((await run(sh("echo a >&2"))).stderrText(), "a\n");
  });

  itOnDeno("on Windows tries each ending of PATHEXT, when PATH has a relative folder", () => {
    const { stdout } = runSnippet(String.raw`
      Object.defineProperty(Deno, "build", { value: { ...Deno.build, os: "windows" } });
      const Real = Deno.Command;
      Object.defineProperty(Deno, "Command", { value: function (program, options) {
        console.log(program);
        if (program !== "C:\\node\\npm.cmd") throw new Deno.errors.NotFound("File not found");
        return new Real("/bin/sh", { ...options, args: ["-c", "echo found"] });
      } });
      const env = { Path: "bin;C:\\node", PathExt: ".EXE;.CMD" };
      console.log(await $(new Command("npm"), { cwd: "/", env }).text());`);
    assertEquals(stdout.split("\n"), [
      "bin\\npm.exe",
      "bin\\npm.cmd",
      "C:\\node\\npm.exe",
      "C:\\node\\npm.cmd",
      "found",
      "",
    ]);
  });
});
