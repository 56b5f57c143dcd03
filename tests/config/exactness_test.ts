// Values that other people's schemas, variables and flags must not lose or change.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import { type as ark2 } from "arktype21";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { z as z41 } from "zod41";
import {
  argsSource,
  Config,
  decryptSource,
  encryptValue,
  envSource,
  generateKey,
  t,
  toEnvExample,
  toMarkdown,
} from "@keelson/kit/config";
import {
  app,
  assertHides,
  bindStrictly,
  bound,
  dotenv,
  environment,
  fails,
  json,
  load,
  yaml,
} from "./support.ts";

const from = (env, fields, library = z) => bindStrictly(load(app(env)), library.object(fields));
const refused = (env, fields, ...parts) =>
  fails(() => from(env, fields), "ValidationError", ...parts);

describe("a validator", () => {
  it("gets the text where a preprocess comes first, and our reading only if that fails", () => {
    for (const zod of [z, z3]) {
      const fields = {
        auth: zod.preprocess((text) => text === "true", zod.boolean()),
        hosts: zod.preprocess((text) => text.split(";"), zod.array(zod.string())),
        port: zod.preprocess((text) => text === "" ? undefined : text, zod.number()),
        db: zod.preprocess((data) => data, zod.object({ poolSize: zod.number() })),
      };
      const env = { APP_AUTH: "true", APP_HOSTS: "a,b;c", APP_PORT: "80", APP_DB_POOL_SIZE: "8" };
      assertEquals(from(env, fields, zod), {
        auth: true,
        hosts: ["a,b", "c"],
        port: 80,
        db: { poolSize: 8 },
      });
    }
    const moving = z.preprocess(({ old }) => ({ port: old }), z.object({ port: z.number() }));
    assertEquals(bindStrictly(load(yaml("old: 1")), moving), { port: 1 });
  });

  it("gets the branch of a union that was written", () => {
    const trustProxy = z.union([z.boolean(), z.number()]);
    assertEquals(load(yaml("trustProxy: 1")).bind(z.object({ trustProxy })), { trustProxy: 1 });
    assertEquals(from({ APP_TRUST_PROXY: "1" }, { trustProxy }), { trustProxy: 1 });
    assertEquals(from({ APP_TRUST_PROXY: "yes" }, { trustProxy }), { trustProxy: true });
    assertEquals(from({ APP_TO: "5" }, { to: z.union([z.email(), z.number()]) }), { to: 5 });
    refused(
      { APP_TRUST_PROXY: "x" },
      { trustProxy },
      '"x" is not one of bool, float64',
      "APP_TRUST_PROXY",
    );
  });

  it("has its fields found by variables in every version", () => {
    for (
      const schema of [
        ...[z3, z41].map((zod) => zod.object({ maxAge: zod.number().default(1) })),
        mini.object({ maxAge: mini._default(mini.number(), 1) }),
        ark2({ maxAge: "number = 1" }),
      ]
    ) {
      assertEquals(bindStrictly(load(app({ APP_MAX_AGE: "60" })), schema), { maxAge: 60 });
      assertStringIncludes(toEnvExample(schema, { prefix: "APP_" }), "# APP_MAX_AGE=1\n");
    }
  });

  it("has the fields of a union's object found, and the higher layer decides the branch", () => {
    const ssl = z.union([z.boolean(), z.object({ verifyPeer: z.boolean() })]);
    assertEquals(from({ APP_SSL_VERIFY_PEER: "true" }, { ssl }), { ssl: { verifyPeer: true } });
    const over = (file, env) => bound(load(yaml(file), app(env)), z.object({ ssl })).settings.ssl;
    assertEquals(over("ssl: true", { APP_SSL_VERIFY_PEER: "no" }), { verifyPeer: false });
    assertEquals(over("ssl: { verifyPeer: true }", { APP_SSL: "no" }), false);
  });

  it("has shared, named and recursive parts read", () => {
    const db = z.object({ poolSize: z.number() }).meta({ id: "app/Db" });
    const node = z.object({
      maxSize: z.number(),
      get next() {
        return node.optional();
      },
    });
    const either = z.union([z.object({ a: db }), z.object({ b: db })]);
    const env = {
      APP_DB_POOL_SIZE: "1",
      APP_EITHER_B_POOL_SIZE: "2",
      APP_NODE_MAX_SIZE: "3",
      APP_NODE_NEXT_NEXT_MAX_SIZE: "5",
      APP_NODE_NEXT_MAX_SIZE: "4",
    };
    const wanted = {
      db: { poolSize: 1 },
      either: { b: { poolSize: 2 } },
      node: { maxSize: 3, next: { maxSize: 4, next: { maxSize: 5 } } },
    };
    const schema = z.object({ db, either, node });
    assertEquals(bindStrictly(load(app(env)), schema), wanted);
    // The same, for a library that offers its JSON Schema and no more.
    const { validate, jsonSchema } = schema["~standard"];
    assertEquals(
      bindStrictly(load(app(env)), {
        "~standard": { version: 1, vendor: "other", validate, jsonSchema },
      }),
      wanted,
    );
    assertStringIncludes(toMarkdown(schema), "`either.b.poolSize`");
  });

  it("that coerces gets an exact reading or nothing", () => {
    for (const zod of [z, z3, mini]) {
      const fields = { debug: zod.coerce.boolean(), id: zod.coerce.number() };
      assertEquals(from({ APP_DEBUG: "false", APP_ID: "7" }, fields, zod), { debug: false, id: 7 });
      const error = fails(
        () => from({ APP_DEBUG: "flase", APP_ID: "9007199254740993" }, fields, zod),
        "ValidationError",
      );
      assertEquals(error.issues.map(({ origin }) => origin.source), ["APP_DEBUG", "APP_ID"]);
    }
    assertEquals(
      from({ APP_N: "x", APP_ID: "9007199254740993" }, {
        n: z.coerce.number().catch(3),
        id: z.bigint(),
      }),
      { n: 3, id: 9007199254740993n },
    );
  });

  it("gets lists in tagged unions, tuples, and records with known keys", () => {
    const hosts = z.array(z.string());
    const mode = z.discriminatedUnion("mode", [
      z.object({ mode: z.literal("a"), hosts }),
      z.object({ mode: z.literal("b"), hosts }),
    ]);
    assertEquals(bindStrictly(load(app({ APP_MODE: "b", APP_HOSTS: "x,y" })), mode).hosts, [
      "x",
      "y",
    ]);
    assertEquals(from({ APP_AT: "x,1" }, { at: v.tuple([v.string(), v.number()]) }, v), {
      at: ["x", 1],
    });
    assertEquals(from({ APP_TAX_EU: "19" }, { tax: z.record(z.enum(["EU"]), z.number()) }), {
      tax: { EU: 19 },
    });
  });

  it("gets null from a variable, where that text has no other meaning", () => {
    const fields = {
      n: z.number().nullable(),
      at: z.tuple([z.string(), z.string()]).nullable(),
      s: z.string().nullable(),
    };
    assertEquals(from({ APP_N: "null", APP_AT: "null", APP_S: "null" }, fields), {
      n: null,
      at: null,
      s: "null",
    });
  });

  it("has a variable beside its value or its items reported", () => {
    const fields = { host: z.string(), ids: z.array(z.number()), any: z.any() };
    const config = load(
      app({
        APP_HOST: "h",
        APP_HOST_X: "1",
        APP_IDS_0: "1",
        APP_IDS_X: "1",
        APP_IDS_0_X: "1",
        APP_ANY: "1",
        APP_ANY_X: "1",
      }),
    );
    const names = (schema) =>
      bound(config, schema).warnings.map(({ origin }) => origin.source).sort();
    assertEquals(names(z.object(fields)), ["APP_ANY_X", "APP_HOST_X", "APP_IDS_0_X", "APP_IDS_X"]);
    const { validate } = z.object({ host: z.string() })["~standard"];
    assert(
      names({ "~standard": { version: 1, vendor: "other", validate } }).includes("APP_HOST_X"),
    );
  });

  it("does not get a blank variable that it has no use for", () => {
    const fields = {
      docsUrl: z.url().optional(),
      debug: z.stringbool().default(false),
      note: z.string().optional(),
    };
    assertEquals(from({ APP_DOCS_URL: "", APP_DEBUG: "", APP_NOTE: "" }, fields), {
      debug: false,
    });
    const above = (options) =>
      load(yaml("u: http://a"), envSource({ env: { U: "" }, ...options }))
        .bind(type({ u: "string.url" }));
    fails(above, "ValidationError", "skipBlank");
    assertEquals(above({ skipBlank: true }), { u: "http://a" });
  });

  it("has its message shown if that holds no secret, with the right origin or none", () => {
    const fields = { name: z.string(), jwtSecret: z.string().min(32) };
    const env = { APP_NAME: "shop", APP_JWT_SECRET: "hunter2" };
    assertHides(refused(env, fields, ">=32 characters", "APP_JWT_SECRET"), "hunter2");
    const whole = z.object({ name: z.string(), jwtSecret: z.string() }).refine(
      () => false,
      "a shop needs a region",
    );
    const error = fails(
      () => load(app(env)).bind(whole),
      "ValidationError",
      "a shop needs a region",
    );
    assertEquals([error.origin, /APP_/.test(error.message)], [undefined, false]);
    const section = z.object({ db: z.object({ a: z.number() }).refine(() => false, "no") });
    assertEquals(
      fails(() => load(yaml("\ndb: { a: 1 }")).bind(section), "ValidationError").origin,
      { source: "app.yaml", line: 2 },
    );
    for (const change of [(text) => text.toUpperCase(), (text) => text.slice(0, 4), btoa]) {
      const jwtSecret = z.string().refine(() => false, {
        error: ({ input }) => `bad ${change(input)}`,
      });
      refused(env, { ...fields, jwtSecret }, "withheld");
    }
  });

  it("that cannot be looked into has its variables moved to its keys, or reported", () => {
    const { validate } = z.object({
      maxAge: z.coerce.number().default(1),
      db: z.object({ poolSize: z.coerce.number() }),
    })["~standard"];
    const config = load(app({ APP_MAX_AGE: "60", APP_DB_POOL_SIZE: "8", APP_OTHER: "1" }));
    const { settings, warnings } = bound(config, {
      "~standard": { version: 1, vendor: "other", validate },
    });
    assertEquals(settings, { maxAge: 60, db: { poolSize: 8 } });
    assertEquals(warnings.map(({ kind, origin }) => [kind, origin.source]), [[
      "UnknownKey",
      "APP_OTHER",
    ]]);
  });

  it("keeps what a transform or a default of the caller's gives unfrozen", () => {
    const own = { list: [] };
    const config = load(yaml("a: x\nb: { c: [1] }"));
    const b = z.object({ c: z.array(z.number()) });
    for (
      const schema of [
        { a: t.string.transform(() => own), b: { c: t.list(t.int) } },
        z.object({ a: z.string().transform(() => own), b, d: z.any().default(own) }),
        v.object({
          a: v.pipe(v.string(), v.transform(() => own)),
          b: v.object({ c: v.array(v.number()) }),
        }),
        type({ a: type("string").pipe(() => own), b: { c: "number[]" } }),
      ]
    ) {
      const settings = config.bind(schema);
      assert(settings.a === own && Object.isFrozen(settings) && Object.isFrozen(settings.b.c));
      assertEquals([own, own.list].map(Object.isFrozen), [false, false]);
    }
  });
});

