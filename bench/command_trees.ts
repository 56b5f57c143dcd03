// How long it takes to end many trees at once, and how long the event loop stalls meanwhile.
import process from "node:process";
import { Command, type RunOptions, start } from "@keelson/kit/command";

const TREES = 40;
const ROUNDS = 5;
const TREE = Command.shell("sleep 60 & echo ready; wait");

/** Starts the trees, and gives the function that ends them and waits for that. */
type Contender = () => Promise<() => Promise<unknown>>;

const keelson = (options: RunOptions): Contender => async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const trees = Array.from({ length: TREES }, () => start(TREE, { ...options, signal }));
  await Promise.all(trees.map(async (tree) => {
    for await (const _ of tree.lines()) break;
  }));
  return () => {
    controller.abort();
    return Promise.allSettled(trees.map((tree) => tree.wait()));
  };
};

/** It waits for the children alone, and never checks that their descendants are gone. */
const raw: Contender = async () => {
  const options = { args: TREE.args.map(String), stdout: "piped", detached: true } as const;
  const children = Array.from({ length: TREES }, () => new Deno.Command("sh", options).spawn());
  await Promise.all(children.map(async ({ stdout }) => {
    for await (const _ of stdout) break;
  }));
  return () => {
    for (const { pid } of children) process.kill(-pid, "SIGTERM");
    return Promise.all(children.map(({ status }) => status));
  };
};

async function sample(contender: Contender): Promise<{ ms: number; stall: number }> {
  const end = await contender();
  const began = performance.now();
  let lastTurn = began;
  let stall = 0;
  const noteTurn = () => {
    stall = Math.max(stall, performance.now() - lastTurn);
    lastTurn = performance.now();
  };
  const timer = setInterval(noteTurn, 1);
  await end();
  noteTurn();
  clearInterval(timer);
  return { ms: performance.now() - began, stall };
}

export async function endTrees(): Promise<void> {
  const contenders = {
    "a raw kill of each group": raw,
    "keelson, captured": keelson({}),
    "keelson, inherited": keelson({ stderr: "inherit" }),
    "keelson, inherited with cleanup": keelson({ stderr: "inherit", cleanup: true }),
  };
  console.log(`\nEnding ${TREES} trees at once: median time, and the longest stall of any round`);
  for (const [name, contender] of Object.entries(contenders)) {
    const samples = [];
    for (let round = 0; round < ROUNDS; round++) samples.push(await sample(contender));
    const median = samples.map(({ ms }) => ms).sort((a, b) => a - b)[ROUNDS >> 1]!;
    const stall = Math.max(...samples.map(({ stall }) => stall));
    const columns = [median, stall].map((ms) => `${ms.toFixed(0)} ms`.padStart(10));
    console.log(`  ${name.padEnd(34)}${columns.join("")}`);
  }
}

if (import.meta.main) await endTrees();
