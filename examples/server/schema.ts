// The settings and their sources, for the server and for a check before it starts:
//
//   node npm/deno.mjs run -R -E config/cli/mod.ts check --strict --schema examples/server/schema.ts
import { type ConfigSource, envSource, fileSource, t } from "@keelson/kit/config";

export default t.object({
  server: {
    host: t.string.default("127.0.0.1"),
    port: t.port.default(8080).describe("0 takes any free port"),
    greeting: t.string,
    maxBody: t.byteSize.describe("The largest request body"),
  },
  db: {
    url: t.secret(t.url),
    password: t.secret(t.string),
    poolSize: t.uint8.min(1),
    timeout: t.duration,
  },
  log: {
    level: t.oneOf("debug", "info", "warn").default("info"),
    requests: t.bool.default(false),
  },
});

/** A later source wins. */
export function sourcesIn(folder: string): ConfigSource[] {
  return [
    fileSource(`${folder}/app.toml`),
    fileSource(`${folder}/app.local.yaml`, { optional: true }),
    fileSource(`${folder}/app.env`, { optional: true }),
    envSource({ prefix: "APP_" }), // app.env takes the prefix too
  ];
}

// The files are named relative to the working directory, so that origins are short.
export const sources = sourcesIn("examples/server");
