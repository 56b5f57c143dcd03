// Libraries and releases that the project does not install have stand-ins here, with the members
// that Keelson looks at.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype21";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z41 } from "zod41";
import { argsSource, toHelp } from "@keelson/kit/config";
import { app, assertHides, bindStrictly, bound, fails, load, yaml } from "./support.ts";

describe("text that a library reads as a boolean", () => {
  it("is a switch on the command line", () => {
    const flags = load(argsSource(["--on", "--no-off", "--word", "enabled"]));
    for (const flag of [z.stringbool(), z41.stringbool(), v.pipe(v.string(), v.parseBoolean())]) {
      const schema = { on: flag, off: flag, word: flag };
      assertEquals(bindStrictly(flags, schema), { on: true, off: false, word: true });
      assertEquals(bindStrictly(load(yaml("on: false")), { on: flag }), { on: false });
      assertStringIncludes(toHelp(schema), "--on, --no-on");
    }
    fails(() => flags.get("on", z.string()), "ConversionError", "needs a value");
  });
});

describe("ArkType before it could describe every schema", () => {
  function early(definition) {
    const { json, "~standard": { vendor, version, validate } } = type(definition);
    const toJsonSchema = () => {
      throw new Error("Predicate is not convertible to JSON Schema");
    };
    return { json, toJsonSchema, "~standard": { vendor, version, validate } };
  }

  it("has each variable read or reported", () => {
    const schema = early({
      url: "string.url",
      "maxAge?": "number",
      home: ["string", "=", "$HOME"],
      debug: "boolean = false",
      db: { poolSize: "string.numeric.parse", ports: "number.integer[]" },
      limits: "Record<string, number | 'none'>",
      pair: ["string", "bigint"],
    });
    const env = {
      APP_URL: "http://h",
      APP_MAX_AGE: "7",
      APP_DEBUG: "yes",
      APP_DB_POOL_SIZE: "4",
      APP_DB_PORTS: "1,2",
      APP_LIMITS_FREE: "5",
      APP_PAIR: "1,2",
      APP_OTHER: "x",
    };
    const { settings: { other: _, ...settings }, warnings } = bound(load(app(env)), schema);
    assertEquals(settings, {
      url: "http://h",
      maxAge: 7,
      home: "$HOME",
      debug: true,
      db: { poolSize: 4, ports: [1, 2] },
      limits: { free: 5 },
      pair: ["1", 2n],
    });
    assertEquals(warnings.map(({ key }) => key), ["other"]);
  });
});

describe("a secret of another library", () => {
  it("is not quoted for a Zod Mini whose notes are out of reach", () => {
    const errorIn = (version) => {
      const schema = mini.object({ size: mini.number() });
      schema._zod.version = version;
      return fails(
        () => load(app({ APP_SIZE: "hunter2" })).bind(schema),
        "ValidationError",
        "size",
      );
    };
    assertHides(errorIn({ major: 4, minor: 0, patch: 0 }), "hunter2");
    assertHides(errorIn({ major: 4, minor: 1, patch: 12 }), "hunter2");
    assertStringIncludes(errorIn({ major: 4, minor: 1, patch: 13 }).message, "hunter2");
  });

  it("is masked for Effect's Schema.Redacted, and its other fields are read", () => {
    const annotations = { [Symbol.for("effect/annotation/Description")]: "Redacted(<redacted>)" };
    const redacted = {
      _tag: "Transformation",
      from: { _tag: "Refinement", from: { _tag: "StringKeyword" } },
      to: { _tag: "Declaration", annotations },
    };
    const optional = { _tag: "Union", types: [redacted, { _tag: "UndefinedKeyword" }] };
    const propertySignatures = [
      { name: "seed", type: optional, isOptional: true },
      { name: "maxAge", type: { _tag: "NumberKeyword" } },
    ];
    const validate = (value) =>
      value.seed ? { issues: [{ path: ["seed"], message: `actual "${value.seed}"` }] } : { value };
    const schema = {
      [Symbol.for("effect/Schema")]: {},
      ast: { _tag: "TypeLiteral", propertySignatures, indexSignatures: [] },
      "~standard": { version: 1, vendor: "effect", validate },
    };
    assertEquals(bindStrictly(load(app({ APP_MAX_AGE: "7" })), schema), { maxAge: 7 });
    const config = load(app({ APP_MAX_AGE: "7", APP_SEED: "hunter2" }));
    assertHides(config.explainAll({ schema }), "hunter2");
    assertHides(fails(() => config.bind(schema), "ValidationError", "seed"), "hunter2");
  });
});

