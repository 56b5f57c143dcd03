// Keelson beside the model of layering, over random stacks.
import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  argsSource,
  compositeSource,
  Config,
  directorySource,
  envSource,
  objectSource,
  t,
  watchConfig,
} from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { answer } from "./model.ts";
import { dotenv, environment, json, properties, toml, yaml } from "./support.ts";

const KEYS = ["db.host", "db.poolSize", "url", "zone"];
const schema = {
  db: { host: t.string.optional(), poolSize: t.uint16.optional() },
  url: t.string.optional(),
  zone: t.string.optional(),
};
const renamed = { "db.server": "db.host" };

const DOCUMENTS = ["object", "json", "yaml", "toml"];
const TEXTS = ["properties", "dotenv", "environment", "process", "flags", "folder"];
const SPELLINGS = [
  (key) => key,
  (key) => key.replace("poolSize", "pool_size"),
  (key) => key.replace("poolSize", "pool-size").replace("host", "Host").replace("db", "DB"),
];
const NAMES = [...KEYS, "db.server", "APP_DB_HOST", "APP_ZONE", "ZONE", "OTHER"];

const some = (...choices) => fc.constantFrom(undefined, ...choices);
const referencesTo = (names) =>
  fc.subarray(names, { minLength: 1, maxLength: 3 })
    .map((chosen) => chosen.map((name) => `\${${name}:unset}/`).join(""));

/** Variables that a source with a prefix leaves out. */
const strays = fc.record({ OTHER: some("x", "y"), ZONE: some("north", "south") })
  .map((all) => Object.fromEntries(Object.entries(all).filter(([, text]) => text)));

const reals = strays.map((others) => ({ ...others, ZONE: "west" }));

/** With `isPlain`, there is nothing that only a schema can sort out. */
const plans = (isPlain) =>
  fc.array(
    fc.record({
      kind: fc.constantFrom(...DOCUMENTS, ...TEXTS, "dotenv", "environment", "set", "remove"),
      values: fc.record({
        "db.host": some("a", "b", "", null),
        "db.server": isPlain ? some() : some(undefined, "old"),
        "db.poolSize": some("1", "2", "", null),
        url: fc.option(referencesTo(isPlain ? NAMES : [...NAMES, "APP_DB_POOL_SIZE"]), {
          nil: undefined,
          freq: 2,
        }),
        zone: some("eu", "us", null, "${ZONE:unset}.1", "${APP_ZONE:unset}.2"),
      }),
      others: strays,
      isBare: isPlain ? fc.constant(false) : fc.constantFrom(false, false, true),
      byFile: fc.constantFrom(false, false, true),
      spelling: fc.nat(isPlain ? 0 : SPELLINGS.length - 1),
      isDotted: fc.boolean(),
      asJson: isPlain ? fc.constant(false) : fc.boolean(),
      clearsDb: fc.constantFrom(false, false, false, false, true),
      wrapper: fc.constantFrom("none", "none", "composite", "own", "config"),
    }),
    { minLength: 1, maxLength: 6 },
  );

const variableFor = (key) => `APP_${key.replace("poolSize", "pool_size").replace(".", "_")}`;
const hasVariables = ({ kind }) => ["dotenv", "environment", "process"].includes(kind);
const nameIn = ({ isBare }, key) => (isBare ? key : variableFor(key)).toUpperCase();
const isInDb = (key) => key.startsWith("db.");

