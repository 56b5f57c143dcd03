// The two rules of binding, on generated schemas of five libraries.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { scope as scope3, type as ark3 } from "arktype";
import { scope as scope2, type as ark2 } from "arktype21";
import fc from "fast-check";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { z as z41 } from "zod41";
import { argsSource, ConfigError, envSource } from "@keelson/kit/config";
import { app, bound, json, load } from "./support.ts";

// A model is [kind, ...arguments]. Each library builds its schema from one, and `dataOf` data for it.
const NAMES = ["host", "maxAge", "poolSize", "on", "retry_count"];
const scalars = fc.constantFrom(
  ...["string", "number", "int", "boolean", "choice", "pipe", "pre"].map((kind) => [kind]),
);
const { section } = fc.letrec((tie) => ({
  section: fc.uniqueArray(
    fc.tuple(fc.constantFrom(...NAMES), tie("any"), fc.constantFrom("", "", "optional", "default")),
    { selector: ([name]) => name, minLength: 1, maxLength: 3 },
  ).map((fields) => ["object", fields]),
  any: fc.oneof(
    { maxDepth: 3, depthSize: "medium" },
    scalars,
    tie("section"),
    fc.tuple(fc.constantFrom("array", "record", "nullable"), tie("any")),
    fc.tuple(fc.constantFrom("tuple", "union"), tie("any"), tie("any")),
    fc.tuple(fc.constant("tagged"), tie("any"), tie("any")),
    fc.constant(["tree"]),
  ),
}));

const word = fc.constantFrom("a", "b c", "true", "5", "1.10", "null", "", "x,y", "[1]", " p ");
const tree = fc.letrec((tie) => ({
  node: fc.record({
    leafSize: fc.nat(9),
    subTrees: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("node"), { maxLength: 2 })),
  }, { noNullPrototype: true }),
})).node;

function dataOf([kind, a, b], text) {
  const inner = (model) => dataOf(model, text);
  const record = (fields, options) => fc.record(fields, { noNullPrototype: true, ...options });
  return {
    string: () => text,
    number: () => fc.constantFrom(0, 1, -2.5, 1e21, 300),
    int: () => fc.integer({ min: -1, max: 3 }),
    boolean: fc.boolean,
    choice: () => fc.constantFrom("low", "high"),
    pipe: () => text,
    pre: () => fc.constantFrom("true", "no"),
    tree: () => tree,
    array: () => fc.array(inner(a), { maxLength: 2 }),
    record: () => fc.dictionary(fc.constantFrom("eu", "us"), inner(a), { noNullPrototype: true }),
    nullable: () => fc.option(inner(a)),
    tuple: () => fc.tuple(inner(a), inner(b)),
    union: () => fc.oneof(inner(a), inner(b)),
    tagged: () =>
      fc.oneof(
        record({ kind: fc.constant("one"), itsValue: inner(a) }),
        record({ kind: fc.constant("two"), itsValue: inner(b) }),
      ),
    object: () =>
      record(Object.fromEntries(a.map(([name, model]) => [name, inner(model)])), {
        requiredKeys: a.filter(([, , mode]) => !mode).map(([name]) => name),
      }),
  }[kind]();
}

const DEFAULTS = { string: "d", number: 7, int: 7, boolean: true };
const fieldsOf = (fields, build, optional, defaulted) =>
  Object.fromEntries(fields.map(([name, model, mode]) => {
    const fallback = mode === "default" ? DEFAULTS[model[0]] : undefined;
    return [
      name,
      fallback ? defaulted(build(model), fallback) : mode ? optional(build(model)) : build(model),
    ];
  }));
const length = (text) => text.length;
const isTrue = (value) => value === "true";

