// The options `stdin` and `stdio` of a run.
import { existsSync } from "node:fs";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { $, cmd, CommandRunner, run, Secret, start } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import { failure, runSnippet, sh, snippet } from "./support.ts";
import { itOnTerminal, onTerminal } from "./terminal.ts";

/** What `code` prints, when its own stdin holds "typed". */
function printed(code) {
  const { status, stdout, stderr } = runSnippet(code, { input: "typed\n" });
  assertEquals(status, 0, stderr);
  return { stdout, stderr };
}

describe("the stdin of a run", () => {
  it("takes each form that a command does", async () => {
    using dir = tempDir({ file: "a" });
    const inputs = [
      { text: "a" },
      { bytes: Uint8Array.of(97) },
      { file: dir.file("file") },
      { stream: new Blob(["a"]).stream() },
    ];
    for (const stdin of inputs) assertEquals(await $(cmd`cat`, { stdin }).text(), "a");

    await using child = start(cmd`cat`, { stdin: "pipe" });
    await child.write("a");
    await child.closeStdin();
    assertEquals((await child.wait()).text(), "a");
    await assertRejects(() => run(cmd`cat`, { stdin: "pipe" }), TypeError, "only start()");
    await assertRejects(() => run(cmd`cat`, { stdin: "a" }), TypeError, '"stdin"');
  });

  it("serves the first stage of a pipeline", async () => {
    const pipeline = cmd`sort`.pipe(cmd`tr a-z A-Z`);
    assertEquals(await $(pipeline, { stdin: { text: "b\na\n" } }).lines(), ["A", "B"]);
  });

  it('gives way to a command\'s own, also if that is "null" or the command is a copy', async () => {
    const options = { stdin: { text: "run" }, env: { A: 1 } };
    const textOf = (command) => $(command.with({ cwd: "/" }), options).text();
    assertEquals(await textOf(cmd`cat`.with({ stdin: { text: "own" } })), "own");
    assertEquals(await textOf(cmd`cat`.with({ stdin: "null" })), "");
    assertEquals(await textOf(sh("cat", { stdin: undefined })), "run");
    assertEquals(cmd`cat`.stdin, "null");
  });

  it("is masked in an error if it is a secret", async () => {
    const stdin = { text: new Secret("Zq7wK2") };
    await failure(run(sh("cat >&2; exit 1"), { stdin }), "UnexpectedExit", "stderr: <redacted>");
  });

  it("is a runner's, unless the call has one", () => {
    const { stdout } = printed(`
      const { $ } = new CommandRunner({ stdin: "inherit" });
      console.log(JSON.stringify([
        await $(cmd\`cat\`, { stdin: "null" }).text(),
        await $(cmd\`cat\`, { stdin: { text: "given" } }).text(),
        await $\`cat\`.text(),
      ]));`);
    assertEquals(JSON.parse(stdout), ["", "given", "typed"]);
  });

  it('is only "inherit" or "null" for a runner', () => {
    for (const stdin of ["pipe", { text: "Zq7wK2" }, { file: "a" }]) {
      const { message } = assertThrows(() => new CommandRunner({ stdin }), TypeError, "or a call");
      assert(!message.includes("Zq7wK2"), message);
    }
  });
});

describe('stdio: "inherit"', () => {
  const ALL = 'sh("cat; echo out; echo err >&2")';

  it("sets all three streams", () => {
    assertEquals(printed(`await run(${ALL}, { stdio: "inherit" })`), {
      stdout: "typed\nout\n",
      stderr: "err\n",
    });
  });

  it("gives way to a stream's own option, in any order, and to a call's", () => {
    const code = `
      await run(${ALL}, { stdin: "null", stdio: "inherit", stderr: "null" });
      await new CommandRunner({ stdio: "inherit" }).run(${ALL}, { stdout: "null" });`;
    assertEquals(printed(code), { stdout: "out\n", stderr: "err\n" });
  });

  it("of a call wins over a runner's streams", () => {
    const code = `await new CommandRunner({ stdout: "null" }).run(${ALL}, { stdio: "inherit" })`;
    assertEquals(printed(code).stdout, "typed\nout\n");
  });

  it("leaves stdout to a shortcut", () => {
    const code = `
      const { $: shown } = new CommandRunner({ stdio: "inherit" });
      console.log(JSON.stringify([
        await $(${ALL}, { stdio: "inherit" }).lines(),
        await shown\`echo a\`.text(),
        await shown(cmd\`echo 1\`, { stdio: "inherit" }).json(),
      ]));`;
    assertEquals(printed(code), { stdout: '[["typed","out"],"a",1]\n', stderr: "err\n" });
  });

  it("is the only value", async () => {
    for (const stdio of ["pipe", "null", ["inherit", "pipe", "pipe"]]) {
      await assertRejects(() => $(cmd`true`, { stdio }), TypeError, 'expected "inherit"');
    }
  });

  itOnTerminal("lets a child ask a question, and wait for the answer", async () => {
    using dir = tempDir({ "keep.txt": "", "notes.txt": "" });
    await using terminal = onTerminal(
      snippet(`
        const { $ } = new CommandRunner({ stdio: "inherit", cleanup: true });
        await $\`rm -i keep.txt\`;
        await $\`rm -i notes.txt\`;`),
      { cwd: dir.path },
    );
    await terminal.answer("keep.txt", "n\n");
    await terminal.answer("notes.txt", "y\n");
    assertEquals((await terminal.end()).code, 0);
    assertEquals(["keep.txt", "notes.txt"].map(dir.file).map(existsSync), [true, false]);
  });
});
