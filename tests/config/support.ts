import process from "node:process";
import { inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Config, ConfigError, envSource, textSource } from "@keelson/kit/config";

const source = (format, name) => (text, options) => textSource(text, { format, name, ...options });

export const yaml = source("yaml", "app.yaml");
export const toml = source("toml", "app.toml");
export const json = source("json", "app.json");
export const properties = source("properties", "app.properties");
export const dotenv = source("env", ".env");
export const app = (env) => envSource({ prefix: "APP_", env });
export const load = (...sources) => Config.from(sources);

/** Asserts that `action` throws a ConfigError of `kind` whose message has each of `parts`. */
export function fails(action, kind, ...parts) {
  const error = assertThrows(action, ConfigError);
  assertEquals(error.kind, kind, error.message);
  for (const part of parts) assertStringIncludes(error.message, part);
  return error;
}

/** Every way that a program or a logger would print `value`. */
export function printouts(value) {
  const deep = { depth: 20, showHidden: true };
  const byDeno = globalThis.Deno?.inspect(value, deep);
  return [String(value), value?.stack, JSON.stringify(value), inspect(value, deep), byDeno].join(
    "\n",
  );
}

export function assertHides(value, secret) {
  const text = printouts(value);
  assert(!text.includes(secret), `"${secret}" shows in:\n${text}`);
}

/** Sets variables of this process, for `using`. */
export function environment(variables) {
  Object.assign(process.env, variables);
  return {
    [Symbol.dispose]() {
      for (const name of Object.keys(variables)) delete process.env[name];
    },
  };
}

/** What `bind` gives, and its warnings. */
export function bound(config, schema, options) {
  const warnings = [];
  const settings = config.bind(schema, { onWarning: (one) => warnings.push(one), ...options });
  return { settings, warnings };
}

/** Binds with no warning allowed. */
export const bindStrictly = (config, schema) => config.bind(schema, { strict: true });

/** One warning, with the result unchanged; and under `strict`, an error that says the same. */
export function warns(sources, schema, wanted, key, place, ...parts) {
  const { settings, warnings } = bound(load(...sources), schema, { unknownKeys: "ignore" });
  assertEquals(settings, wanted);
  const { source, line } = warnings[0]?.origin ?? {};
  assertEquals(warnings.map((one) => [one.kind, one.key]), [["LikelyMistake", key]]);
  assertEquals(line ? `${source}:${line}` : source, place);
  for (const part of parts) assertStringIncludes(warnings[0].message, part);
  const error = fails(
    () => load(...sources).bind(schema, { strict: true, unknownKeys: "ignore" }),
    "ValidationError",
  );
  assertEquals(error.issues, warnings);
  return warnings[0];
}

export const isQuiet = (sources, schema) => bindStrictly(load(...sources), schema);
