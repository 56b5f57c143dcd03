// Takes the steps of a page in an empty folder, with this runtime in the place of `deno run`.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { moduleUrl, onDeno, scriptArgv, tempDir } from "../support/runtime.ts";

const CLI = new URL("../../config/cli/mod.ts", import.meta.url);
const PAGE_ADDRESS = "http://127.0.0.1:8080";
const TIMEOUT = 60_000;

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
    .replace(/(?<=^| )keelson(?= )/, () => quoted(scriptArgv(CLI, { permissions: ["-R", "-E"] })));
}

/** What Node needs to find the package. Deno finds it by its flags. */
function installed() {
  if (onDeno) return {};
  const folder = "node_modules/@keelson/kit";
  const modules = ["command", "config", "function", "json", "value"].map((name) => {
    const url = moduleUrl(new URL(`../../${name}/mod.ts`, import.meta.url));
    return [`${folder}/${name}.js`, `export * from ${JSON.stringify(url)};`];
  });
  return {
    "package.json": '{ "type": "module" }',
    [`${folder}/package.json`]: '{ "type": "module", "exports": { "./*": "./*.js" } }',
    ...Object.fromEntries(modules),
  };
}

/** Starts a server on any free port, and gives what it has printed once it listens or has ended. */
async function serve(command, { cwd, env }) {
  const child = spawn("sh", ["-c", `exec env ${command} 2>&1`], {
    cwd,
    env: { ...env, APP_PORT: "0" },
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

/** Fails unless each command prints what the page says. Gives their exit codes, servers apart. */
export async function follow(steps) {
  using dir = tempDir(installed());
  const inherited = Object.entries(process.env).filter(([name]) =>
    !/^(APP_|PORT$|KEELSON_KEY$|FORCE_COLOR$)/.test(name)
  );
  const options = { cwd: dir.path, env: { ...Object.fromEntries(inherited), NO_COLOR: "1" } };
  const codes = [];
  let server;
  try {
    for (const { file, text, command, prints } of steps) {
      if (file) dir.write(renamed(file), text);
      else if (command.startsWith("curl ")) assertEquals(await curl(command, server), prints);
      else if (prints.includes(`Listening on ${PAGE_ADDRESS}`)) {
        await server?.stop();
        server = await serve(localized(command), options);
        assert(server.address, server.printed);
        assertEquals(server.printed.replace(server.address, PAGE_ADDRESS), prints);
      } else {
        const { stdout, status } = spawnSync("sh", ["-c", `exec 2>&1; ${localized(command)}`], {
          ...options,
          encoding: "utf8",
          timeout: TIMEOUT,
        });
        assertEquals(stdout, prints);
        codes.push(status);
      }
    }
  } finally {
    await server?.stop();
  }
  return codes;
}