/** The layer of the model for a plan, less what a source of that kind cannot say. */
function layerOf(plan, real) {
  const { kind } = plan;
  const isBare = plan.isBare && hasVariables(plan);
  if (kind === "process") {
    const values = isBare ? { zone: real.ZONE } : {};
    return { values, isText: true, isBare, variables: real, plan: { ...plan, byFile: false } };
  }
  const isText = TEXTS.includes(kind);
  const hasNull = !isText && kind !== "toml";
  const clearsDb = plan.clearsDb && hasNull && kind !== "remove";
  const asJson = plan.asJson && hasVariables(plan);
  const canSay = ([key, text]) => {
    if (text === undefined || ((clearsDb || isBare) && isInDb(key))) return false;
    if (key === "zone" && text?.includes("$") && hasVariables(plan)) return false;
    if (key === "zone" && kind === "folder") return false;
    if (kind === "remove") return key !== "db.server";
    if (key === "db.server") return !asJson && kind !== "set";
    if (text === "" && key === "db.poolSize") return isText && !asJson;
    return text !== null || hasNull;
  };
  const pairs = Object.entries(plan.values).filter(canSay)
    .map(([key, text]) => [key, kind === "remove" ? null : text]);
  const inDb = pairs.filter(([key]) => isInDb(key));
  const hasJson = asJson && inDb.length > 0;
  const isDotted = plan.isDotted && kind !== "toml";
  const layer = {
    values: Object.fromEntries(pairs),
    clearsDb,
    isText,
    isBare,
    hasJson,
    expands: kind !== "environment" && kind !== "folder",
    plan: { ...plan, isDotted },
  };
  if (!hasVariables(plan)) return layer;
  const db = JSON.stringify(Object.fromEntries(inDb.map(([key, text]) => [key.slice(3), text])));
  const own = hasJson ? [["db", db], ...pairs.filter(([key]) => !isInDb(key))] : pairs;
  const variables = own.map(([key, text]) => [nameIn(layer, key), text]);
  const { ZONE: _, ...unrelated } = plan.others;
  const others = isBare ? unrelated : plan.others;
  return { ...layer, variables: { ...others, ...Object.fromEntries(variables) } };
}

const stackOf = (plans, real) => Object.assign(plans.map((plan) => layerOf(plan, real)), { real });

/** Makes `real` all that the process has of the variables that the model knows. */
function realEnvironment(real) {
  const known = Object.keys(process.env).filter((name) =>
    /^(?:APP_|(?:DB|URL|ZONE|OTHER)$)/i.test(name)
  );
  for (const name of known) delete process.env[name];
  return environment(real);
}

/** The variables of `layer` as they are written, and the options that read them. */
function writtenVariables(layer, dir) {
  const prefix = layer.isBare ? undefined : "APP_";
  const options = { files: layer.plan.byFile, skipBlank: true, prefix };
  const { [nameIn(layer, "zone")]: zone, ...others } = layer.variables;
  if (!options.files || zone === undefined) return [layer.variables, options];
  return [{ ...others, [`${nameIn(layer, "zone")}_FILE`]: dir.write(zone, zone) }, options];
}

function dataOf({ values, clearsDb, plan }) {
  const spell = SPELLINGS[plan.spelling];
  const data = clearsDb ? { [spell("db")]: null } : {};
  for (const [key, text] of Object.entries(values)) {
    const [first, second] = spell(key).split(".");
    if (plan.isDotted || !second) data[spell(key)] = text;
    else data[first] = { ...data[first], [second]: text };
  }
  return data;
}

const writtenAs = (key, { plan }) => SPELLINGS[plan.spelling](key);

function sourceOf(layer, name, dir) {
  const { kind } = layer.plan;
  const pairs = Object.entries(layer.values).map(([key, text]) => [writtenAs(key, layer), text]);
  const lines = (pairs, write) => pairs.map(([key, text]) => write(key, text)).join("\n");
  const text = JSON.stringify(dataOf(layer));
  if (kind === "object") return objectSource(dataOf(layer), { name });
  if (kind === "json") return json(text, { name });
  if (kind === "yaml") return yaml(text, { name });
  if (kind === "toml") return toml(lines(pairs, (key, text) => `${key} = "${text}"`), { name });
  if (kind === "properties") return properties(lines(pairs, (k, text) => `${k}=${text}`), { name });
  if (kind === "flags") return argsSource(pairs.map(([key, text]) => `--${key}=${text}`));
  if (hasVariables(layer.plan)) {
    const [env, options] = writtenVariables(layer, dir);
    if (kind === "process") return envSource(options);
    if (kind === "environment") return envSource({ env, ...options });
    return dotenv(lines(Object.entries(env), (key, text) => `${key}=${text}`), {
      name,
      ...options,
    });
  }
  // Each content has a folder of its own, which is written once.
  const folder = encodeURIComponent(JSON.stringify(pairs)).replace(/%../g, "-");
  for (const [key, text] of pairs) dir.write(`${folder}/${key}`, text);
  return directorySource(dir.file(folder), { secret: false, optional: true });
}

const WRAPPERS = {
  none: (source) => source,
  composite: (source) => compositeSource([source]),
  own: (source) => ({ name: "own", load: () => source.load() }),
  config: (source) => Config.from(source),
};

