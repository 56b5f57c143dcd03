// A secret is planted by any rule and any source, and whatever follows must not show it.
import { assert, assertEquals, assertInstanceOf, assertThrows } from "@std/assert";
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
  fileSource,
  generateKey,
  objectSource,
  Secret,
  t,
  toEnvExample,
  toHelp,
  toJsonSchema,
  toMarkdown,
  watchConfig,
} from "@keelson/kit/config";
import {
  app,
  assertHides,
  dotenv,
  environment,
  json,
  properties,
  toml,
  yaml,
} from "../config/support.ts";
import { moduleOf } from "../cli/support.ts";
import { runScript, tempDir } from "../support/runtime.ts";

const M = "Zq7wK2mVx9";
const CLI = new URL("../../config/cli/mod.ts", import.meta.url);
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
  {
    path: ["db", "pin"],
    schema: { db: z.object({ pin: z.string().meta({ writeOnly: true }) }) },
  },
  {
    path: ["db", "pin"],
    plant: (make, path) => decryptSource(make(path, encryptValue(M, key)), { key }),
  },
  {
    path: ["db", "pin"],
    plant: (_, path) => objectSource(nested(path, new Secret(M))),
  },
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
      yaml(
        `far:\n  link: a \${${path.join(".")}:-} b\n  name: \${X_\${${path.join(".")}}}`,
      ),
    ),
  (config) => config.clone(),
  (config) => Config.deserialize(config.serialize()),
];

/** Gives a function that runs an action, and adds the `ConfigError` that it may throw to `found`. */
const attemptsInto = (found) => (action) => {
  try {
    action();
  } catch (error) {
    assertInstanceOf(error, ConfigError);
    found.push(error);
  }
};

function diagnosticsOf(config, path, schema) {
  const found = [config, config.explainAll(), config.explainAll({ schema })];
  const attempt = attemptsInto(found);
  const loud = t.string.transform((text) => {
    throw new Error(text);
  });
  for (
    const name of [
      path[0],
      path.join("."),
      "copy",
      "far",
      "far.link",
      "far.name",
    ]
  ) {
    found.push(
      config.view(name),
      config.view(name).explainAll(),
      config.property(name),
    );
    attempt(() => found.push(config.explain(name)));
    for (
      const type of [t.int, t.list(t.int), t.record(t.int), loud, z.enum(["a"])]
    ) {
      attempt(() => config.get(name, type));
    }
  }
  attempt(() =>
    config.bind({ none: t.int }, {
      onWarning: (warning) => found.push(warning),
    })
  );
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
    const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), source), {
      maxLength: 5,
    });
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
          let config = Config.from([
            objectSource(nested(path, text)),
            handOn(plant(make, path)),
          ]);
          if (schema) config.bind(schema, { unknownKeys: "ignore" });
          assert(config.get(path.join(".")).includes(M));
          assertHides(config.redact(`a ${text} b`), M);
          for (const [step, other] of steps) {
            config = step(config, path, text, other);
          }
          for (const shown of diagnosticsOf(config, path, schema)) {
            assertHides(shown, M);
          }
        },
      ),
      { seed: 10, numRuns: 250 },
    );
  });

  it("is hidden in the defaults of a secret section, which no read has marked", () => {
    const schema = {
      db: t.secret({ pin: t.string.default(M), code: t.string }),
    };
    const rows = Config.from(yaml(`db:\n  code: ${M}`)).explainAll({ schema });
    assert(
      rows.length === 2 && rows.every((row) => row.value === "<redacted>"),
    );
  });
});

/** Each schema has a secret at `db.main.pin`, and no name on the way says so. */
const PIN = ["db", "main", "pin"];
const pin = t.secret(t.string).optional();
const marked = z.string().meta({ writeOnly: true }).optional();
const SCHEMAS = {
  field: { db: { main: { pin } } },
  section: { db: { main: t.secret({ pin: t.string.optional() }) } },
  "record of secrets": { db: { main: t.record(t.secret(t.string)) } },
  "record of sections": { db: t.record({ pin }) },
  union: { db: { main: t.union(t.oneOf(false), { pin }) } },
  writeOnly: { db: z.object({ main: z.object({ pin: marked }) }) },
  "open keys": { db: { main: z.object({}).catchall(marked) } },
};

/**
 * Each way in gives its `sources`. It may need a `renamed` option or `real` variables. With
 * `readAt`, it is that key which gets the text. After the step `lostBy`, no key has it any more.
 */
