// Keelson beside the model of layering, over random stacks.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  argsSource,
  compositeSource,
  Config,
  directorySource,
  objectSource,
  t,
  watchConfig,
} from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { answer } from "./model.ts";
import { app, dotenv, json, properties, toml, yaml } from "./support.ts";

const KEYS = ["db.host", "db.poolSize", "url"];
const schema = {
  db: { host: t.string.optional(), poolSize: t.uint16.optional() },
  url: t.string.optional(),
};
const renamed = { "db.server": "db.host" };

const DOCUMENTS = ["object", "json", "yaml", "toml"];
const TEXTS = ["properties", "dotenv", "environment", "flags", "folder"];
const SPELLINGS = [
  (key) => key,
  (key) => key.replace("poolSize", "pool_size"),
  (key) => key.replace("poolSize", "pool-size").replace("host", "Host").replace("db", "DB"),
];
const NAMES = ["db.host", "db.poolSize", "db.server", "url", "APP_DB_HOST", "OTHER"];

const some = (...choices) => fc.constantFrom(undefined, ...choices);
const referencesTo = (names) =>
  fc.subarray(names, { minLength: 1, maxLength: 3 })
    .map((chosen) => chosen.map((name) => `\${${name}:unset}`).join("/"));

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
      }),
      other: some("x", "y"),
      spelling: fc.nat(isPlain ? 0 : SPELLINGS.length - 1),
      isDotted: fc.boolean(),
      asJson: isPlain ? fc.constant(false) : fc.boolean(),
      clearsDb: fc.constantFrom(false, false, false, false, true),
      wrapper: fc.constantFrom("none", "none", "composite", "own", "config"),
    }),
    { minLength: 1, maxLength: 6 },
  );

const variableFor = (key) => `APP_${key.replace("poolSize", "pool_size").replace(".", "_")}`;
const hasVariables = ({ kind }) => kind === "dotenv" || kind === "environment";
const givesJson = (plan) => plan.asJson && hasVariables(plan);
const isInDb = (key) => key.startsWith("db.");

/** The layer of the model for a plan, less what a source of that kind cannot say. */
function layerOf(plan, _, plans) {
  const { kind } = plan;
  const isText = TEXTS.includes(kind);
  const hasNull = !isText && kind !== "toml";
  const clearsDb = plan.clearsDb && hasNull && kind !== "remove";
  const asJson = givesJson(plan);
  const canSay = ([key, text]) => {
    if (text === undefined || (clearsDb && isInDb(key))) return false;
    if (kind === "remove") return key !== "db.server";
    if (key === "db.server") return !asJson && kind !== "set";
    if (text === "" && key === "db.poolSize") return isText && !asJson;
    return text !== null || hasNull;
  };
  const pairs = Object.entries(plan.values).filter(canSay)
    .map(([key, text]) => [key, kind === "remove" ? null : text]);
  const inDb = pairs.filter(([key]) => isInDb(key));
  const hasJson = asJson && inDb.length > 0;
  // A section takes on the dots of a lower layer, and then no longer replaces JSON text.
  const isDotted = plan.isDotted && kind !== "toml" && !plans.some(givesJson);
  const layer = {
    values: Object.fromEntries(pairs),
    clearsDb,
    isText,
    hasJson,
    hasSection: DOCUMENTS.includes(kind) && !isDotted && inDb.some(([key]) => !(key in renamed)),
    expands: kind !== "environment" && kind !== "folder",
    plan: { ...plan, isDotted },
  };
  if (!hasVariables(plan)) return layer;
  const db = JSON.stringify(Object.fromEntries(inDb.map(([key, text]) => [key.slice(3), text])));
  const own = hasJson ? [["db", db], ...pairs.filter(([key]) => !isInDb(key))] : pairs;
  const variables = own.map(([key, text]) => [variableFor(key).toUpperCase(), text]);
  if (plan.other) variables.push(["OTHER", plan.other]);
  return { ...layer, variables: Object.fromEntries(variables) };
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
  if (kind === "environment") return app(layer.variables);
  if (kind === "dotenv") {
    const written = lines(Object.entries(layer.variables), (key, text) => `${key}=${text}`);
    return dotenv(written, { name, prefix: "APP_" });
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
  const variable = layer.hasJson && isInDb(name) ? "APP_DB" : variableFor(name).toUpperCase();
  if (kind === "environment") return variable;
  if (kind === "flags" || kind === "folder") return writtenAs(name, layer);
  return kind === "set" ? "set()" : `layer ${level}`;
}

const expected = (stack) => KEYS.map((key) => answer(stack, key, true)?.text);
const textsOf = ({ db, url }) => [db.host, db.poolSize?.toString(), url];
const fold = (key) => key.toLowerCase().replace(/[^a-z]/g, "");
const quietly = { renamed, onWarning: ({ kind, key }) => assertEquals(kind, "RenamedKey", key) };

describe("any stack of layers", () => {
  it("binds, and explains itself, as the model does", () => {
    using dir = tempDir();
    const property = fc.property(plans(false), (plans) => {
      const stack = plans.map(layerOf);
      const config = configOf(stack, dir);
      assertEquals(textsOf(config.bind(schema, quietly)), expected(stack));
      const restored = Config.deserialize(config.serialize());
      assertEquals(textsOf(restored.bind(schema, quietly)), expected(stack));

      const rows = config.explainAll({ schema, renamed }).filter(({ value }) => value !== "null");
      const winners = KEYS.map((key) => [key, answer(stack, key, true)]).filter(([, one]) => one);
      assertEquals(rows.length, winners.length, JSON.stringify(rows));
      for (const [key, winner] of winners) {
        const { value, origin } = rows.find((row) => fold(row.key) === fold(key));
        assertEquals(value, winner.text);
        assert(origin.source.endsWith(sourceName(winner)), `${key} is from ${origin.source}`);
      }
    });
    fc.assert(property, { seed: 18, numRuns: 500 });
  });

  it("gives each key to get() as the model does", () => {
    using dir = tempDir();
    const property = fc.property(plans(true), (plans) => {
      const stack = plans.map(layerOf);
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
    const property = fc.asyncProperty(plans(false), async (plans) => {
      // A configuration that is a source takes no removal along.
      const stack = plans.filter(({ kind }) => kind !== "remove").map(layerOf);
      // A change of one layer at a time is the likeliest to be missed.
      for (let first = stack.length - 1; first >= 0; first--) {
        config = configOf(stack.slice(first), dir);
        await live.reload();
        assertEquals(live.current.texts, expected(stack.slice(first)));
      }
    });
    await fc.assert(property, { seed: 18, numRuns: 100 });
  });
});