describe("Effect 4", () => {
  const [text, number, flag] = ["String", "Number", "Boolean"].map((_tag) => ({ _tag }));
  const struct = (fields) => ({
    _tag: "Objects",
    propertySignatures: Object.entries(fields).map(([name, type]) => ({ name, type })),
    indexSignatures: [],
  });
  const decoded = (result, ...steps) => ({ ...result, encoding: steps.map((to) => ({ to })) });
  const optional = (type) => ({
    _tag: "Union",
    types: [type, { _tag: "Undefined" }],
    context: { isOptional: true },
  });
  const redactedFrom = (type) =>
    decoded({
      _tag: "Declaration",
      annotations: { representation: { id: "effect/schema/Redacted" } },
      typeParameters: [type],
    }, type);
  const schemaOf = (ast, validate = (value) => ({ value })) => ({
    "~effect/Schema/Schema": {},
    ast,
    "~standard": { version: 1, vendor: "effect", validate },
  });

  it("gets each variable as the kind that its field takes", () => {
    const schema = schemaOf(struct({
      port: number,
      maxAge: decoded(number, text),
      debug: optional(flag),
      level: { _tag: "Union", types: [1, 2].map((literal) => ({ _tag: "Literal", literal })) },
      ports: { _tag: "Arrays", elements: [], rest: [number] },
      limits: { ...struct({}), indexSignatures: [{ type: number }] },
      db: { _tag: "Suspend", thunk: () => struct({ poolSize: number }) },
      cache: decoded(struct({ days: number }), optional(struct({ days: number }))),
    }));
    const config = load(app({
      APP_PORT: "80",
      APP_MAX_AGE: "7",
      APP_DEBUG: "yes",
      APP_LEVEL: "2",
      APP_PORTS: "1,2",
      APP_LIMITS_FREE: "3",
      APP_DB_POOL_SIZE: "4",
    }));
    assertEquals(bindStrictly(config, schema), {
      port: 80,
      maxAge: "7",
      debug: true,
      level: 2,
      ports: [1, 2],
      limits: { free: 3 },
      db: { poolSize: 4 },
    });
  });

  it("has what becomes a Redacted masked, however it is wrapped", () => {
    const refuse = ({ db }) => ({ issues: [{ path: ["db"], message: JSON.stringify(db) }] });
    const section = struct({ seed: redactedFrom(text) });
    for (
      const [db, env] of [
        [section, { APP_DB_SEED: "hunter2" }],
        [struct({ seed: optional(redactedFrom(text)) }), { APP_DB_SEED: "hunter2" }],
        [{ ...struct({}), indexSignatures: [{ type: redactedFrom(text) }] }, {
          APP_DB_A: "hunter2",
        }],
        [{ ...text, checks: [{ annotations: { writeOnly: true } }] }, { APP_DB: "hunter2" }],
        [decoded(section, struct({ other: text })), { APP_DB_OTHER: "hunter2" }], // encodeKeys
        [decoded(section, text), { APP_DB: '{"seed":"hunter2"}' }], // fromJsonString
      ]
    ) {
      const schema = schemaOf(struct({ db, port: number }), refuse);
      const config = load(app({ ...env, APP_PORT: "80" }));
      const rows = config.explainAll({ schema });
      assertHides([rows, fails(() => config.bind(schema), "ValidationError")], "hunter2");
      assertEquals(rows.find(({ key }) => key === "port").value, "80");
    }
  });
});

describe("a schema that a read cannot use", () => {
  it("says what is needed", () => {
    const later = { version: 1, vendor: "yup", validate: (value) => Promise.resolve({ value }) };
    const schemas = [
      [{ _def: {}, safeParse() {} }, "Zod 3.24 or later"],
      [{ __isYupSchema__: true }, "Yup offers no synchronous"],
      [{ __isYupSchema__: true, "~standard": later }, "Yup offers no synchronous"],
      [{ type: "string", [Symbol.for("TypeBox.Kind")]: "String" }, "a TypeBox type"],
      [{ type: "string", "~kind": "String" }, "a TypeBox type"],
      [{ [Symbol.for("effect/Schema")]: {} }, "Schema.standardSchemaV1"],
      [{ "~effect/Schema/Schema": {} }, "Schema.toStandardSchemaV1"],
      [{ "~effect/Schema/Schema": {}, "~standard": { jsonSchema: {} } }, "toStandardSchemaV1"],
    ];
    for (const [schema, remedy] of schemas) {
      assertThrows(() => load().bind(schema), TypeError, remedy);
      assertThrows(() => load().bind({ db: { url: schema } }), TypeError, '"db.url"');
    }
  });
});
