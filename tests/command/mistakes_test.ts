// What people expect of a shell or of another library, and what they are told.
import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { $, cmd, CommandError, run, Secret, start } from "@keelson/kit/command";
import { t } from "@keelson/kit/value";
import { itOnDeno, onDeno, tempDir } from "../support/runtime.ts";
import { collect, failure, itOnLinux, MIB, runSnippet, sh, templateOf } from "./support.ts";

const READS = {
  stdout: (output) => output.stdout,
  stdoutBytes: (output) => new TextDecoder().decode(output.stdoutBytes),
  stdoutText: (output) => output.stdoutText(),
  stdoutLossyText: (output) => output.stdoutLossyText(),
  text: (output) => output.text(),
  lines: (output) => output.lines().join("\n"),
};

/** Every read of stdout must throw, and nothing else. */
function assertUnreadable(output, part) {
  for (const read of [...Object.values(READS), (output) => output.json()]) {
    const error = assertThrows(() => read(output), CommandError, part);
    assertEquals([error.kind, typeof error.output.stdout], ["InvalidOutput", "string"]);
    assertStringIncludes(inspect(error), "stdoutBytes");
  }
  assertEquals([output.stderr, output.stderrBytes], ["", new Uint8Array()]);
  for (const show of [inspect, JSON.stringify]) assertStringIncludes(show(output), "stdoutBytes");
}

describe("a command that is awaited", () => {
  it("stops the script there, and shows no argument", () => {
    for (
      const command of ["cmd`git push --token Zq7wK2`", "cmd`a`.with({})", "cmd`a`.pipe(cmd`b`)"]
    ) {
      const { status, stdout, stderr } = runSnippet(`await ${command}; console.log("went on")`);
      assertEquals([status, stdout], [1, ""]);
      assertMatch(stderr, /TypeError.*Cannot await a command.* \$`…`.* run\(command\)/);
      assert(!stderr.includes("Zq7wK2"));
    }
  });

  it("has the line of the await in its stack", async () => {
    async function deploy() {
      await cmd`true`;
    }
    assertStringIncludes((await assertRejects(deploy, TypeError)).stack, "at deploy");
  });

  it("comes from an async function inside an object", async () => {
    const later = (value) => Promise.resolve().then(() => value);
    await assertRejects(() => later(cmd`echo a`), TypeError, "return { command }");
    const { command } = await later({ command: cmd`echo a` });
    assertEquals(await $(command).text(), "a");
  });
});

describe("reading an output", () => {
  it("gives stdout and stderr as text, untrimmed, and their bytes by another name", async () => {
    assertEquals((await $`true`).stdout, "");
    const output = await $(sh("echo ' main'; printf 'é\\377\\n' >&2"));
    assertEquals([output.stdout, output.stderr], [" main\n", "é\uFFFD\n"]);
    assertEquals(output.stdoutBytes, new TextEncoder().encode(" main\n"));
    assertEquals(output.stderrBytes, new Uint8Array([195, 169, 255, 10]));
  });

  it("refuses invalid UTF-8 in stdout only when it is read as text", async () => {
    const output = await $`printf 'a\377'`;
    assertThrows(() => output.stdout, CommandError, "stdoutBytes");
    assertEquals(output.stdoutBytes, new Uint8Array([97, 255]));
    assertStringIncludes(inspect(output), "stdoutBytes: 2");
  });

  it("refuses a stdout that was not captured", async () => {
    using dir = tempDir();
    for (const stdout of ["inherit", "null", { file: dir.file("out") }]) {
      assertUnreadable(await run(cmd`true`, { stdout, stderr: "null" }), "was not captured");
    }
  });

  it("refuses a stdout that a loop's limit has cut, unless the limit is the caller's", async () => {
    async function afterLoop(options) {
      const child = start(cmd`seq 200000`, options);
      await collect(child.chunks());
      return await child.wait();
    }
    for (const keep of ["head", "tail"]) {
      assertUnreadable(await afterLoop({ keep }), "maxStdoutBytes");
    }
    const output = await afterLoop({ maxStdoutBytes: MIB });
    for (const read of Object.values(READS)) assertEquals(read(output).length, MIB);
    assertEquals((await afterLoop({ maxStdoutBytes: Infinity })).lines().length, 200_000);
  });

  it("gives what there is, if it is the output of an error", async () => {
    const fails = sh("printf 'a\\377'; printf 'b\\377' >&2; exit 1");
    for (const [stdout, text] of [["capture", "a\uFFFD"], ["null", ""]]) {
      const { output } = await failure($(fails, { stdout }), "UnexpectedExit");
      for (const read of Object.values(READS)) assertEquals(read(output), text);
      assertEquals([output.stderr, output.stderrText()], ["b\uFFFD", "b\uFFFD"]);
    }
    const child = start(sh("seq 200000; exit 1"));
    const { output } = await failure(collect(child.chunks()), "UnexpectedExit");
    assertEquals([output.stdout.length, output.stdoutTruncated], [MIB, true]);
    assertThrows(() => output.json(), CommandError, "was cut");
  });

  it("as a string is refused, and shows none of it", async () => {
    const output = await $`echo Zq7wK2`;
    for (const use of [() => `v${output}`, () => "v" + output, () => output.toString()]) {
      assert(!assertThrows(use, TypeError, "text()").message.includes("Zq7wK2"));
    }
  });

  it("by the name that dax, zx or execa has for the exit status is refused", async () => {
    const output = await $({ successCodes: "any" })`false`;
    for (const name of ["code", "ok", "failed"]) {
      assertThrows(() => output[name], TypeError, "read exitCode");
    }
  });

  it("with an argument that would be ignored is refused", async () => {
    const [schema, options] = [t.object({}), { extract: true }];
    const output = await $`echo {}`;
    assertThrows(() => output.json(schema, options), TypeError, "LenientJsonDecoder");
    assertThrows(() => output.json(undefined, options), TypeError, "LenientJsonDecoder");
    assertThrows(() => output.json(options), TypeError);
    await assertRejects(() => $`echo {}`.json(schema, options), TypeError, "LenientJsonDecoder");
    await assertRejects(() => $`true`.text("stderr"), TypeError, "see stderr");
    await assertRejects(() => $`true`.lines("\0"), TypeError, "split stdout");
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
    for (const value of [path, [path], (await $`true`).stdoutBytes]) {
      const { message } = assertThrows(() => $`cat ${value}`, TypeError, "pass String(value)");
      assert(!message.includes("Zq7wK2"), message);
    }
  });
});

describe("the bytes of an output, and of a loop over chunks", () => {
  it("are a plain Uint8Array", async () => {
    const [chunk] = await collect(start(cmd`printf ab`).chunks());
    for (const bytes of [chunk, (await $`printf ab`).stdoutBytes]) {
      assertEquals([bytes.constructor, Reflect.ownKeys(bytes)], [Uint8Array, ["0", "1"]]);
    }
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
    assertEquals((await run(sh("echo a >&2"))).stderr, "a\n");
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
