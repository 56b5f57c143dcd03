import { chmodSync, readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, CommandRunner } from "@keelson/kit/command";
import { runScript, scriptArgv, tempDir } from "../support/runtime.ts";
import { itOnTerminal, onTerminal } from "./terminal.ts";

const SCRIPT = new URL("../../examples/release.ts", import.meta.url);
const permissions = ["--allow-run", "--allow-env=NPM_TOKEN"];
const TOKEN = "Zq7wK2mVx9";

// Stands in for npm, so that nothing is published.
const NPM = `#!/bin/sh
case $1 in
  test) [ -t 1 ] && echo "tests pass in colour" ;;
  version) git tag -a v1.1.0 "$3" && echo v1.1.0 ;;
  publish) printf 'Code: '; read -r code; echo "$code $NODE_AUTH_TOKEN" >../published ;;
esac`;

async function project() {
  const dir = tempDir({
    "bin/npm": NPM,
    "app/a": "",
    gitconfig: "[user]\nname=A\nemail=a@example",
  });
  chmodSync(dir.file("bin/npm"), 0o755);
  const env = {
    PATH: `${dir.file("bin")}:${process.env.PATH}`,
    GIT_CONFIG_GLOBAL: dir.file("gitconfig"),
    GIT_CONFIG_NOSYSTEM: "1",
    NPM_TOKEN: TOKEN,
  };
  const runner = new CommandRunner({ env, cwd: dir.file("app") });
  const git = (...args) => runner.run(cmd`git ${args}`.with({ clearEnv: true }));
  await git("init", "--bare", "../origin");
  await git("init", "--initial-branch=trunk");
  await git("add", "a");
  for (const subject of ["Begin", "Fix b", "Fix a", "Fix b"]) {
    await git("commit", "--allow-empty", "-m", subject);
    if (subject === "Begin") await git("tag", "v1.0.0");
  }
  await git("remote", "add", "origin", "../origin");
  await git("push", "--set-upstream", "origin", "trunk");
  return { ...dir, git, options: { env, cwd: dir.file("app") } };
}

describe("examples/release.ts", () => {
  itOnTerminal("tests, tags, publishes and pushes, with the terminal for npm", async () => {
    using dir = await project();
    await using terminal = onTerminal(
      scriptArgv(SCRIPT, { args: ["minor"], permissions }),
      dir.options,
    );
    await terminal.answer("Code: ", "123456\n");
    const { code, screen } = await terminal.end();
    assertEquals(code, 0, screen);
    assert(
      screen.startsWith("tests pass in colour\n") && screen.endsWith("Released v1.1.0\n"),
      screen,
    );
    assertEquals(readFileSync(dir.file("published"), "utf8"), `123456 ${TOKEN}\n`);
    const notes = await dir.git(
      "-C",
      "../origin",
      "tag",
      "--format=%(contents:body)",
      "--list",
      "v1.1.0",
    );
    assertEquals(notes.text().trim(), "Fix a\nFix b");
  });

  it("stops at changes that are not committed", async () => {
    using dir = await project();
    dir.write("app/a", "changed");
    const { status, stderr } = runScript(SCRIPT, { permissions, ...dir.options });
    assertEquals(status, 1);
    assertStringIncludes(stderr, "Commit these first:\n M a");
  });
});
