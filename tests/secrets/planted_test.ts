// A secret is planted by any rule and any source, and whatever follows must not show it.
import { assert, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { dump } from "js-yaml";
import { stringify } from "smol-toml";
import { z } from "zod";
import {
  argsSource,
  compositeSource,
  Config,
  ConfigError,
  decryptSource,
  directorySource,
  encryptValue,
  envSource,
  generateKey,
  objectSource,
  Secret,
  t,
} from "@keelson/kit/config";
import { app, assertHides, dotenv, json, properties, toml, yaml } from "../config/support.ts";
import { tempDir } from "../support/runtime.ts";

const M = "Zq7wK2mVx9";
const key = generateKey();
const nested = (path, value) => path.reduceRight((inner, name) => ({ [name]: inner }), value);
const variable = (path) => `APP_${path.join("_").toUpperCase()}`;
const wrap = (load) => ({ name: "wrapper", load });

const sourcesWith = (folder) => ({
  yaml: (path, value) => yaml(dump(nested(path, value))),
  toml: (path, value) => toml(stringify(nested(path, value))),
  json: (path, value) => json(JSON.stringify(nested(path, value))),
  dotted: (path, value) => json(JSON.stringify({ [path.join(".")]: value })),
  object: (path, value) => objectSource(nested(path, value)),
  own: (path, value) => wrap(() => nested(path, value)),
  properties: (path, value) => properties(`${path.join(".")}=${value}`),
  dotenv: (path, value) => dotenv(`${path.join(".")}=${value}`),
  prefixedFile: (path, value) => dotenv(`${variable(path)}=${value}`, { prefix: "APP_" }),
  variables: (path, value) => app({ [variable(path)]: value }),
  environment: (path, value) => envSource({ env: { [path.join(".")]: value } }),
  flags: (path, value) => argsSource([`--${path.join("-")}`, value]),
  folder: (path, value) => directorySource(folder(path, value), { secret: false }),
});

const WRAPPERS = [
  (source) => source,
  (source) => ({ ...source, name: "spread" }),
  (source) => wrap(() => source.load()),
  (source) => wrap(() => ({ ...structuredClone(source.load()), added: 1 })),
  (source) => compositeSource([source]),
  (source) => Config.from(source),
];

/** Each rule: where the secret goes, and what makes it one. With `text`, only its form does. */
const rulesWith = (folder) => [
  { path: ["db", "password"] },
  { path: ["db", "tokens"] },
  { path: ["secrets", "stripe"] },
  { path: ["db", "pin"], schema: { db: { pin: t.secret(t.string) } } },
  { path: ["db", "pin"], schema: { db: t.secret({ pin: t.string }) } },
  { path: ["db", "pin"], schema: { db: t.record(t.secret(t.string)) } },
  { path: ["db", "pin"], schema: { db: z.object({ pin: z.string().meta({ writeOnly: true }) }) } },
  {
    path: ["db", "pin"],
    plant: (make, path) => decryptSource(make(path, encryptValue(M, key)), { key }),
  },
  { path: ["db", "pin"], plant: (_, path) => objectSource(nested(path, new Secret(M))) },
  { path: ["db", "pin"], plant: (_, path) => directorySource(folder(path, M)) },
  { path: ["db", "url"], text: `postgres://app:${M}@db/shop` },
  { path: ["db", "note"], text: `Bearer ${M}` },
  { path: ["db", "note"], text: `sk_live_${M}` },
];

/** Each step gives the configuration to go on with. */
const STEPS = [
  (config, path, text) => config.set(path.join("."), text),
  (config, path, text) => config.set(path[0], { [path[1]]: text }),
  (config, path, text) => config.add(path.join("."), text),
  (config, path, text, make) => config.merge(make(path, text)),
  (config, path) => config.set(path.join("."), "harmless"),
  (config, path) => config.set(path.join("."), ""),
  (config, path) => config.merge(yaml(`${path[0]}: gone`)),
  (config, path) => (config.remove(path.join(".")), config),
  (config, path) => config.set("copy", `\${${path.join(".")}}`),
  (config, path) =>
    config.merge(
      yaml(`far:\n  link: a \${${path.join(".")}:-} b\n  name: \${X_\${${path.join(".")}}}`),
    ),
  (config) => config.clone(),
  (config) => Config.deserialize(config.serialize()),
];

function diagnosticsOf(config, path, schema) {
  const found = [config, config.explainAll(), config.explainAll({ schema })];
  const attempt = (action) => {
    try {
      action();
    } catch (error) {
      assertInstanceOf(error, ConfigError);
      found.push(error);
    }
  };
  const loud = t.string.transform((text) => {
    throw new Error(text);
  });
  for (const name of [path[0], path.join("."), "copy", "far", "far.link", "far.name"]) {
    found.push(config.view(name), config.view(name).explainAll(), config.property(name));
    attempt(() => found.push(config.explain(name)));
    for (const type of [t.int, t.list(t.int), t.record(t.int), loud, z.enum(["a"])]) {
      attempt(() => config.get(name, type));
    }
  }
  attempt(() => config.bind({ none: t.int }, { onWarning: (warning) => found.push(warning) }));
  for (const source of [config, config.view(path[0]), config.view("far")]) {
    attempt(() => found.push(Config.from(source).explainAll()));
  }
  return found;
}

describe("a planted secret", () => {
  it("shows in no rendering, after any writes, merges, references and views", () => {
    using dir = tempDir();
    let count = 0;
    const folder = (path, value) => {
      dir.write(`${++count}/${path.join("_")}`, value);
      return dir.file(String(count));
    };
    const source = fc.constantFrom(...Object.values(sourcesWith(folder)));
    const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), source), { maxLength: 5 });
    const rules = fc.constantFrom(...rulesWith(folder));
    fc.assert(
      fc.property(
        rules,
        source,
        fc.constantFrom(...WRAPPERS),
        steps,
        (rule, make, handOn, steps) => {
          const { path, schema, text = M, plant = () => make(path, text) } = rule;
          // A lower layer gives the key its spelling, and something to override.
          let config = Config.from([objectSource(nested(path, text)), handOn(plant(make, path))]);
          if (schema) config.bind(schema, { unknownKeys: "ignore" });
          assert(config.get(path.join(".")).includes(M));
          assertHides(config.redact(`a ${text} b`), M);
          for (const [step, other] of steps) config = step(config, path, text, other);
          for (const shown of diagnosticsOf(config, path, schema)) assertHides(shown, M);
        },
      ),
      { seed: 10, numRuns: 250 },
    );
  });

  it("is hidden in the defaults of a secret section, which no read has marked", () => {
    const schema = { db: t.secret({ pin: t.string.default(M), code: t.string }) };
    const rows = Config.from(yaml(`db:\n  code: ${M}`)).explainAll({ schema });
    assert(rows.length === 2 && rows.every((row) => row.value === "<redacted>"));
  });
});