describe("a variable", () => {
  it("may be data, as Cloudflare Workers give it", () => {
    const env = {
      APP_FLAGS: { beta: true, maxAge: 5 },
      APP_FLAGS_X: "1",
      APP_IDS: [1, 2],
      STORE: new Map(),
    };
    const config = load(app(env));
    const schema = { flags: { beta: t.bool, maxAge: t.int, x: t.int }, ids: t.list(t.int) };
    assertEquals(bindStrictly(config, schema), {
      flags: { beta: true, maxAge: 5, x: 1 },
      ids: [1, 2],
    });
    assertEquals(config.explain("flags.beta").origin, { source: "APP_FLAGS" });
    assertEquals(Config.deserialize(config.serialize()).toObject(), config.toObject());
    assertEquals(load(envSource({ env })).get("APP_FLAGS.beta", t.bool), true);
  });

  it("in a .env file has the operators of a shell", () => {
    const read = (text, before = "") => load(dotenv(`${before}\nV=${text}`)).get("V");
    for (
      const [text, unset, empty, set] of [
        ["${KT_A-http://localhost:8080}", "http://localhost:8080", "", "x"],
        ["${KT_A:-d}", "d", "d", "x"],
        ["${KT_A:+--ssl}", "", "", "--ssl"],
        ["${KT_A+on}", "", "on", "on"],
        ["${KT_A:=guest}", "guest", "guest", "x"],
        ["${KT_A=guest}", "guest", "", "x"],
        ["${KT_A:+-${KT_A}-}", "", "", "-x-"],
      ]
    ) assertEquals([read(text), read(text, "KT_A="), read(text, "KT_A=x")], [unset, empty, set]);
    fails(() => read("${KT_A?say which}"), "SubstitutionError", "say which");
    assertEquals([read("${pool-size}", "pool-size=4"), read("${pool-size:-5}")], ["4", "5"]);
    fails(() => read("${pool-size}"), "SubstitutionError");
    assertEquals(load(yaml("v: ${KT_A:+1}")).get("v"), "+1");
  });
});

