// Takes the steps of a page in an empty folder, with this runtime in the place of `deno run`.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { assert, assertEquals } from "@std/assert";
import { moduleUrl, onDeno, scriptArgv, tempDir } from "../support/runtime.ts";
import { ROOT } from "./page.ts";

const CLI = new URL("../../config/cli/mod.ts", import.meta.url);
const PAGE_ADDRESS = "http://127.0.0.1:8080";
const TIMEOUT = 60_000;

/** What docs/cli.md says that each command needs on Deno, besides `-R -E`. */
const GRANTS = {
  run: ["--allow-run"],
  scan: ["--allow-run=git"],
  set: ["-W"],
  encrypt: ["-W"],
  reencrypt: ["-W"],
};
/** Lets a page commit, whatever the settings of this user's git. */
const GIT = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "test",
  GIT_COMMITTER_NAME: "test",
  EMAIL: "test@localhost",
};

const quoted = (words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
/** The manual tells a reader on Node to rename a `.ts` file so. */
const renamed = (text) => onDeno ? text : text.replace(/\.ts\b/, ".mjs");

/** A command for `sh`, with the permissions that the page grants and no others. */
function localized(command) {
  return renamed(command)
    .replace(/\bdeno run((?: -\S+)*)/, (_, flags) => {
      const permissions = flags.replaceAll("'", "").split(" ").slice(1);
      return quoted(scriptArgv(CLI, { permissions }).slice(0, -1));
    })
    .replace(/(?<=^|[ (])keelson(?= (\w+|-))/g, (_, name) => {
      const permissions = ["-R", "-E", ...GRANTS[name] ?? []];
      return quoted(scriptArgv(CLI, { permissions }));
    });
}

const readJson = (name) => JSON.parse(readFileSync(new URL(name, ROOT), "utf8"));

/** Lets an example import the tests' own packages, such as Zod. */
function installPeers(dir) {
  const { devDependencies } = readJson("package.json");
  dir.write("package.json", JSON.stringify({ type: "module", devDependencies }));
  mkdirSync(dir.file("node_modules"));
  for (const name of Object.keys(devDependencies).filter((name) => !name.startsWith("@"))) {
    symlinkSync(
      fileURLToPath(new URL(`node_modules/${name}`, ROOT)),
      dir.file(`node_modules/${name}`),
    );
  }
}

/** What Node needs to find the package. Deno finds it by its flags. */
function installKeelson(dir) {
  const folder = "node_modules/@keelson/kit";
  const exports = {};
  for (const [subpath, source] of Object.entries(readJson("deno.json").exports)) {
    const url = moduleUrl(new URL(`../../${source}`, import.meta.url));
    exports[subpath] = `${subpath}/mod.js`;
    dir.write(`${folder}/${exports[subpath]}`, `export * from ${JSON.stringify(url)};`);
  }
  dir.write(`${folder}/package.json`, JSON.stringify({ type: "module", exports }));
}

/** Starts a server on any free port, and gives what it has printed once it listens or has ended. */
async function serve(command, { cwd, env }) {
  const child = spawn("sh", ["-c", `exec env ${command} 2>&1`], {
    cwd,
    env: { ...env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
    timeout: TIMEOUT,
  });
  const closed = once(child, "close");
  let printed = "";
  const listening = new Promise((resolve) => {
    child.stdout.setEncoding("utf8").on("data", (text) => {
      printed += text;
      if (/^Listening.*\n/m.test(printed)) resolve();
    });
  });
  await Promise.race([listening, closed]);
  return {
    printed,
    address: /http:\/\/127\.0\.0\.1:\d+/.exec(printed)?.[0],
    async stop() {
      child.kill();
      await closed;
    },
  };
}

/** What a page's `curl` would print. It asks the server that the page has started, and no other. */
async function curl(command, server) {
  const [, name, value, url] = /^curl (?:-H '(.+): (.+)' )?(\S+)$/.exec(command);
  assertEquals(url, PAGE_ADDRESS);
  const response = await fetch(server.address, {
    headers: name ? { [name]: value } : {},
    signal: AbortSignal.timeout(TIMEOUT),
  });
  return await response.text();
}

/** Gives a report for each command that does not print, or exit with, what the page says. */
export async function follow(steps) {
  using dir = tempDir();
  installPeers(dir);
  if (!onDeno) installKeelson(dir);
  const inherited = Object.entries(process.env).filter(([name]) =>
    !/^(APP_|GIT_|PORT$|DATABASE_URL$|NODE_ENV$|KEELSON_KEY$|FORCE_COLOR$)/.test(name)
  );
  const options = {
    cwd: dir.path,
    env: { ...Object.fromEntries(inherited), ...GIT, NO_COLOR: "1" },
  };
  let server;

  async function run({ command, prints }) {
    if (command.startsWith("curl ")) return { stdout: await curl(command, server), status: 0 };
    if (prints.includes(`Listening on ${PAGE_ADDRESS}`)) {
      await server?.stop();
      server = await serve(localized(command), options);
      assert(server.address, server.printed);
      return { stdout: server.printed.replace(server.address, PAGE_ADDRESS), status: 0 };
    }
    return spawnSync("sh", ["-c", `exec 2>&1; ${localized(command)}`], {
      ...options,
      encoding: "utf8",
      timeout: TIMEOUT,
    });
  }

  const faults = [];
  try {
    for (const step of steps) {
      if (step.file) dir.write(renamed(step.file), step.text);
      else if (onDeno || !step.needsDeno) {
        const { stdout, status } = await run(step);
        if (stdout === step.prints && status === step.code) continue;
        faults.push(
          `${step.place} \`${step.command}\` exited with ${status}, and printed:\n${stdout}` +
            `The page has ${step.code}, and:\n${step.prints}`,
        );
      }
    }
  } finally {
    await server?.stop();
  }
  return faults;
}
