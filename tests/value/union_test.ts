import Ajv from "ajv/dist/2020.js";
import { z } from "zod";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  argsSource,
  objectSource,
  t,
  toEnvExample,
  toHelp,
  toJsonSchema,
  toMarkdown,
  Value,
} from "@keelson/kit/config";
import { LenientJsonDecoder } from "@keelson/kit/json";
import {
  app,
  assertHides,
  bindStrictly,
  bound,
  fails,
  load,
  toml,
  yaml,
} from "../config/support.ts";

const limit = t.union(t.oneOf(-1), t.byteSize);
const privacy = t.union(t.oneOf(false), { days: t.uint8, note: t.string.default("none") });
const store = t.union({ folder: t.string }, { bucket: t.string, port: t.uint16.default(443) });

const decode = (text, type) => new LenientJsonDecoder().decode(text, type);

/** The key `a`, read with no warning. */
const read = (type, ...sources) => bindStrictly(load(...sources), { a: type }).a;
const errorOf = (type, ...sources) => fails(() => read(type, ...sources), "ValidationError");
const issuesOf = (type, ...sources) =>
  errorOf(type, ...sources).issues.map(({ key, message }) => `${key}: ${message}`);

describe("t.union in a configuration", () => {
  it("reads a file, a variable and a flag alike", () => {
    for (const [text, value] of [["-1", -1], ["1KiB", 1024], ["512", 512]]) {
      for (const source of [yaml(`a: ${text}`), app({ APP_A: text }), argsSource(["--a", text])]) {
        assertEquals(read(limit, source), value);
      }
    }
  });

  it("takes the first type that fits, checks included", () => {
    const five = app({ APP_A: "5" });
    assertEquals(read(t.union(t.int, t.string), five), 5);
    assertEquals(read(t.union(t.string, t.int), five), "5");
    assertEquals(read(t.union(t.int.min(6), t.string), five), "5");
    assertEquals(read(t.union(z.number().min(6), t.union(t.bool, t.int64)), five), 5n);
    assertEquals(read(t.union(t.url, t.string), yaml("a: http://h/")), new URL("http://h/"));
  });

  it("keeps a number, a boolean and a list what they are, if a later type takes them", () => {
    assertEquals(read(t.union(t.bool, t.uint), toml("a = 1")), 1);
    assertEquals(read(t.union(t.uint, t.bool), objectSource({ a: true })), true);
    assertEquals(read(t.union(t.bool, t.url), toml("a = 1")), true);
    assertEquals(read(t.union(t.bool, t.uint), app({ APP_A: "1" })), true);
    const hosts = t.union(t.string, t.list(t.string));
    assertEquals(read(hosts, yaml("a: [x]")), ["x"]);
    assertEquals(read(hosts, argsSource(["--a=x", "--a=y"])), ["x", "y"]);
    assertEquals(read(hosts, yaml("a: x")), "x");
  });

  it("takes the words of a switch for the choice false, but no number", () => {
    assertEquals(read(privacy, yaml("a: False")), false);
    assertEquals(read(privacy, app({ APP_A: "off" })), false);
    assertEquals(read(t.union(t.oneOf(false), t.uint), app({ APP_A: "0" })), 0);
    assertEquals(read(t.oneOf(false, "off"), app({ APP_A: "off" })), "off");
    assertEquals(issuesOf(privacy, app({ APP_A: "on" })).length, 1);
  });

  it("lets the highest layer choose between false and a section", () => {
    const section = { days: 3, note: "none" };
    assertEquals(read(privacy, yaml("a: false")), false);
    assertEquals(read(privacy, yaml("a: {days: 3}"), app({ APP_A: "false" })), false);
    assertEquals(read(privacy, yaml("a: {days: 3}"), argsSource(["--no-a"])), false);
    assertEquals(read(privacy, app({ APP_A: '{"days": 3}' })), section);
    assertEquals(read(privacy, argsSource(["--a-days", "3"])), section);
    const over = (days) => [yaml("a: false"), app({ APP_A_DAYS: days })];
    assertEquals(read(privacy, ...over("3")), section);
    assertEquals(issuesOf(privacy, ...over("300"))[0], "a.days: 300 is above 255 (uint8)");
    assertEquals(read(t.union(t.uint, t.bool), argsSource(["--a"])), true);
  });

  it("prefers the section that has a use for every key, and reports the rest", () => {
    const loose = t.union({ x: t.int }, { x: t.int, y: t.int });
    assertEquals(read(loose, yaml("a: {x: 1, y: 2}")), { x: 1, y: 2 });
    const { settings, warnings } = bound(load(yaml("a: {bucket: b, zone: 1}")), { a: store });
    assertEquals(settings.a, { bucket: "b", port: 443 });
    assertEquals(warnings.map(({ key }) => key), ["a.zone"]);
    assertStringIncludes(
      issuesOf(store, yaml("a: {bucket: b, prot: 1}"))[0],
      'did you mean "a.port"',
    );
    assert(Object.isFrozen(settings.a));
  });

  it("has defaults, and takes a blank variable for unset", () => {
    assertEquals(read(limit.default("1 KiB")), 1024);
    assertEquals(read(limit.optional()), undefined);
    assertEquals(read(privacy.default({ days: 1 })), { days: 1, note: "none" });
    assertEquals(read(t.union(t.bool, t.int.default(4))), 4);
    assertEquals(read(t.union(t.oneOf(false), { x: t.int.default(1) })), { x: 1 });
    assertEquals(read(t.union(t.int.min(6), t.string).default("5")), "5");
    assertEquals(read(t.union(t.int.min(6), t.url).default(0)), 0);
    assertEquals(read(t.union(t.bool, t.int.nullable()).default(4), yaml("a: null")), null);
    assertEquals(read(limit, yaml("a: -1"), app({ APP_A: "" })), -1);
    assertEquals(issuesOf(privacy), ["a: is missing"]);
  });

  it("says what each type wanted", () => {
    const [size] = issuesOf(limit, app({ APP_A: "lots" }));
    assertStringIncludes(size, 'a: "lots" is not -1, and is not a size');
    assertEquals(issuesOf(t.union(t.int.min(1), t.oneOf("auto", "max")), yaml("a: 0")), [
      'a: 0 is below 1, and is not "auto" or "max"',
    ]);
    assertEquals(issuesOf(privacy, yaml("a: soon")), [
      'a: "soon" is not false, and is not an object',
    ]);
    assertEquals(issuesOf(store, yaml("a: {}")), ['a: lacks "folder", and lacks "bucket"']);
    assertEquals(errorOf(limit, yaml("\na: lots")).origin, { source: "app.yaml", line: 2 });
  });

  it("gives the problems of the type that was clearly meant, and of a reference", () => {
    const tooMany = ["a.days: 300 is above 255 (uint8)"];
    assertEquals(issuesOf(privacy, yaml("a: {days: 300}")), tooMany);
    assertEquals(issuesOf(privacy, app({ APP_A: '{"days": 300}' })), tooMany);
    assertEquals(issuesOf(store, yaml("a: {bucket: b, port: -1}")).length, 1);
    assertStringIncludes(issuesOf(store, yaml("a: {bucket: b, port: -1}"))[0], "a.port: ");
    assertEquals(errorOf(limit, yaml("a: ${KEELSON_UNSET}")).issues[0].kind, "SubstitutionError");
  });

  it("hides a value that any of its types calls secret", () => {
    const pin = t.union(t.oneOf(false), t.secret(t.uint16));
    assertEquals(read(pin, yaml("a: 4821")).reveal(), 4821);
    assertHides(errorOf(pin, yaml("a: hunter2")), "hunter2");
    assertHides(assertThrows(() => Value.from("hunter2").to(pin)), "hunter2");
    const schema = { a: t.union(t.oneOf(false), { x: t.secret(t.string) }) };
    assertHides(load(yaml("a: {x: hunter2}")).explainAll({ schema }), "hunter2");
  });
});