function waysInWith(dir, folder) {
  const file = dir.write("pin.txt", `${M}\n`);
  const holding = (text) => yaml(dump(nested(PIN, text)));
  const asJson = (depth) => JSON.stringify(nested(PIN.slice(depth), M));
  const ways = {
    names: [envSource({ names: { HOOK: "db.main.pin" }, env: { HOOK: M } })],
    separator: [envSource({ separator: "__", env: { db__main__pin: M } })],
    "a file on disk": [fileSource(dir.write("app.yaml", dump(nested(PIN, M))))],
    "an encrypted value": [
      decryptSource(holding(encryptValue(M, key)), { key }),
    ],

    "JSON for the top section": [app({ APP_DB: asJson(1) })],
    "JSON for the inner section": [app({ APP_DB_MAIN: asJson(2) })],
    "JSON with parseValues": [
      envSource({
        prefix: "APP_",
        parseValues: true,
        env: { APP_DB: asJson(1) },
      }),
    ],
    "JSON by a reference": [dotenv(`HOOK='${asJson(1)}'`), yaml("db: ${HOOK}")],
    "JSON in a flag": [argsSource(["--db.main", asJson(2)])],
    "JSON in a properties file": [properties(`db.main=${asJson(2)}`)],

    _FILE: [
      envSource({
        prefix: "APP_",
        files: true,
        env: { APP_DB_MAIN_PIN_FILE: file },
      }),
    ],
    "_FILE in a .env": [
      dotenv(`APP_DB_MAIN_PIN_FILE='${file}'`, { prefix: "APP_", files: true }),
    ],
    "_FILE with no prefix": {
      sources: [
        envSource({
          separator: "__",
          files: true,
          env: { DB__MAIN__PIN_FILE: file },
        }),
      ],
      lostBy: "serialize", // the copy has not read the file
    },
    "_FILE by a reference": [
      holding("${HOOK}"),
      envSource({ files: true, env: { HOOK_FILE: file } }),
    ],

    "a reference to a key": [yaml(`hook: ${M}`), holding("${hook}")],
    "a reference to a reference": [yaml(`a: ${M}\nb: \${a}`), holding("${b}")],
    "a reference to a .env": [dotenv(`HOOK=${M}`), holding("${HOOK}")],
    "a reference to a .env with a prefix": [
      dotenv(`APP_HOOK=${M}`, { prefix: "APP_" }),
      holding("${APP_HOOK}"),
    ],
    "a reference past a .env's prefix": [
      dotenv(`HOOK=${M}`, { prefix: "APP_" }),
      holding("${HOOK}"),
    ],
    "a reference to an envSource": [
      holding("${HOOK}"),
      envSource({ env: { HOOK: M } }),
    ],
    "a reference to the real environment": {
      sources: [holding("${PLANTED}")],
      real: { PLANTED: M },
    },
    "a fallback": [holding(`\${NOT_SET:-${M}}`)],
    "a fallback that stands in for the secret": {
      sources: [yaml(`db: { main: {} }\nlink: a-\${db.main.pin:-${M}}-b`)],
      readAt: "link",
      lostBy: "override", // the fallback then stands in for nothing
    },

    "an old key": {
      sources: [yaml(`code: ${M}`)],
      renamed: { code: "db.main.pin" },
    },
    "an old section": {
      sources: [yaml(`old: { pin: ${M} }`)],
      renamed: { old: "db.main" },
    },
    "an old variable": {
      sources: [app({ APP_OLD_MAIN_PIN: M })],
      renamed: { old: "db" },
    },
  };
  for (const [name, make] of Object.entries(sourcesWith(folder))) {
    // A lower layer gives the key its spelling.
    ways[name] = [holding("lower"), make(PIN, M)];
  }
  return Object.entries(ways).map(([name, way]) => ({
    name,
    ...Array.isArray(way) ? { sources: way } : way,
  }));
}

/** A variable with no prefix may be another program's, so these schemas do not take it. */
const NOT_READ = {
  "open keys": ["names", "dotenv", "environment", "_FILE with no prefix"],
  "record of secrets": ["_FILE with no prefix"],
  "record of sections": ["_FILE with no prefix"],
};

/** What may happen to a configuration between its first read and its printing. */
const LATER = {
  nothing: (config) => config,
  override: (config) => config.merge(yaml(dump(nested(PIN, "higher")))),
  reference: (config) => config.set("copy", "a ${db.main.pin:-} b"),
  clone: (config) => config.clone(),
  serialize: (config) => Config.deserialize(config.serialize()),
};

/** All that `config` can be made to print of any key that it has, and what `redact` leaves. */
function waysOutOf(config, schema, renamed) {
  const found = [
    config.redact(`a ${M} b`),
    ...diagnosticsOf(config, PIN, schema),
  ];
  const onWarning = (warning) => found.push(warning);
  const attempt = attemptsInto(found);
  for (const key of config.keys()) {
    attempt(() => found.push(config.explain(key), config.property(key)));
    attempt(() => config.get(key, t.int));
  }
  const wrong = { db: { main: { pin: t.int } } };
  for (const strict of [false, true]) {
    for (const one of [schema, wrong]) {
      attempt(() => config.bind(one, { renamed, strict, onWarning }));
    }
  }
  return [...found, config.explainAll({ schema, renamed })];
}

