// An app that a platform starts: a Zod schema, a .env file, PORT, and a password in a file.
// It takes flags too, so it uses Config. For variables alone, loadEnv is enough.
//
//   PORT=3000 node npm/deno.mjs run -R -E examples/zod_app/main.ts [--help]
import process from "node:process";
import { argsSource, Config, dotenvSource, envSource, toHelp } from "@keelson/kit/config";
import { z } from "zod";

const schema = z.object({
  server: z.object({ port: z.int().min(1).max(65535).default(8080).describe("Where to listen") }),
  greeting: z.string().default("Hello"),
  db: z.object({
    url: z.url(),
    poolSize: z.int().positive().default(10),
    password: z.string().min(12),
  }),
});

const variables = { prefix: "APP_", names: { PORT: "server.port", DATABASE_URL: "db.url" } };
const args = process.argv.slice(2);

if (args.includes("--help")) {
  console.log(`Options:\n${toHelp(schema, variables)}`);
} else {
  const config = Config.from([
    dotenvSource({ directory: new URL(".", import.meta.url) }),
    envSource({ ...variables, files: true }), // the .env files take these options too
    argsSource(args),
  ]);
  const { server, greeting, db } = config.bindOrExit(schema, { strict: true });
  console.log(`${greeting}, on port ${server.port} with ${db.poolSize} connections`);
  console.log(config.redact(`Logging in to ${db.url} with ${db.password}`));
}
