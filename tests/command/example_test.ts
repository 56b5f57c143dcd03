import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, run } from "@keelson/kit/command";
import { runScript, tempDir } from "../support/runtime.ts";

const SCRIPT = new URL("../../examples/git_summary.ts", import.meta.url);
const env = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1", LC_ALL: "C" };
const summary = (dir) =>
  runScript(SCRIPT, { args: [dir.path], permissions: ["--allow-run=git"], env });

describe("examples/git_summary.ts", () => {
  it("summarises a repository, from before its first commit", async () => {
    using dir = tempDir();

    const git = (...args) => run(cmd`git ${args}`.with({ cwd: dir.path, env, clearEnv: true }));
    await git("init", "--initial-branch=trunk");
    assertEquals(summary(dir).stdout, "Branch: trunk\nUncommitted changes: 0\nCommits: 0\n");

    for (const [index, [author, file]] of [["A", "é b"], ["B", "é b"], ["B", "c"]].entries()) {
      dir.write(file, String(index));
      await git("add", file);
      await git("-c", `user.name=Author ${author}`, "-c", "user.email=", "commit", "-m", "Change");
    }
    dir.write("new", "");
    const { status, stdout } = summary(dir);
    assertEquals([status, ...stdout.split("\n")], [
      0,
      "Branch: trunk",
      "Uncommitted changes: 1",
      "Commits: 3",
      "",
      "Most commits",
      "     2  Author B",
      "     1  Author A",
      "",
      "Most often changed",
      "     2  é b",
      "     1  c",
      "",
    ]);
  });

  it("passes on what git says of a directory that is no repository", () => {
    using dir = tempDir();
    const { status, stderr } = summary(dir);
    assertEquals(status, 1);
    assertStringIncludes(stderr, "stderr: fatal: not a git repository");
  });
});