describe("a t.secret under a harmless name", () => {
  it("comes by every way in, and shows at no way out", () => {
    using dir = tempDir();
    const folder = (
      path,
      value,
    ) => (dir.write(`keys/${path.join("_")}`, value), dir.file("keys"));
    const ways = new Map(waysInWith(dir, folder).map((way) => [way.name, way]));
    const [wayNames, schemaNames] = [[...ways.keys()], Object.keys(SCHEMAS)];

    function check([wayName, schemaName], later) {
      const { sources, renamed, real = {}, readAt, lostBy } = ways.get(wayName);
      const schema = SCHEMAS[schemaName];
      using _ = environment(real);
      // Before any read, the schema that a listing is given is all that it has to go by.
      const unread = Config.from(sources);
      assertHides([
        unread.explainAll({ schema, renamed }),
        unread,
        unread.explainAll(),
      ], M);
      const refusing = { db: { main: { pin: t.secret(t.int) } }, none: t.int };
      const options = { sources, schema: refusing, renamed, strict: true };
      assertHides(assertThrows(() => watchConfig(options), ConfigError), M);

      let config = Config.from(sources);
      const settings = config.bind(schema, {
        renamed,
        unknownKeys: "ignore",
        onWarning() {},
      });
      const bare = (value) => value instanceof Secret ? value.reveal() : value;
      const arrived = readAt
        ? config.get(readAt)
        : PIN.reduce((at, name) => bare(at[name]), settings);
      assert(arrived.includes(M));
      for (const step of later) {
        if (step !== lostBy) config = LATER[step](config);
      }
      assertHides(waysOutOf(config, schema, renamed), M);
    }

    const pairs = wayNames.flatMap((way) => schemaNames.map((schema) => [way, schema]))
      .filter(([way, schema]) => !NOT_READ[schema]?.includes(way));
    const examples = pairs.map((pair) => [pair, []]);
    const later = fc.array(fc.constantFrom(...Object.keys(LATER)), {
      minLength: 1,
      maxLength: 3,
    });
    fc.assert(
      fc.property(fc.constantFrom(...pairs), later, check),
      { seed: 11, examples, numRuns: examples.length + 80 },
    );
  });

  it("is in nothing that the command line prints", () => {
    const values = ["file", "variable", "pointer", "reference", "renamed"];
    const schemaOf = (type) =>
      moduleOf(`
        const names = ${JSON.stringify(values)};
        export default Object.fromEntries(names.map((name) => [name, t.secret(${type})]));
        export const options = { renamed: { old: "renamed" }, unknownKeys: "ignore" };
        export const sources = [".env", "app.yaml", k.envSource({ prefix: "APP_", files: true })];
      `);
    using dir = tempDir({
      ".env": `HOOK=${M}1`,
      "app.yaml": `file: ${M}2\nreference: \${HOOK}\nold: ${M}3`,
      "pin.txt": `${M}4`,
      "good.mjs": schemaOf("t.string"),
      "bad.mjs": schemaOf("t.int"),
    });
    const env = {
      APP_VARIABLE: `${M}5`,
      APP_POINTER_FILE: dir.file("pin.txt"),
    };
    for (
      const [command, module, code] of [
        ["explain", "good.mjs", 0],
        ["explain", "bad.mjs", 0],
        ["check", "bad.mjs", 1],
      ]
    ) {
      const args = [command, "--schema", module];
      const { status, stdout, stderr } = runScript(CLI, {
        args,
        env,
        cwd: dir.path,
      });
      assertEquals(status, code, stderr);
      assertEquals(
        values.filter((name) => !(stdout + stderr).includes(name)),
        [],
      );
      assertHides(stdout + stderr, M);
    }
  });

  it("is in no document or listing as a default", () => {
    for (
      const main of [
        { pin: t.secret(t.string).default(M) },
        { pin: t.secret(t.string.default(M)) },
        t.object({ pin }).default({ pin: M }),
        t.record(t.secret(t.string)).default({ pin: M }),
      ]
    ) {
      const schema = { db: { main } };
      const documents = [toEnvExample, toHelp, toJsonSchema, toMarkdown].map((
        make,
      ) => make(schema));
      const config = new Config();
      assertHides([
        documents,
        config.explainAll({ schema }),
        config.bind(schema),
      ], M);
    }
  });
});
