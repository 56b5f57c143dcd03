// `keelson run` beside its peers: the whole process, from the command's start to the program's end.
import { flat } from "./cold/names.mjs";
import { measure, report } from "./measure.ts";
import { makeProject } from "./project.ts";

const ROUNDS = 41;

const project = makeProject();
const lines = Object.entries(flat(String)).map((pair) => `${pair.join("=")}\n`);
Deno.writeTextFileSync(
  `${project}/.env`,
  lines.join("") + "HOST=db\nURL=postgres://${HOST}/shop\n",
);

const OFFLINE = ["--no-armor", "--no-native", "--no-1password", "--no-bitwarden"];
const TOOLS = {
  "dotenvx run": ["@dotenvx/dotenvx/src/cli/dotenvx.js", "run", "--quiet", ...OFFLINE],
  "dotenv-cli": ["dotenv-cli/cli.js"],
  "keelson run": ["@keelson/kit/dist/npm/entries/keelson.js", "run", ".env"],
};

/** The program is a tiny one, so that the time is the tool's. Its output shows that the tool worked. */
function runWith([script, ...args]: string[]): void {
  const { success, stdout } = new Deno.Command("node", {
    args: [`${project}/node_modules/${script}`, ...args, "--", "printenv", "URL"],
    cwd: project,
    // No tool may find a login of the user's.
    clearEnv: true,
    env: { PATH: Deno.env.get("PATH")!, HOME: project },
    stderr: "inherit",
  }).outputSync();
  const isRight = new TextDecoder().decode(stdout) === "postgres://db/shop\n";
  if (!success || !isRight) throw new Error(`Cannot run ${script}`);
}

try {
  const contenders = Object.entries(TOOLS).map(([name, argv]) => [name, () => runWith(argv)]);
  const times = await measure(Object.fromEntries(contenders), { rounds: ROUNDS });
  for (const peer of ["dotenvx run", "dotenv-cli"]) {
    report(`A program with a .env file of ${lines.length + 2} variables, on Node`, {
      [peer]: times[peer]!,
      "keelson run": times["keelson run"]!,
    });
  }
} finally {
  Deno.removeSync(project, { recursive: true });
}
