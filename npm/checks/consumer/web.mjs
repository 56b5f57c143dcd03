// A user's settings where there is no Node API: in a browser, or in an edge function.
import {
  Config,
  directorySource,
  envSource,
  fileSource,
  generateKey,
  loadEnv,
  t,
  textSource,
} from "@keelson/kit/config";
import schema from "./schema.mjs";

function outcomeOf(attempt) {
  try {
    return attempt();
  } catch (error) {
    return String(error);
  }
}

const config = Config.from([
  textSource('[server]\nport = 8080\ntimeout = "1m30s"', { format: "toml" }),
  textSource("server:\n  host: ${APP_REGION:-local}.example", { format: "yaml" }),
  envSource({ prefix: "VITE_", env: { VITE_SERVER_PORT: "9000", VITE_TOKEN: "correct horse" } }),
]);
const regional = { region: t.string.default("local") };
const files = ["app.toml", fileSource(".env", { optional: true }), directorySource("secrets")];

globalThis.result = JSON.stringify({
  settings: config.bind(schema),
  given: loadEnv({ PORT: t.port }, { env: { PORT: "80" }, dotenv: true }),
  ofProcess: [
    outcomeOf(() => Config.from(envSource({ prefix: "APP_" })).bind(regional).region),
    outcomeOf(() => loadEnv(regional, { prefix: "APP_" }).region),
  ],
  ofFiles: files.map((source) => outcomeOf(() => Config.from(source))),
  ofEncryption: outcomeOf(generateKey),
});
