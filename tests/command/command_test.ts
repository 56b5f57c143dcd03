import { chmodSync, mkdirSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { cmd, Command, run, Secret } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import { sh } from "./support.ts";

const text = async (command, options) => (await run(command, options)).stdout;

async function withVariable(name, value, action) {
  const before = process.env[name];
  process.env[name] = value;
  try {
    await action();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

describe("Command", () => {
  it("hands any text to the child as the same arguments", async () => {
    const tricky = fc.constantFrom(
      "",
      " ",
      "$HOME",
      "`id`",
      "a;b",
      "*",
      "'",
      '"',
      "\\",
      "\n",
      "-n",
    );
    const arg = fc.oneof(tricky, fc.string({ unit: "grapheme" }).filter((s) => !s.includes("\0")));
    const property = fc.asyncProperty(fc.array(arg, { minLength: 1 }), async (args) => {
      assertEquals((await text(cmd`printf %s\\0 ${args}`)).split("\0").slice(0, -1), args);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("turns numbers, URLs and secrets into text", async () => {
    const args = [1.5, 2n ** 64n, new URL("a:b"), new Secret("s"), new Secret(42)];
    const command = new Command("echo", { args });
    assertEquals(await text(command), "1.5 18446744073709551616 a:b s 42\n");
    assertEquals(await text(sh('echo "$A"', { env: { A: new Secret("b") } })), "b\n");
  });

  it("does not change with what it was made from", async () => {
    const options = { args: ["-"], env: { A: "1" }, stdin: { bytes: Uint8Array.of(97) } };
    const command = new Command("cat", options);
    options.args.push("missing");
    options.env.A = "2";
    options.stdin.bytes[0] = 98;
    assertEquals([command.args, command.env, await text(command)], [["-"], { A: "1" }, "a"]);
    assertThrows(() => command.args.push("x"), TypeError);
    assertThrows(() => command.env.B = "x", TypeError);
    assertThrows(() => command.program = "x", TypeError);
  });

  it("with() replaces options, merges env and leaves the original", () => {
    const first = new Command("a", { args: ["1"], cwd: "x", env: { A: "1", B: "2" } });
    const second = first.with({ args: ["2"], env: { B: undefined, C: 3 }, clearEnv: true });
    assertEquals([second.args, second.cwd, second.clearEnv], [["2"], "x", true]);
    assertEquals(second.env, { A: "1", B: undefined, C: "3" });
    assertEquals([first.args, first.env, first.clearEnv], [["1"], { A: "1", B: "2" }, false]);
  });

  it("refuses what it cannot pass on exactly", () => {
    for (
      const [options, part] of [
        [{ args: "-l" }, '"args": expected an array'],
        [["-l"], "expected an object"],
        [{ args: ["a", undefined] }, '"args[1]"'],
        [{ args: [{}] }, "got an object"],
        [{ args: [NaN] }, "finite number"],
        [{ args: [new Secret({})] }, "got an object"],
        [{ env: { "A=B": "1" } }, 'holds "="'],
        [{ env: { A: null } }, '"env.A"'],
        [{ env: new Map() }, '"env"'],
        [{ cwd: "" }, '"cwd"'],
        [{ stdin: "hello" }, '"stdin"'],
        [{ stdin: { text: "a", file: "b" } }, '"stdin"'],
        [{ stdin: { bytes: "a" } }, "Uint8Array"],
        [{ stdin: { stream: [] } }, "ReadableStream"],
        [{ timeout: 5 }, 'Cannot use "timeout"'],
      ]
    ) assertThrows(() => new Command("a", options), TypeError, part);
    assertThrows(() => new Command(""), TypeError, "the program");
  });

  it("runs in its own directory, else in the runner's", async () => {
    using dir = tempDir();
    mkdirSync(dir.file("own"));
    const pwd = cmd`pwd -P`;
    assertEquals(await text(pwd, { cwd: dir.path }), `${dir.path}\n`);
    const own = pwd.with({ cwd: pathToFileURL(dir.file("own")) });
    assertEquals(await text(own, { cwd: dir.path }), `${dir.file("own")}\n`);
  });

  it("inherits, sets, removes and clears variables", () =>
    withVariable("KEELSON_OUTER", "outer", async () => {
      const show = sh('echo "${KEELSON_OUTER-unset} ${OWN-unset} ${PATH:+path}"');
      assertEquals(await text(show), "outer unset path\n");
      assertEquals(await text(show.with({ env: { OWN: "" } })), "outer  path\n");
      const env = { KEELSON_OUTER: undefined, OWN: 1 };
      assertEquals(await text(show.with({ env })), "unset 1 path\n");
      assertEquals(await text(new Command("env", { env, clearEnv: true })), "OWN=1\n");
    }));

  it("finds the program on the child's PATH, else on the parent's, or from cwd", async () => {
    using dir = tempDir({ "keelson-tool": "#!/bin/sh\necho found" });
    chmodSync(dir.file("keelson-tool"), 0o755);
    const tool = cmd`keelson-tool`;
    assertEquals(await text(tool.with({ env: { PATH: dir.path } })), "found\n");
    assertEquals(await text(cmd`./keelson-tool`, { cwd: dir.path }), "found\n");
    await withVariable("PATH", `${dir.path}:${process.env.PATH}`, async () => {
      assertEquals(await text(tool.with({ clearEnv: true })), "found\n");
    });
  });
});

describe("Command.shell()", () => {
  it("runs a script, whatever PATH is", async () => {
    assertEquals(await text(sh("printf hello | tr a-z A-Z")), "HELLO");
    assertEquals(await text(sh("echo ok").with({ env: { PATH: "/nowhere" } })), "ok\n");
  });

  it("gives args to the script as data", async () => {
    const command = sh('printf "%s|%s" "$1" "$2"', { args: ["$(id)", "a b"] });
    assertEquals(await text(command), "$(id)|a b");
    assertThrows(() => command.with({ args: ["-c", "id"] }), TypeError, "hold the script");
  });
});

describe("cmd", () => {
  const argv = (command) => [command.program, ...command.args];

  it("splits literal text at white space, and never a value", () => {
    const command = cmd`
      git   log ${"a b"} ${""} -n${3}
      --format=${"%h %s"}.${"'"} ${["x y", 1]} ${[]} end`;
    assertEquals(argv(command), [
      "git",
      "log",
      "a b",
      "",
      "-n3",
      "--format=%h %s.'",
      "x y",
      "1",
      "end",
    ]);
    assertEquals(argv(cmd`${["a b", "c"]} d`), ["a b", "c", "d"]);
  });

  it("keeps quoted literal text together", () => {
    assertEquals(cmd`a "b c" 'd "e"' "" f"g ${"h"}"`.args, ["b c", 'd "e"', "", "fg h"]);
  });

  it("gives shell syntax in single quotes no meaning", async () => {
    assertEquals(await text(cmd`echo '$HOME' '*' '|' cat '>' 'x;' '~'`), "$HOME * | cat > x; ~\n");
  });

  it("keeps an argument secret if a piece of it is", async () => {
    const command = cmd`echo --pin=${new Secret("4821")}!`;
    assert(command.args[0] instanceof Secret);
    assertEquals(String(command.with({})), '["echo", "--pin=<redacted>!"]');
    assertEquals(await text(command), "--pin=4821!\n");
  });

  it("refuses a template with no clear meaning", () => {
    assertThrows(() => cmd`rm ${undefined}`, TypeError, "value 1 of the template");
    assertThrows(() => cmd`rm ${"a"} ${false}`, TypeError, "value 2 of the template");
    assertThrows(() => cmd`rm ${Promise.resolve("a")}`, TypeError, "a Promise");
    assertThrows(() => cmd`rm ${[["a"]]}`, TypeError, "got a list");
    assertThrows(() => cmd`rm dir/${["a"]}`, TypeError, "stand alone");
    assertThrows(() => cmd`rm ${["a"]}.txt`, TypeError, "stand alone");
    assertThrows(() => cmd`rm ${["a"]}${"b"}`, TypeError, "stand alone");
    assertThrows(() => cmd`echo it's`, TypeError, "never closed");
    assertThrows(() => cmd`dir C:\users`, TypeError, "invalid escape");
    assertThrows(() => cmd` `, TypeError, "begin with a program");
    assertThrows(() => cmd("git status"), TypeError, "template tag");
  });
});
