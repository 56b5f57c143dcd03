import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { argsSource, Config, envSource, objectSource, t, watchConfig } from "@keelson/kit/config";
import { watch } from "./fixtures/watching.ts";
import { environment, fails, yaml } from "./support.ts";

describe("the warnings of a watcher", () => {
  it("are given once, and again only if they went away and came back", async () => {
    let text = "port: 2\nprot: 1";
    const warned = [];
    using watched = watch({ name: "text", load: () => yaml(text).load() }, {
      unknownKeys: "warn",
      onWarning: ({ key }) => warned.push(key),
    });
    const after = async (next) => {
      text = next;
      await watched.live.reload().catch(() => {});
      return warned.splice(0);
    };
    assertEquals(await after("\nport: 3\nprot: 2"), ["prot"]);
    assertEquals(await after("port: 3\nprot: 2\nhost: a"), ["host"]);
    assertEquals(await after("port: ["), []);
    assertEquals(await after("port: -1\nprot: 2"), []);
    assertEquals(await after("port: 3\nhost: a"), []);
    assertEquals(await after("port: 3\nprot: 2\nhost: a"), ["prot"]);
  });

  it("go to console.warn by default", async () => {
    const [lines, { warn }] = [[], console];
    console.warn = (line) => lines.push(line);
    try {
      using watched = watch(yaml("prot: 1\nport: 2"), { unknownKeys: undefined });
      await watched.live.reload();
    } finally {
      console.warn = warn;
    }
    assertEquals(lines, ['Warning: "prot" (app.yaml:1) is not a known key; did you mean "port"?']);
  });

  it("refuse every load for which onWarning throws", async () => {
    const data = { port: 2 };
    const onWarning = ({ key }) => {
      throw new Error(key);
    };
    using watched = watch({ name: "data", load: () => data }, { unknownKeys: "warn", onWarning });
    for (const port of [3, 4]) {
      Object.assign(data, { port, stray: 1 });
      await watched.live.reload().catch(() => {});
    }
    await watched.expect("stray", "stray");
  });
});

describe("a reload", () => {
  it("has the options of bind and of a Config", () => {
    fails(() => watch(yaml("prot: 1"), { unknownKeys: "error" }), "ValidationError", "prot");
    fails(() => watch(yaml("a: 1\nb: 2"), { limits: { values: 1 } }), "LimitExceeded");
  });

  it("keeps to strict and renamed", async () => {
    const data = { number: 2 };
    const [source, renamed] = [{ name: "data", load: () => data }, { number: "port" }];
    fails(() => watch(source, { renamed, strict: true }), "ValidationError", 'is now "port"');
    const warned = [];
    using watched = watch(source, { renamed, onWarning: ({ kind }) => warned.push(kind) });
    data.number = 3;
    await watched.live.reload();
    await watched.expect("2>3");
    assertEquals(warned, ["RenamedKey"]);
  });

  it("sees a change behind an instance, also where only a variable that it refers to changed", async () => {
    class Box {}
    const schema = { port: t.int, boxes: t.list(t.string.transform(() => new Box())) };
    using _before = environment({ KEELSON_BOX: "a" });
    using watched = watch(yaml("port: 2\nboxes: ['${KEELSON_BOX}']"), { schema });
    await watched.live.reload();
    using _after = environment({ KEELSON_BOX: "b" });
    await watched.live.reload();
    await watched.expect("2>2");
  });

  const schema = {
    db: { poolSize: t.int.default(0), pin: t.secret(t.int).optional() },
    hosts: t.list(t.string).default([]),
    limits: t.record(t.string).default({}),
    note: t.string.optional(),
    cache: t.bool.optional(),
    noCache: t.bool.optional(),
  };
  const NAMES =
    "DB DB_POOL_SIZE DB__POOLSIZE DB_PIN HOSTS HOSTS_0 HOSTS_2 LIMITS_FREE_TIER NOTE NOTE_FILE X";
  const FILES = [
    {},
    { db: { pool_size: 7 }, hosts: ["a", "b"] },
    { db: null, hosts: ["a"] },
    { "db.poolSize": 8 },
    { limits: { freeTier: "1" }, note: "${db.pool_size:-none}" },
    { limits: { free: { tier: "1" } } },
  ];
  const FLAGS = [
    (text) => `--db-pool-size=${text}`,
    (text) => `--hosts=${text}`,
    (text) => text === "1" ? "--no-cache" : text === "2" ? "--cache" : "--cache=false",
  ];
  const value = fc.constantFrom("1", "1", "2", "3", "", "x", '{"pin":4}');
  const outline = fc.record({
    names: fc.subarray(NAMES.split(" "), { maxLength: 4 }),
    flag: fc.constantFrom(...FLAGS),
    options: fc.constantFrom({}, { files: true }, { names: { APP_X: "note" } }),
    file: fc.constantFrom(...FILES),
    isFileOnTop: fc.boolean(),
    values: fc.array(fc.array(value, { minLength: 5, maxLength: 5 }), { minLength: 2 }),
  });

  it("keeps the order of many layers, of names and of keys", async () => {
    const rows = Array.from({ length: 80 }, (_, at) => ({ [at % 9 ? "port" : "APP_PORT"]: at }));
    const sources = rows.map((row) =>
      "port" in row ? objectSource(row) : envSource({ prefix: "APP_", env: row })
    );
    using watched = watch(sources);
    rows[72].APP_PORT = rows[79].port = 100;
    await watched.live.reload();
    await watched.expect("79>100");
  });

  it("gives what a new bind gives, whether names change or only values", async () => {
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.array(outline, { maxLength: 4 }), async (outlines) => {
      let now = [];
      const sources = [0, 1, 2].map((at) => ({ name: `${at}`, load: () => now[at]?.load() }));
      const options = { onWarning() {} };
      using live = watchConfig({ sources, schema, onError() {}, ...options });
      const shown = ({ db, ...rest }) => ({ ...rest, ...db, pin: db.pin?.reveal() });
      for (const { names, flag, options: more, file, isFileOnTop, values } of outlines) {
        for (const row of values) {
          const env = Object.fromEntries(names.map((name, at) => [`APP_${name}`, row[at]]));
          const named = [envSource({ prefix: "APP_", env, ...more }), argsSource([flag(row[4])])];
          now = isFileOnTop ? [...named, objectSource(file)] : [objectSource(file), ...named];
          const fresh = Promise.resolve().then(() => Config.from(sources).bind(schema, options));
          const expected = await fresh.then(shown, String);
          assertEquals(await live.reload().then(() => shown(live.current), String), expected);
          outcomes.add(typeof expected);
        }
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
    assert(outcomes.has("string") && outcomes.has("object"));
  });
});
