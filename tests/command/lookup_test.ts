import { chmodSync } from "node:fs";
import { relative } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, CommandRunner, run, Secret } from "@keelson/kit/command";
import { itOnDeno, tempDir } from "../support/runtime.ts";
import { failure, runSnippet, sh } from "./support.ts";

/** A folder of programs, each of which prints its own path in it. */
function programs(...paths) {
  const dir = tempDir();
  for (const path of paths) chmodSync(dir.write(path, `#!/bin/sh\necho '${path}'`), 0o755);
  return dir;
}

const text = async (command, options) => (await run(command, options)).text();

describe("localBin", () => {
  const [top, near] = ["node_modules/.bin", "a/node_modules/.bin"];

  it("finds the nearest program from cwd upward, before the system's", async () => {
    using dir = programs(`${top}/true`, `${top}/keelson-tool`, `${near}/keelson-tool`, "a/b/file");
    const deep = dir.file("a/b");
    for (const cwd of [deep, `${deep}/../b/`, pathToFileURL(deep), relative(process.cwd(), deep)]) {
      const options = { localBin: true, cwd };
      assertEquals(await text(cmd`keelson-tool`, options), `${near}/keelson-tool`);
      assertEquals(await text(cmd`true`, options), `${top}/true`);
    }
    await failure(run(cmd`keelson-tool`, { cwd: deep }), "SpawnFailed");
  });

  it("comes before the PATH that the child would have, which its own children get", async () => {
    using dir = programs(`${top}/keelson-tool`);
    const options = { localBin: true, cwd: dir.path };
    assertEquals(
      await text(sh("keelson-tool | cat", { clearEnv: true }), options),
      `${top}/keelson-tool`,
    );
    const path = await text(sh('echo "$PATH"', { env: { PATH: "/own" } }), options);
    assert(path.startsWith(`${dir.file(top)}:`) && path.endsWith(`:/${top}:/own`), path);
  });

  it("starts from the parent's directory, with a grant for PATH alone", () => {
    using dir = programs(`${top}/keelson-tool`);
    const code = "console.log((await run(cmd`keelson-tool`, { localBin: true })).text())";
    const permissions = ["--allow-run", "--allow-env=PATH"];
    assertEquals(runSnippet(code, { cwd: dir.path, permissions }).stdout, `${top}/keelson-tool\n`);
  });
});

describe("a relative folder on PATH", () => {
  it("starts from the child's directory, in its turn", async () => {
    using dir = programs("bin/keelson-tool", "first/keelson-tool", "keelson-tool");
    const found = (PATH) => text(cmd`keelson-tool`.with({ env: { PATH }, cwd: dir.path }));
    assertEquals(await found("bin"), "bin/keelson-tool");
    assertEquals(await found(`/nowhere:gone:./bin:${dir.file("first")}`), "bin/keelson-tool");
    assertEquals(await found(`${dir.file("first")}:bin`), "first/keelson-tool");
    assertEquals(await found("."), "keelson-tool");
    const fromHere = { env: { PATH: "bin" }, cwd: relative(process.cwd(), dir.path) };
    assertEquals(await text(cmd`keelson-tool`, fromHere), "bin/keelson-tool");
    await failure(found("gone"), "SpawnFailed", "not found on PATH");
    assertEquals(
      await text(cmd`printenv PATH`, { env: { PATH: "bin:/usr/bin" }, cwd: dir.path }),
      "bin:/usr/bin",
    );
  });

  itOnDeno("works under a grant for that program alone", () => {
    using dir = programs("bin/keelson-tool");
    const options = JSON.stringify({ cwd: dir.path, env: { PATH: "/nowhere:gone:bin" } });
    const code = `console.log((await run(cmd\`keelson-tool\`, ${options})).text())`;
    const permissions = [`--allow-run=${dir.file("bin/keelson-tool")}`];
    assertEquals(runSnippet(code, { permissions }).stdout, "bin/keelson-tool\n");
  });
});

describe("a program that does not start", () => {
  it("has the cause in fields, which tell a shell's 127 from its 126", async () => {
    using dir = tempDir({ "bin/plain": "", "bin/script": "#!/nowhere/sh\n" });
    chmodSync(dir.file("bin/script"), 0o755);
    for (const PATH of [dir.file("bin"), "bin"]) {
      for (
        const [command, notFound, part] of [
          [cmd`script`, true, "the program's interpreter was not found"],
          [cmd`bin/script`, true, "interpreter"],
          [cmd`missing`, true, "not found on PATH"],
          [cmd`cd a`, true, "not found on PATH"],
          [cmd`bin/plain`, false, "permission"],
          [cmd`script`.with({ cwd: dir.file("gone") }), false, "working directory"],
        ]
      ) {
        const running = run(command, { cwd: dir.path, env: { PATH } });
        const error = await failure(running, "SpawnFailed", part);
        assertEquals(error.notFound, notFound, error.message);
        assertStringIncludes(error.reason, part);
        assert(!/Command|;/.test(error.reason), error.reason);
      }
    }
  });

  itOnDeno("names a missing interpreter with no permission to read", () => {
    using dir = tempDir({ script: "#!/nowhere/sh\n" });
    chmodSync(dir.file("script"), 0o755);
    const options = JSON.stringify({ env: { PATH: dir.path } });
    const code = `await run(cmd\`script\`, ${options}).catch((error) => console.log(error.reason))`;
    assertStringIncludes(runSnippet(code, { permissions: ["--allow-run"] }).stdout, "interpreter");
  });
});

describe("a runner's env", () => {
  it("lies under a call's, and both under the command's", async () => {
    const runner = new CommandRunner({ env: { A: 1, B: 1, C: 1, D: 1, HOME: undefined } });
    const command = sh("echo $A $B $C ${D-gone} ${HOME-gone}", { env: { C: 3 } });
    const output = await runner.run(command, { env: { B: 2, C: 2, D: undefined } });
    assertEquals(output.text(), "1 2 3 gone gone");
    const bare = await runner.run(cmd`env`.with({ clearEnv: true }));
    assertEquals(bare.lines().sort(), ["A=1", "B=1", "C=1", "D=1"]);
  });

  it("is masked like a command's own", async () => {
    const runner = new CommandRunner({ env: { NPM_TOKEN: "Zq7wK2mVx9", A: new Secret("4821") } });
    const running = runner.run(sh('echo "$NPM_TOKEN $A" >&2; exit 1'));
    await failure(running, "UnexpectedExit", "stderr: <redacted> <redacted>");
  });
});

describe("a grant that hides variables", () => {
  itOnDeno("is named, and the child does not start with a part of them", () => {
    for (
      const [options, grants, part] of [
        ["{ env: { GONE: undefined } }", ["--allow-env=APP_*", "--deny-env=X"], "without a list"],
        ["{ env: { GONE: undefined } }", ["--deny-env=X"], "without a list"],
        ["{ localBin: true }", [], "--allow-env=PATH"],
      ]
    ) {
      const code = `await run(cmd\`env\`, ${options}).catch((error) => console.log(error.message))`;
      assertStringIncludes(
        runSnippet(code, { permissions: ["--allow-run", ...grants] }).stdout,
        part,
      );
    }
  });
});