describe("t.union elsewhere", () => {
  it("decodes JSON, where kinds are strict", () => {
    const schema = t.object({ a: t.list(t.union(t.string, t.int64, privacy)) });
    assertEquals(decode('{"a": ["5", 9007199254740993, false, {"days": 1}]}', schema), {
      a: ["5", 9007199254740993n, false, { days: 1, note: "none" }],
    });
    const issueOf = (text) => assertThrows(() => decode(text, privacy)).issues[0].message;
    assertStringIncludes(issueOf("true"), "is not false, and is not an object");
    assertStringIncludes(issueOf('{"days": 300}'), "above 255");
  });

  it("has a JSON Schema that agrees with it", () => {
    const idle = t.union(t.oneOf(false), { x: t.int.default(1) });
    const schema = toJsonSchema({ limit: limit.default(-1), privacy, idle });
    assertEquals([schema.required, schema.properties.limit.default], [["privacy"], -1]);
    const isValid = new Ajv({ strict: false }).compile(schema);
    assert(isValid({ limit: "1 MiB", privacy: false }) && isValid({ privacy: { days: 1 } }));
    assert(!isValid({ privacy: true }) && !isValid({ limit: -2, privacy: false }));
    const { anyOf } = privacy["~standard"].jsonSchema.output({ target: "draft-07" });
    assertEquals(anyOf.map(({ type }) => type), ["boolean", "object"]);
    const nullable = toJsonSchema(t.union(t.bool.nullable(), t.string));
    assertEquals(JSON.stringify(nullable).match(/"null"/g).length, 1);
  });

  it("is in the generated documents, with the fields of its sections", () => {
    const schema = { limit: limit.default(-1), privacy: privacy.default(false) };
    assertEquals(toMarkdown(schema).split("\n").slice(2, 5), [
      "| `limit` | byteSize or one of -1 | `-1` |  |",
      "| `privacy` | object or one of false | `false` |  |",
      "| `privacy.days` | uint8 | none |  |",
    ]);
    assertStringIncludes(toEnvExample(schema, { prefix: "APP_" }), "# APP_PRIVACY=false\n");
    assertStringIncludes(toHelp(schema), "--privacy-days <uint8>");
  });

  it("refuses what is no list of types", () => {
    assertThrows(() => t.union(), TypeError, "one or more types");
    assertThrows(() => t.union(false, t.int), TypeError, "as a type");
  });
});
