// Runs toml.json and yaml.json from the folder that KEELSON_SUITES names. Each is an array of
// `{ name, input, expected }` and `{ name, input, invalid: true }`; see docs/formats.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { isDeepStrictEqual } from "node:util";
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, ConfigError, textSource } from "@keelson/kit/config";

const folder = process.env.KEELSON_SUITES;

const TEMPORAL = {
  datetime: "Instant",
  "datetime-local": "PlainDateTime",
  "date-local": "PlainDate",
  "time-local": "PlainTime",
};

function matchesToml(actual, expected) {
  if (Array.isArray(expected)) {
    return Array.isArray(actual) && actual.length === expected.length &&
      expected.every((item, index) => matchesToml(actual[index], item));
  }
  if (typeof expected.type !== "string") {
    return isDeepStrictEqual(Object.keys(actual).sort(), Object.keys(expected).sort()) &&
      Object.keys(expected).every((name) => matchesToml(actual[name], expected[name]));
  }
  const { type, value } = expected;
  if (type === "string") return actual === value;
  if (type === "bool") return actual === (value === "true");
  if (type === "integer") {
    return actual === (Number.isSafeInteger(+value) ? +value + 0 : BigInt(value));
  }
  if (type === "float") {
    const wanted = Number(value.replace("inf", "Infinity"));
    return actual === wanted || Object.is(actual, wanted);
  }
  const wanted = Temporal[TEMPORAL[type]].from(value);
  return actual instanceof wanted.constructor && wanted.equals(actual);
}

function runSuite(format, matches) {
  const tally = { read: [], misread: [], refused: [], invalidRefused: [], invalidRead: [] };
  for (
    const { name, input, expected, invalid } of JSON.parse(
      readFileSync(join(folder, `${format}.json`), "utf8"),
    )
  ) {
    try {
      const actual = Config.from(textSource(input, { format, substitute: false })).toObject();
      tally[
        invalid ? "invalidRead" : matches(actual, expected) ? "read" : "misread"
      ].push(name);
    } catch (error) {
      assertInstanceOf(error, ConfigError);
      tally[invalid ? "invalidRefused" : "refused"].push(`${name}: ${error.message}`);
    }
  }
  console.log(
    format,
    Object.entries(tally).map(([outcome, names]) => `${outcome} ${names.length}`).join(", "),
  );
  assert(tally.read.length > 0);
  return tally;
}

describe("the public suites", () => {
  const test = folder ? it : it.skip;

  test("every valid TOML file is read correctly", () => {
    const { misread, refused } = runSuite("toml", matchesToml);
    assertEquals(misread, []);
    assertEquals(refused, []);
  });

  test("a valid YAML file is read correctly, or refused with a pointer to the parse option", () => {
    const { misread, refused } = runSuite("yaml", isDeepStrictEqual);
    assertEquals(misread, []);
    assertEquals(refused.filter((message) => !message.includes("the parse option")), []);
  });
});
