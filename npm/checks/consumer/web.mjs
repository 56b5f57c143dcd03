// A user's settings where there is no Node API: in a browser, or in an edge function.
import {
  Config,
  directorySource,
  envSource,
  fileSource,
  generateKey,
  t,
  textSource,
} from "@keelson/kit/config";
import schema from "./schema.mjs";

function errorOf(attempt) {
  try {
    attempt();
  } catch (error) {
    return String(error);
  }
}

const config = Config.from([
  textSource('[server]\nport = 8080\ntimeout = "1m30s"', { format: "toml" }),
  textSource("server:\n  host: ${APP_REGION:-local}.example", { format: "yaml" }),
  envSource({ prefix: "VITE_", env: { VITE_SERVER_PORT: "9000", VITE_TOKEN: "correct horse" } }),
]);
const { region } = Config.from(envSource({ prefix: "APP_" }))
  .bind({ region: t.string.default("local") });
const files = ["app.toml", fileSource(".env", { optional: true }), directorySource("secrets")];

globalThis.result = JSON.stringify({
  settings: { ...config.bind(schema), region },
  ofFiles: files.map((source) => errorOf(() => Config.from(source))),
  ofEncryption: errorOf(generateKey),
});