function configOf(stack, dir) {
  const config = new Config();
  stack.forEach((layer, level) => {
    const { kind, wrapper } = layer.plan;
    if (kind !== "set" && kind !== "remove") {
      return config.merge(WRAPPERS[wrapper](sourceOf(layer, `layer ${level}`, dir)));
    }
    if (layer.clearsDb) config.set("db", null);
    for (const [key, text] of Object.entries(layer.values)) {
      config.set(key, text);
      if (kind === "remove") config.remove(key);
    }
    // Later writes go into a layer of their own, as in the model.
    config.merge(objectSource({}));
  });
  return config;
}

/** The end of the origin that a value of the model must have. */
function sourceName({ layer, level, name }) {
  const { kind } = layer.plan;
  const variable = layer.hasJson && isInDb(name) ? "APP_DB" : nameIn(layer, name);
  const suffix = layer.plan.byFile && name === "zone" ? "_FILE" : "";
  if (kind === "environment" || kind === "process") return variable + suffix;
  if (kind === "flags" || kind === "folder") return writtenAs(name, layer);
  return kind === "set" ? "set()" : `layer ${level}`;
}

const expected = (stack) => KEYS.map((key) => answer(stack, key, true)?.text);
const textsOf = ({ db, url, zone }) => [db.host, db.poolSize?.toString(), url, zone];
const fold = (key) => key.toLowerCase().replace(/[^a-z]/g, "");
const quietly = { renamed, onWarning: ({ kind, key }) => assertEquals(kind, "RenamedKey", key) };

describe("any stack of layers", () => {
  it("binds, and explains itself, as the model does", () => {
    using dir = tempDir();
    const property = fc.property(plans(false), reals, (plans, real) => {
      using _ = realEnvironment(real);
      const stack = stackOf(plans, real);
      const config = configOf(stack, dir);
      assertEquals(textsOf(config.bind(schema, quietly)), expected(stack));
      const restored = Config.deserialize(config.serialize());
      assertEquals(textsOf(restored.bind(schema, quietly)), expected(stack));

      const rows = config.explainAll({ schema, renamed })
        .filter((row) => row.value !== "null" && row.key !== "OTHER");
      const winners = KEYS.map((key) => [key, answer(stack, key, true)]).filter(([, one]) => one);
      assertEquals(rows.length, winners.length, JSON.stringify(rows));
      for (const [key, winner] of winners) {
        const { value, origin } = rows.find((row) => fold(row.key) === fold(key));
        // The text of a `_FILE` variable's file is a secret, and so is what is built from it.
        const isMasked = value === "<redacted>" && !isInDb(key) &&
          stack.some(({ plan }) => plan.byFile);
        if (!isMasked) assertEquals(value, winner.text);
        assert(origin.source.endsWith(sourceName(winner)), `${key} is from ${origin.source}`);
      }
    });
    fc.assert(property, { seed: 18, numRuns: 500 });
  });

  it("gives each key to get() as the model does", () => {
    using dir = tempDir();
    const property = fc.property(plans(true), reals, (plans, real) => {
      using _ = realEnvironment(real);
      const stack = stackOf(plans, real);
      const config = configOf(stack, dir);
      const size = config.getOptional("db.poolSize", t.uint16)?.toString();
      assertEquals(size, answer(stack, "db.poolSize", true)?.text);
      for (const key of KEYS) {
        assertEquals(config.getOptional(key), answer(stack, key, false)?.text, key);
      }
    });
    fc.assert(property, { seed: 18, numRuns: 300 });
  });

  it("reaches a watcher as the model has it, even inside a class instance", async () => {
    class Box {
      constructor(settings) {
        this.texts = textsOf(settings);
      }
    }
    using dir = tempDir();
    let config = new Config();
    using live = watchConfig({
      sources: { name: "stack", load: () => config.load() },
      schema: t.object(schema).transform((settings) => new Box(settings)),
      ...quietly,
    });
    const property = fc.asyncProperty(plans(false), reals, async (plans, real) => {
      using _ = realEnvironment(real);
      // A configuration that is a source takes no removal along.
      const kept = plans.filter(({ kind }) => kind !== "remove");
      // A change of one layer at a time is the likeliest to be missed.
      for (let first = kept.length - 1; first >= 0; first--) {
        const stack = stackOf(kept.slice(first), real);
        config = configOf(stack, dir);
        await live.reload();
        assertEquals(live.current.texts, expected(stack));
      }
    });
    await fc.assert(property, { seed: 18, numRuns: 100 });
  });
});
