// Summarises a git repository. It needs no permission but to run git:
//
//   deno run --allow-run=git examples/git_summary.ts [directory]
import process from "node:process";
import { cmd, type Command, CommandError, CommandRunner } from "@keelson/kit/command";

const git = new CommandRunner({ cwd: process.argv[2] ?? ".", timeout: "1m" });
const { $ } = git;

/** Counts equal lines. They are read as they come, so a long history is never held in memory. */
async function tally(command: Command): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  await using child = git.start(command);
  // Old commits can hold names in any encoding.
  for await (const line of child.lines("stdout", { lossy: true })) {
    if (line !== "") counts.set(line, (counts.get(line) ?? 0) + 1);
  }
  return counts;
}

function printTop(title: string, counts: Map<string, number>): void {
  console.log(`\n${title}`);
  for (const [name, count] of [...counts].sort((a, b) => b[1] - a[1]).slice(0, 5)) {
    console.log(`${String(count).padStart(6)}  ${name}`);
  }
}

async function summarise(): Promise<void> {
  const branch = await $`git branch --show-current`.text();
  const status = await $`git status --porcelain`;
  console.log(`Branch: ${branch || "none, HEAD is detached"}`);
  console.log(`Uncommitted changes: ${status.stdoutLossyText().split("\n").length - 1}`);

  // Exit code 1 is an answer here: there is no commit yet.
  const head = await $({ successCodes: [0, 1] })`git rev-parse --quiet --verify HEAD`;
  if (head.exitCode === 1) return console.log("Commits: 0");

  const commit = head.text();
  const [authors, files] = await Promise.all([
    tally(cmd`git log --format=%aN ${commit}`),
    tally(cmd`git -c core.quotePath=false log --format= --name-only ${commit}`),
  ]);
  console.log(`Commits: ${await $`git rev-list --count ${commit}`.text()}`);
  printTop("Most commits", authors);
  printTop("Most often changed", files);
}

try {
  await summarise();
} catch (error) {
  if (!(error instanceof CommandError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
