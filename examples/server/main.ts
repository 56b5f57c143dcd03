// A server with layered settings. It answers one request from itself and exits; with --serve it
// keeps running, and takes up changes to its files. An argument names another folder of settings.
import { Config, ConfigError, watchConfig } from "@keelson/kit/config";
import schema, { sources as ownSources, sourcesIn } from "./schema.ts";

const folder = Deno.args.find((arg) => !arg.startsWith("-"));
const sources = folder ? sourcesIn(folder) : ownSources;

function printSettings(): void {
  for (const { key, value, origin } of Config.from(sources).explainAll({ schema })) {
    const place = origin.line ? `${origin.source}:${origin.line}` : origin.source;
    console.log(`${key.padEnd(16)} ${value.padEnd(21)} ${place}`);
  }
}

async function main(): Promise<void> {
  using live = watchConfig({
    sources,
    schema,
    onChange: () => console.log("Reloaded the settings"),
    onError: (error) => console.error(`Kept the last good settings. ${error}`),
  });
  printSettings();

  // The address is fixed at the start. All else is read from `live.current` at each request.
  const { host, port } = live.current.server;
  await using server = Deno.serve({ hostname: host, port, onListen() {} }, (request) => {
    const { server, log } = live.current;
    if (log.requests) console.log(request.method, request.url);
    return Number(request.headers.get("content-length")) > server.maxBody
      ? new Response("The body is too large", { status: 413 })
      : new Response(server.greeting);
  });

  const url = `http://127.0.0.1:${server.addr.port}/`;
  const response = await fetch(url);
  console.log(`\nGET ${url} -> ${response.status} ${await response.text()}`);
  if (Deno.args.includes("--serve")) await server.finished;
}

try {
  await main();
} catch (error) {
  if (!(error instanceof ConfigError || error instanceof Deno.errors.AddrInUse)) throw error;
  console.error(String(error));
  Deno.exit(1);
}
