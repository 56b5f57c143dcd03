// `keelson set`, `encrypt` and `scan` as whole processes on Node, on a small input and on one a
// hundred times larger. Each starts from fresh files.
import { generateKey } from "../config/mod.ts";
import { measure, report } from "./measure.ts";
import { makeProject } from "./project.ts";

const ROUNDS = 7;
const KEELSON = "@keelson/kit/dist/npm/entries/keelson.js";
const DOTENVX = "@dotenvx/dotenvx/src/cli/dotenvx.js";
const OFFLINE = ["--no-armor", "--no-native", "--no-1password", "--no-bitwarden"];

const project = makeProject();

/** A `.env` file in which every third value is a secret. */
const settings = (count: number): string =>
  Array.from(
    { length: count },
    (_, n) => n % 3 ? `HOST_${n}=db${n}\n` : `TOKEN_${n}=${generateKey()}\n`,
  ).join("");

/** Gives a function that writes `.env`, runs a tool, and checks that `.env` then matches `wanted`. */
function tool(env: string, wanted: RegExp, script: string, ...args: string[]): () => Promise<void> {
  return async () => {
    Deno.writeTextFileSync(`${project}/.env`, env);
    const child = new Deno.Command("node", {
      args: [`${project}/node_modules/${script}`, ...args],
      cwd: project,
      // No tool may find a login of the user's.
      clearEnv: true,
      env: { PATH: Deno.env.get("PATH")!, HOME: project },
      stdin: args[0] === "set" ? "piped" : "null",
      stdout: "null",
      stderr: "null",
    }).spawn();
    if (args[0] === "set") await new Blob(["value"]).stream().pipeTo(child.stdin);
    const { success } = await child.status;
    const isRight = wanted.test(Deno.readTextFileSync(`${project}/.env`));
    if (!success || !isRight) throw new Error(`Cannot run ${script} ${args[0]}`);
  };
}

try {
  Deno.mkdirSync(`${project}/src`);
  const source = Deno.readTextFileSync(new URL("../config/reader.ts", import.meta.url));
  for (const scale of [1, 100]) {
    const env = settings(30 * scale);
    for (let n = 0; n < 20 * scale; n++) Deno.writeTextFileSync(`${project}/src/${n}.ts`, source);
    const megabytes = (20 * scale * source.length / 1e6).toFixed(1);
    const dotenvx = (...args: string[]) => tool(env, /="?encrypted:/, DOTENVX, ...args, ...OFFLINE);
    const tasks: Record<string, Record<string, () => unknown>> = {
      [`set, in a file of ${30 * scale} variables`]: {
        "dotenvx set": dotenvx("set", "NEW", "value"),
        "keelson set": tool(env, /^NEW=enc:v1:/m, KEELSON, "set", "NEW"),
      },
      [`encrypt the ${10 * scale} secrets of that file`]: {
        "dotenvx encrypt": dotenvx("encrypt", "-k", "TOKEN_*"),
        "keelson encrypt": tool(env, /^TOKEN_0=enc:v1:/m, KEELSON, "encrypt", ".env"),
      },
      [`scan ${20 * scale} files, ${megabytes} MB, for them`]: {
        "keelson check": tool(env, /./, KEELSON, "check", ".env"),
        "keelson scan": tool(env, /./, KEELSON, "scan", "src"),
      },
    };
    for (const [title, contenders] of Object.entries(tasks)) {
      // dotenvx takes 20 seconds over a thousand secrets.
      if (scale > 1) delete contenders["dotenvx encrypt"];
      report(title, await measure(contenders, { rounds: scale === 1 ? ROUNDS : 3 }));
    }
  }
} finally {
  Deno.removeSync(project, { recursive: true });
}
