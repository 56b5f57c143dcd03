// What a program pays once: its imports and its first load or run, in a new process.
import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { scriptArgv } from "../tests/support/runtime.ts";
import { flat, mapped } from "./cold/names.mjs";
import { report } from "./measure.ts";
import { WRITERS } from "./settings.ts";

const ROUNDS = 41;
const PEERS = { yaml: "convict with js-yaml", env: "dotenv with envalid", command: "tinyexec" };
const local = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

// The npm package stands in a project beside its peers, as it does for a user.
const project = Deno.makeTempDirSync();
cpSync(local("bench/cold"), project, { recursive: true });
cpSync(local("bench/node_modules"), `${project}/node_modules`, { recursive: true });
for (const name of ["js-yaml", "smol-toml", "temporal-polyfill"]) {
  cpSync(local(`node_modules/${name}`), `${project}/node_modules/${name}`, { recursive: true });
}
for (const name of ["dist", "package.json"]) {
  cpSync(local(name), `${project}/node_modules/@keelson/kit/${name}`, { recursive: true });
}
const names = [...Deno.readDirSync(`${project}/node_modules`)].map(({ name }) => name).filter((
  name,
) => !/^[.@]/.test(name));
const dependencies = Object.fromEntries(["@keelson/kit", ...names].map((name) => [name, "*"]));
Deno.writeTextFileSync(`${project}/package.json`, JSON.stringify({ type: "module", dependencies }));
Deno.writeTextFileSync(`${project}/app.yaml`, WRITERS.yaml(mapped((value: unknown) => value)));
const lines = Object.entries(flat(String)).map((pair) => `${pair.join("=")}\n`);
Deno.writeTextFileSync(`${project}/.env`, lines.join(""));

const installed =
  (...runtime: string[]) => (name: string) => [...runtime, `${project}/${name}.mjs`];
const onDeno = installed(Deno.execPath(), "run", "--allow-all", "--node-modules-dir=manual");
const hasStd = !import.meta.resolve("@std/yaml").includes("/npm/adapters/");
const RUNTIMES = {
  "Node, the npm package": installed("node"),
  "Deno, the npm package": onDeno,
  [`Deno, the source with the ${hasStd ? "@std" : "npm"} parsers`]: (name: string) =>
    name.endsWith("peer")
      ? onDeno(name)
      : scriptArgv(new URL(`./cold/${name}.mjs`, import.meta.url)),
};

/** The time that the program tells, and that of its whole process. */
function timesOf([program, ...args]: string[]): [number, number] {
  const env = { APP_DB_POOL_SIZE: "9", APP_SERVER_HOST: "shop.example" };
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

try {
  for (const [runtime, argvOf] of Object.entries(RUNTIMES)) {
    for (const [task, peer] of Object.entries(PEERS)) {
      const rounds = Array.from(
        { length: ROUNDS },
        () => ["peer", "keelson"].flatMap((who) => timesOf(argvOf(`${task}_${who}`))),
      );
      const median = (column: number): number =>
        rounds.map((row) => row[column]!).sort((a, b) => a - b)[ROUNDS >> 1]!;
      report(`Cold ${task}: ${runtime}`, { [peer]: median(0), Keelson: median(2) });
      console.log(
        `  ${"Keelson, the whole process".padEnd(34)}${
          (median(3) / median(1)).toFixed(2).padStart(8)
        }x`,
      );
    }
  }
} finally {
  Deno.removeSync(project, { recursive: true });
}