describe("a flag", () => {
  const flags = (...args) => load(argsSource(args));

  it("with nothing after it is no string", () => {
    for (
      const out of [t.string, t.list(t.string), t.int, z.string(), z.string().optional(), t.path]
    ) {
      fails(
        () => flags("--out", "--verbose").bind({ out, verbose: t.bool }),
        "ValidationError",
        "needs a value",
        "--out",
      );
    }
    assertEquals(flags("--out=true").get("out"), "true");
    assertEquals(flags("--out").bind(z.object({ out: z.union([z.string(), z.boolean()]) })), {
      out: true,
    });
  });

  it("that starts with no- reaches a field that does", () => {
    assertEquals(bindStrictly(flags("--no-cache"), { noCache: t.bool }), { noCache: true });
    assertEquals(bindStrictly(flags("--no-cache"), { cache: t.bool }), { cache: false });
    assertEquals(flags("--no-cache").get("noCache", t.bool), true);
    assertEquals(load(yaml("no_cache: false"), argsSource(["--no-cache"])).toObject(), {
      no_cache: "true",
    });
  });
});

describe("a value", () => {
  it("that is a PEM block is no base64", () => {
    const pem = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
    fails(() => load(app({ APP_C: pem })).get("c", t.bytes), "ConversionError", "PEM");
  });

  it("in a file is JSON text to t.json only if it is JSON", () => {
    const config = load(
      json('{"a": "[1]", "note": "[draft] hi", "quote": "\\"a\\" b", "bad": "{\\"a\\": 1"}'),
    );
    assertEquals(["a", "note", "quote"].map((key) => config.get(key, t.json)), [
      [1],
      "[draft] hi",
      '"a" b',
    ]);
    fails(() => config.get("bad", t.json), "ConversionError");
  });

  it("is decrypted as a fallback, in JSON text, and by way of a variable", () => {
    const key = generateKey();
    const plain = 'Zq7"${x}wK2';
    const sealed = encryptValue(plain, key);
    using _ = environment({ KT_SEALED: sealed });
    const file = yaml(`a: \${KT_UNSET:-${sealed}}\nb: x\${KT_SEALED}`);
    const config = load(decryptSource([file, app({ APP_C: `["${sealed}", "y"]` })], { key }));
    const schema = { a: t.string, b: t.string, c: t.list(t.string) };
    assertEquals(bindStrictly(config, schema), { a: plain, b: `x${plain}`, c: [plain, "y"] });
    assertHides([config, config.redact(plain)], "wK2");
    assertEquals(Config.deserialize(config.serialize()).get("a"), plain);
    fails(
      () => load(decryptSource(file, { key: generateKey() })).get("a"),
      "ConversionError",
      "key is wrong",
    );
  });
});

describe("a generated document", () => {
  it("keeps text as text in Markdown", () => {
    const schema = {
      a: t.string.default("a\\|b").describe("<host> or *a*_b `c` a_b"),
      b: t.oneOf("<x>", "|").default("|"),
    };
    assertEquals(toMarkdown(schema).split("\n").slice(2, 4), [
      "| `a` | string | <code>a\\\\\\|b</code> | \\<host\\> or \\*a\\*\\_b \\`c\\` a_b |",
      "| `b` | one of \\<x\\>, \\| | `\\|` |  |",
    ]);
  });

  it("has defaults of t.json that load back", () => {
    for (const value of ["x", "it's\n${a}", ["a", "b"], [1], { a: [2n ** 64n] }, 5, []]) {
      const file = toEnvExample({ a: t.json.default(value) }).replace("# A=", "A=");
      assertEquals(load(dotenv(file)).bind({ a: t.json }), { a: value });
    }
  });
});