function zod(z, isMini = false) {
  const node = z.object({ leafSize: z.number(), subTrees: z.array(z.lazy(() => node)) });
  const build = ([kind, a, b]) => ({
    string: z.string,
    number: z.number,
    int: () => isMini ? z.int() : z.number().int(),
    boolean: z.boolean,
    choice: () => z.enum(["low", "high"]),
    pipe: () =>
      isMini
        ? z.pipe(z.string(), z.transform(length))
        : z.string().transform(length).pipe(z.number()),
    pre: () =>
      isMini ? z.pipe(z.transform(isTrue), z.boolean()) : z.preprocess(isTrue, z.boolean()),
    tree: () => node,
    array: () => z.array(build(a)),
    record: () => z.record(z.string(), build(a)),
    nullable: () => z.nullable(build(a)),
    tuple: () => z.tuple([build(a), build(b)]),
    union: () => z.union([build(a), build(b)]),
    tagged: () =>
      z.discriminatedUnion("kind", [
        z.object({ kind: z.literal("one"), itsValue: build(a) }),
        z.object({ kind: z.literal("two"), itsValue: build(b) }),
      ]),
    object: () =>
      z.object(
        fieldsOf(a, build, (one) =>
          z.optional(one), (one, value) =>
          isMini ? z._default(one, value) : one.default(value)),
      ),
  }[kind]());
  return build;
}

const valibotNode = v.object({
  leafSize: v.number(),
  subTrees: v.array(v.lazy(() => valibotNode)),
});
const valibot = ([kind, a, b]) => ({
  string: v.string,
  number: v.number,
  int: () => v.pipe(v.number(), v.integer()),
  boolean: v.boolean,
  choice: () => v.picklist(["low", "high"]),
  pipe: () => v.pipe(v.string(), v.transform(length), v.number()),
  pre: () => v.pipe(v.unknown(), v.transform(isTrue), v.boolean()),
  tree: () => valibotNode,
  array: () => v.array(valibot(a)),
  record: () => v.record(v.string(), valibot(a)),
  nullable: () => v.nullable(valibot(a)),
  tuple: () => v.tuple([valibot(a), valibot(b)]),
  union: () => v.union([valibot(a), valibot(b)]),
  tagged: () =>
    v.variant("kind", [
      v.object({ kind: v.literal("one"), itsValue: valibot(a) }),
      v.object({ kind: v.literal("two"), itsValue: valibot(b) }),
    ]),
  object: () =>
    v.object(
      fieldsOf(a, valibot, (one) => v.optional(one), (one, value) => v.optional(one, value)),
    ),
}[kind]());

function ark(type, scope) {
  const { node } = scope({ node: { leafSize: "number", subTrees: "node[]" } }).export();
  const build = ([kind, a, b]) => ({
    string: () => type("string"),
    number: () => type("number"),
    int: () => type("number.integer"),
    boolean: () => type("boolean"),
    choice: () => type("'low' | 'high'"),
    pipe: () => type("string").pipe(length),
    pre: () => type("unknown").pipe(isTrue),
    tree: () => node,
    array: () => build(a).array(),
    record: () => type({ "[string]": build(a) }),
    nullable: () => build(a).or("null"),
    tuple: () => type([build(a), build(b)]),
    union: () => build(a).or(build(b)),
    tagged: () =>
      type({ kind: "'one'", itsValue: build(a) }).or({ kind: "'two'", itsValue: build(b) }),
    object: () =>
      type(fieldsOf(a, build, (one) => one.optional(), (one, value) => one.default(value))),
  }[kind]());
  return build;
}

const LIBRARIES = {
  "Zod 3": zod(z3),
  "Zod 4.1": zod(z41),
  "Zod 4": zod(z),
  "Zod Mini": zod(mini, true),
  "Valibot": valibot,
  "ArkType 2.1": ark(ark2, scope2),
  "ArkType 3": ark(ark3, scope3),
};

/** A schema, data that fits it, and the validator's own output. */
function check(build, text, options, test) {
  const cases = section.chain((model) => fc.tuple(fc.constant(model), dataOf(model, text)));
  fc.assert(
    fc.property(cases, ([model, data]) => {
      let schema, own;
      try {
        schema = build(model);
        // ArkType 2.1 fails to describe some recursive unions, which are then opaque to Keelson.
        schema.toJsonSchema?.({ fallback: ({ base }) => base });
        own = schema["~standard"].validate(structuredClone(data));
      } catch {
        fc.pre(false); // ArkType refuses a union whose transforms it cannot tell apart
      }
      fc.pre(!own.issues);
      test({ model, schema, data, wanted: own.value });
    }),
    { seed: 11, ...options },
  );
}

