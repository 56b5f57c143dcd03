// What a program pays once: its imports and its first load or run, in a new process.
import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { PINNED_NODES } from "../npm/checks/nodes.mjs";
import { scriptArgv } from "../tests/support/runtime.ts";
import { flat, mapped } from "./cold/names.mjs";
import { report } from "./measure.ts";
import { makeProject } from "./project.ts";
import { WRITERS } from "./settings.ts";

const ROUNDS = 41;
/** The peers of each task, by the names of their programs. Arguments choose among the tasks. */
const PEERS: Record<string, Record<string, string>> = {
  env: { envalid: "dotenv with envalid", t3: "dotenv with t3-env and Zod" },
  yaml: { convict: "convict with js-yaml" },
  command: { tinyexec: "tinyexec" },
};

const project = makeProject();
cpSync(fileURLToPath(new URL("./cold", import.meta.url)), project, { recursive: true });
Deno.writeTextFileSync(`${project}/app.yaml`, WRITERS.yaml(mapped((value: unknown) => value)));
const lines = Object.entries(flat(String)).map((pair) => `${pair.join("=")}\n`);
Deno.writeTextFileSync(`${project}/.env`, lines.join(""));

const installed =
  (...runtime: string[]) => (name: string) => [...runtime, `${project}/${name}.mjs`];
const onDeno = installed(Deno.execPath(), "run", "--allow-all", "--node-modules-dir=manual");
const hasStd = !import.meta.resolve("@std/yaml").includes("/npm/adapters/");
const onNode24 = installed(PINNED_NODES["Node 24"]);
const ownNode = new TextDecoder().decode(
  new Deno.Command("node", { args: ["--version"] }).outputSync().stdout,
).match(/\d+/)![0];

interface Runtime {
  argvOf(name: string): string[];
  env?: Record<string, string>;
}

const RUNTIMES: Record<string, Runtime> = {
  [`Node ${ownNode} from PATH, the npm package`]: { argvOf: installed("node") },
  "Node 24, the npm package": { argvOf: onNode24 },
  // The peer gets the cache too. The first round fills it, and a median passes over that one.
  "Node 24 with NODE_COMPILE_CACHE, the npm package": {
    argvOf: onNode24,
    env: { NODE_COMPILE_CACHE: `${project}/compiled` },
  },
  "Deno, the npm package": { argvOf: onDeno },
  [`Deno, the source with the ${hasStd ? "@std" : "npm"} parsers`]: {
    argvOf: (name) =>
      name.endsWith("keelson")
        ? scriptArgv(new URL(`./cold/${name}.mjs`, import.meta.url))
        : onDeno(name),
  },
};

/** The time that the program tells, and that of its whole process. */
function timesOf(runtime: Runtime, name: string): [number, number] {
  const [program, ...args] = runtime.argvOf(name);
  const env = { APP_DB_POOL_SIZE: "9", APP_SERVER_HOST: "shop.example", ...runtime.env };
  const start = performance.now();
  const { success, stdout } = new Deno.Command(program!, {
    args: [...args, project],
    cwd: project,
    env,
    stderr: "inherit",
  }).outputSync();
  if (!success) throw new Error(`Cannot run ${args.at(-1)}`);
  return [Number(new TextDecoder().decode(stdout)), performance.now() - start];
}

function compare(task: string, title: string, runtime: Runtime): void {
  const names = [...Object.keys(PEERS[task]!), "keelson"];
  const rounds = Array.from(
    { length: ROUNDS },
    () => names.map((name) => timesOf(runtime, `${task}_${name}`)),
  );
  const median = (name: string, which: 0 | 1): number =>
    rounds.map((row) => row[names.indexOf(name)]![which]).sort((a, b) => a - b)[ROUNDS >> 1]!;
  for (const [name, peer] of Object.entries(PEERS[task]!)) {
    report(`Cold ${task}: ${title}`, { [peer]: median(name, 0), Keelson: median("keelson", 0) });
    const whole = (median("keelson", 1) / median(name, 1)).toFixed(2);
    console.log(`  ${"Keelson, the whole process".padEnd(34)}${whole.padStart(8)}x`);
  }
}

try {
  for (const task of Deno.args.length > 0 ? Deno.args : Object.keys(PEERS)) {
    for (const [title, runtime] of Object.entries(RUNTIMES)) compare(task, title, runtime);
  }
} finally {
  Deno.removeSync(project, { recursive: true });
}
