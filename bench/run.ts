// `keelson run` beside its peers: the whole process, from the command's start to the program's end.
import { PINNED_NODES } from "../npm/checks/nodes.mjs";
import { flat } from "./cold/names.mjs";
import { measure, report } from "./measure.ts";
import { makeProject } from "./project.ts";

const project = makeProject();
const write = (name: string, text: string) => Deno.writeTextFileSync(`${project}/${name}`, text);

const KEELSON = "@keelson/kit/dist/npm/entries/keelson.js";
const OFFLINE = ["--no-armor", "--no-native", "--no-1password", "--no-bitwarden"];
/** The program is a tiny one, so that the time is the tool's. */
const PROGRAM = ["--", "printenv", "URL"];
const URL_LINES = "HOST=db\nURL=postgres://${HOST}/shop\n";

/** Runs a tool on Node 24. `proof` in its output shows that it worked. */
const tool = ([script, ...args]: string[], proof = "postgres://db/shop") => (): void => {
  const { success, stdout } = new Deno.Command(PINNED_NODES["Node 24"], {
    args: [`${project}/node_modules/${script}`, ...args],
    cwd: project,
    // No tool may find a login of the user's, or a cache from before this run.
    clearEnv: true,
    env: { PATH: Deno.env.get("PATH")!, HOME: project, TMPDIR: project },
    stderr: "inherit",
  }).outputSync();
  if (!success || !new TextDecoder().decode(stdout).includes(proof)) {
    throw new Error(`Cannot run ${script}`);
  }
};
const keelsonRun = tool([KEELSON, "run", ...PROGRAM]);

async function besidePeers(): Promise<void> {
  const lines = Object.entries(flat(String)).map((pair) => `${pair.join("=")}\n`);
  write(".env", lines.join("") + URL_LINES);
  const dotenvx = ["@dotenvx/dotenvx/src/cli/dotenvx.js", "run", "--quiet", ...OFFLINE, ...PROGRAM];
  const times = await measure(
    {
      "dotenvx run": tool(dotenvx),
      "dotenv-cli": tool(["dotenv-cli/cli.js", ...PROGRAM]),
      "keelson run": keelsonRun,
    },
    { rounds: 41 },
  );
  for (const peer of ["dotenvx run", "dotenv-cli"]) {
    report(`A program with a .env file of ${lines.length + 2} variables, on Node 24`, {
      [peer]: times[peer]!,
      "keelson run": times["keelson run"]!,
    });
  }
}

/** Of every four fields, one is a port, one a secret, one has a reference, and one its default. */
async function withSchema(count: number): Promise<void> {
  const kinds = [
    ["t.port", "80"],
    ["t.secret(t.string)", "k7Qp2mXw9ZrT4vLs"],
    ["t.url", "https://${HOST}/a"],
    ["t.int.default(4)"],
  ];
  const fields = Array.from({ length: count }, (_, at) => [`PART${at}_VALUE`, ...kinds[at % 4]!]);
  const lines = fields.flatMap(([name, , text]) => text ? `${name}=${text}\n` : []);
  write(".env", URL_LINES + lines.join(""));
  const schema = fields.map(([name, type]) => `${name}: ${type}`);
  write(
    "keelson.config.js",
    `import { t } from "@keelson/kit/env";\nexport default { ${schema} };`,
  );
  const times = await measure({
    "keelson check": tool([KEELSON, "check"], "OK"),
    "keelson run": keelsonRun,
    "keelson export": tool([KEELSON, "export"]),
    "keelson example": tool([KEELSON, "example"], "PART0_VALUE="),
  }, { rounds: 9 });
  report(`A schema of ${count} variables, on Node 24`, times);
}

try {
  await besidePeers();
  for (const count of [30, 3000]) await withSchema(count);
} finally {
  Deno.removeSync(project, { recursive: true });
}