/** The kinds of text that a model takes at its top. */
function textsOf([kind, a, b]) {
  if (kind === "union") return [...textsOf(a), ...textsOf(b)];
  return kind === "nullable" ? [...textsOf(a), "null"] : [kind];
}

/** Whether each text has one meaning: no union has two branches that could take the same one. */
function isPlain([kind, a, b]) {
  if (kind === "object") return a.every(([, model]) => isPlain(model));
  const kinds = textsOf([kind, a, b]);
  const holders = kinds.filter((one) =>
    !["number", "int", "boolean", "choice", "null"].includes(one)
  );
  const takesText = holders.some((one) => ["string", "pipe", "pre"].includes(one));
  return !(kinds.length > 1 && (takesText || holders.length > 1)) &&
    [a, b].every((one) => !one || isPlain(one));
}

/** The words and the text of each value. An empty list or section is written as JSON. */
function spell(data, words = []) {
  const entries = typeof data === "object" && data !== null ? Object.entries(data) : [];
  if (entries.length === 0) {
    return words.length > 0
      ? [[words, typeof data === "string" ? data : JSON.stringify(data)]]
      : [];
  }
  return entries.flatMap(([name, item]) => spell(item, [...words, ...name.split(/_|(?=[A-Z])/)]));
}
const variablesFor = (data) =>
  Object.fromEntries(
    spell(data).map(([words, text]) => [`APP_${words.join("_").toUpperCase()}`, text]),
  );

for (const [name, build] of Object.entries(LIBRARIES)) {
  describe(`a generated ${name} schema`, () => {
    it("gives for JSON data what the validator itself gives", () => {
      check(build, word, { numRuns: 200 }, ({ schema, data, wanted }) => {
        assertEquals(bound(load(json(JSON.stringify(data))), schema).settings, wanted);
      });
    });

    it("gives the same for variables and flags that spell the data", () => {
      check(build, word, { numRuns: 200 }, ({ model, schema, data, wanted }) => {
        fc.pre(isPlain(model));
        const flags = spell(data).map(([words, text]) =>
          `--${words.join("-").toLowerCase()}=${text}`
        );
        // A blank variable spells an empty string only if its source says so.
        const variables = envSource({ prefix: "APP_", env: variablesFor(data), skipBlank: false });
        for (const source of [variables, argsSource(flags)]) {
          assertEquals(bound(load(source), schema), { settings: wanted, warnings: [] });
        }
      });
    });

    it("reads or reports every prefixed variable, also where it cannot be looked into", () => {
      const extra = fc.array(
        fc.constantFrom("HOST", "MAX_AGE", "MAX", "ON", "EU", "0", "X", "KIND"),
        { minLength: 1, maxLength: 3 },
      );
      const extras = fc.sample(extra, { seed: 12, numRuns: 50 });
      let turn = 0;
      check(build, fc.constant("a"), { numRuns: 150 }, ({ model, schema, data }) => {
        // What a transform or the choice of a branch does with a value is the validator's business.
        fc.pre(!/"(?:pre|pipe|union)"/.test(JSON.stringify(model)));
        const variable = `APP_${extras[turn++ % extras.length].join("_")}`;
        fc.pre(!Object.keys(variablesFor(data)).some((name) => name.startsWith(`${variable}_0`))); // overridden
        const config = () => load(app({ ...variablesFor(data), [variable]: "4242" }));
        const { validate } = schema["~standard"];
        for (const one of [schema, { "~standard": { version: 1, vendor: "other", validate } }]) {
          try {
            const { settings, warnings } = bound(config(), one);
            const isReported = warnings.some(({ origin }) => origin.source === variable);
            assert(isReported || JSON.stringify(settings).includes("4242"), variable);
          } catch (error) {
            if (!(error instanceof ConfigError)) throw error;
          }
        }
      });
    });
  });
}
