// Settings code that a newcomer writes by habit: it works, or it says why not.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { Config, envSource, Secret, t } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { app, assertHides, bound, dotenv, fails, isQuiet, load, yaml } from "./support.ts";

const system = (env, options) => envSource({ env, ...options });
const warningsOf = (sources, schema) => bound(load(...sources), schema).warnings;

/** The one warning that `sources` give, which must hold each of `parts`. */
function warning(sources, schema, ...parts) {
  const warnings = warningsOf(sources, schema);
  assertEquals(warnings.length, 1, JSON.stringify(warnings));
  for (const part of parts) assertStringIncludes(warnings[0].message, part);
  return warnings[0];
}

describe("a blank variable", () => {
  const blank = dotenv("SENTRY_TOKEN=");

  it("is unset for a string that has a fallback and refuses blanks", () => {
    const isFilled = (text) => text !== "";
    const types = [
      t.string.min(1).optional(),
      t.string.optional().min(1),
      t.string.check(isFilled).optional(),
      t.string.optional().check(isFilled),
      t.string.transform(JSON.parse).optional(),
      t.secret(t.string.min(8)).optional(),
      t.secret(t.string.min(8).optional()),
      z.string().min(1).optional(),
    ];
    for (const type of types) {
      assertEquals(isQuiet([blank], { sentryToken: type }).sentryToken, undefined);
      assertEquals(load(blank).get("SENTRY_TOKEN", type), undefined);
    }
    const name = t.string.min(1).default("shop");
    assertEquals(isQuiet([app({ APP_NAME: "" })], { name }), { name: "shop" });
    fails(() => load(yaml("name: a"), app({ APP_NAME: "" })).get("name", name), "MergeError");
  });

  it("is no blank in a file", () => {
    fails(() => load(yaml('name: ""')).get("name", t.string.min(1).optional()), "ConversionError");
  });
});

describe("a variable that names lists", () => {
  it("reaches the open keys of a validator's object, where no other variable does", () => {
    const source = system({ PIN: "7", HOME: "/home/ann" }, { names: { PIN: "db.pin" } });
    const open = z.object({}).catchall(z.number());
    assertEquals(isQuiet([source], z.object({ db: open })), { db: { pin: 7 } });
    assertEquals(isQuiet([source], z.looseObject({})), { db: { pin: "7" } });
  });
});

describe("a Secret among the variables of a record", () => {
  it("is read as its value, and stays secret", () => {
    const config = load(app({ APP_SEED: new Secret("a${b}c9"), APP_IDS: new Secret("41, 42") }));
    assertHides(config, "c9");
    const settings = isQuiet([config], { seed: t.string, ids: t.list(t.int) });
    assertEquals(settings, { seed: "a${b}c9", ids: [41, 42] });
  });
});

describe("a # in a .env value with no quotes", () => {
  it("stays in a secret, with a warning", () => {
    const schema = { seed: t.secret(t.string) };
    assertEquals(bound(load(dotenv("SEED=abcd#efgh")), schema).settings.seed.reveal(), "abcd#efgh");
    assertHides(warning([dotenv("SEED=abcd#efgh")], schema, "cut it there", "quotes"), "efgh");
    warning([dotenv("SALT=abcd#efgh")], { salt: t.string }, "quotes");
    const url = yaml("url: pg://u:${DB_PASSWORD}@h");
    warning([dotenv("DB_PASSWORD=abcd#efgh"), url], { url: t.string }, "quotes");
  });

  it("gets none in quotes, as a comment, in another value or in the environment", () => {
    const schema = { seed: t.secret(t.string) };
    for (const value of ['"ab#cd"', "'ab#cd'", "abcd # a note"]) {
      isQuiet([dotenv(`SEED=${value}`)], schema);
    }
    isQuiet([system({ SEED: "ab#cd" })], schema);
    isQuiet([dotenv("COLOUR=#fff\nURL=http://h/#top")], { colour: t.string, url: t.url });
  });
});

describe("a message about a first guess", () => {
  it("says to list sources in an array", () => {
    for (const second of [envSource(), "local.toml"]) {
      assertThrows(() => Config.from("app.toml", second), TypeError, 'Config.from(["app.toml", ');
    }
    assertThrows(() => new Config("app.toml"), TypeError, "array");
  });

  it("says that a program goes through objectSource", () => {
    using dir = tempDir({ "app.config.ts": "export default {}", "app.config.mjs": "" });
    for (const name of ["app.config.ts", "app.config.mjs"]) {
      fails(() => Config.from(dir.file(name)), "ParseError", "objectSource");
    }
  });

  it("says how to write both kinds of quote in a .env value", () => {
    fails(() => load(dotenv(`A="it's "so""`)), "ParseError", 'with \\" for each');
    assertEquals(load(dotenv(`A="it's \\"so\\""`)).get("A"), `it's "so"`);
  });
});
