// Settings code that a newcomer writes by habit: it works, or it says why not.
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { argsSource, Config, envSource, Secret, t } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import { app, assertHides, bound, dotenv, fails, isQuiet, load, warns, yaml } from "./support.ts";

const system = (env, options) => envSource({ env, ...options });
const warningsOf = (sources, schema) => bound(load(...sources), schema).warnings;

/** The one warning that `sources` give, which must hold each of `parts`. */
function warning(sources, schema, ...parts) {
  const warnings = warningsOf(sources, schema);
  assertEquals(warnings.length, 1, JSON.stringify(warnings));
  for (const part of parts) assertStringIncludes(warnings[0].message, part);
  return warnings[0];
}

describe("a variable that spells a key and is not read", () => {
  const file = yaml("port: 1\ndb:\n  host: dev");
  const schema = { port: t.int, db: { host: t.string } };
  const settings = { port: 1, db: { host: "dev" } };

  it("gets a warning if it is above the value that serves", () => {
    const env = system({ PORT: "2", DB_HOST: "prod" });
    const parts = ["app.yaml:3", 'prefix: ""', "namesOnly"];
    warns([file, env], schema, { ...settings, port: 2 }, "db.host", "DB_HOST", ...parts);
    const prefixed = dotenv("APP_DB_HOST=prod");
    warns([file, prefixed], schema, settings, "db.host", ".env:1", 'prefix: "APP_"', "that file");
    const bare = dotenv("DB_HOST=prod", { prefix: "APP_" });
    warns([file, bare], schema, settings, "db.host", ".env:1", "name it APP_DB_HOST");
    const text = dotenv('APP_PORT=1\nAPP_DB={"host":"dev"}', { prefix: "APP_" });
    warns([text, system({ DB_HOST: "prod" })], schema, settings, "db.host", "DB_HOST");
  });

  it("gets none if it is below, agrees, is referred to, or is said to be another's", () => {
    const env = { DB_HOST: "prod" };
    isQuiet([system(env), file], schema);
    isQuiet([file, system(env), argsSource(["--db.host=flag"])], schema);
    isQuiet([file, system({ DB_HOST: "dev" })], schema);
    isQuiet([system({ DB_PORT: "1" })], { db: { port: t.int.default(1) } });
    isQuiet([file, yaml("db.host: ${DB_HOST}.internal"), system(env)], schema);
    isQuiet([file, system(env, { names: { PORT: "port" }, namesOnly: true })], schema);
    isQuiet([file, app(env)], schema);
    isQuiet([file, dotenv("DB_HOST=other\nAPP_DB_HOST=prod", { prefix: "APP_" })], schema);
    isQuiet([file, dotenv("DB_HOST=other\ndb.host=prod")], schema);
  });
});

describe("a blank variable", () => {
  const blank = dotenv("SENTRY_TOKEN=");

  it("gives an optional secret an empty value, and a warning", () => {
    for (const type of [t.secret(t.string).optional(), t.secret(t.string.optional())]) {
      const schema = { sentryToken: type };
      assertEquals(bound(load(blank), schema).settings.sentryToken.reveal(), "");
      assertEquals(warning([blank], schema, "skipBlank").origin, { source: ".env", line: 1 });
      const skipping = dotenv("SENTRY_TOKEN=", { skipBlank: true });
      assertEquals(isQuiet([skipping], schema).sentryToken, undefined);
    }
    isQuiet([blank], { sentryToken: t.secret(t.string).default("") });
    isQuiet([blank], { sentryToken: t.string.optional() });
  });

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
    assertEquals(isQuiet([yaml("name: a"), app({ APP_NAME: "" })], { name }), { name: "a" });
  });

  it("stays what it was for other strings, and in a file", () => {
    const config = load(yaml("name: a"), app({ APP_NAME: "" }));
    assertEquals(config.get("name", t.string.max(3).optional()), "");
    fails(() => config.get("name", t.string.min(1)), "ConversionError");
    fails(() => load(yaml('name: ""')).get("name", t.string.min(1).optional()), "ConversionError");
  });

  it("is no required secret where it may plainly be empty", () => {
    for (const reference of ["${REDIS_PASSWORD:}", "${REDIS_PASSWORD:-}", "${A:${B:}}"]) {
      for (const env of [{}, { REDIS_PASSWORD: "" }]) {
        isQuiet([yaml(`password: ${reference}`), app(env)], { password: t.secret(t.string) });
      }
    }
    for (const name of ["NEXT_PUBLIC_ANALYTICS_KEY", "STRIPE_PUBLISHABLE_KEY"]) {
      isQuiet([dotenv(`${name}=`)], z.object({ [name]: z.string() }));
    }
    isQuiet([app({ APP_CREDENTIALS_CERT_FILE: "" })], { credentials: { cert_file: t.string } });
    warning([dotenv("JWT_SECRET=")], z.object({ JWT_SECRET: z.string() }), "required secret");
    warning([dotenv("PUBLIC_KEY=")], { PUBLIC_KEY: t.secret(t.string) }, "required secret");
  });
});

describe("a text that only stands for a secret", () => {
  const dotenvx = `encrypted:${"BE9Y7LKANx77X1pv".repeat(9)}==`;

  it("gets the warning that sops gets", () => {
    const cases = [[dotenvx, "dotenvx run"], ["encrypted:BE9Y7", "dotenvx run"], [
      "op://a/b/c",
      "op run",
    ]];
    for (const [text, remedy] of cases) {
      const source = dotenv(`SIGNER="${text}"`);
      const one = warning([source], { signer: t.secret(t.string) }, remedy, "substitute: false");
      assertHides(one, text);
      warning([dotenv(`JWT_SECRET="${text}"`)], { jwtSecret: t.string }, remedy);
      isQuiet([dotenv(`SIGNER="${text}"`, { substitute: false })], { signer: t.secret(t.string) });
    }
    warning([dotenv(`HOST="${dotenvx}"`)], { host: t.string }, "dotenvx run");
    warning([system({ TOKEN: "op://a/b/c" })], { token: t.string }, "false for the Config");
  });

  it("gets none as an ordinary value", () => {
    isQuiet([dotenv("FILTER=encrypted:true\nITEM=op://a/b/c")], {
      filter: t.string,
      item: t.string,
    });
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

describe("a variable that Deno does not grant", () => {
  const script = new URL("./fixtures/ungranted.ts", import.meta.url);
  const env = { PORT: "2", DATABASE_URL: "pg://prod", APP_PORT: "3", APP_OAUTH_CLIENT_ID: "id" };
  function bindWith(grants, options = {}, ...args) {
    const permissions = [`--allow-env=${grants}`];
    const { stdout, stderr } = runScript(script, {
      env,
      permissions,
      args: [JSON.stringify(options), ...args],
    });
    assert(stdout, stderr);
    return JSON.parse(stdout);
  }

  itOnDeno("gives one warning, which lists the fields", () => {
    const { settings, warnings: [one, ...others] } = bindWith("PORT");
    assertEquals([settings.port, settings.databaseUrl, others], [2, "pg://dev", []]);
    assertEquals([one.key, one.origin], ["databaseUrl", { source: "environment" }]);
    for (const part of ['"logLevel"', "add DATABASE_URL,LOG_LEVEL to --allow-env", "namesOnly"]) {
      assertStringIncludes(one.message, part);
    }
    const [prefixed] = bindWith("APP_PORT", { prefix: "APP_" }).warnings;
    assertStringIncludes(prefixed.message, '"db.host"');
    assertStringIncludes(prefixed.message, "add APP_* to");
  });

  itOnDeno("is asked for with two words of its key as one", () => {
    assertEquals(bindWith("APP_*", { prefix: "APP_" }, "oauth").settings.oAuthClientId, "id");
  });

  itOnDeno("is an error under strict, and is named where its key is missing", () => {
    assertStringIncludes(bindWith("PORT", {}, "strict").error, "--allow-env");
    const { error, warnings } = bindWith("PORT,DATABASE_URL,LOG_LEVEL", {}, "required");
    assertStringIncludes(error, "is missing, and --allow-env does not grant API_HOST");
    assertEquals(warnings, []);
  });

  itOnDeno("is quiet if each field has a name, or namesOnly lists the granted ones", () => {
    assertEquals(bindWith("PORT,DATABASE_URL,LOG_LEVEL").warnings, []);
    assertEquals(bindWith("APP_*", { prefix: "APP_" }).warnings, []);
    assertEquals(bindWith("PORT", { names: { PORT: "port" }, namesOnly: true }).warnings, []);
    assertEquals(bindWith("PORT,DATABASE_URL_FILE,LOG_LEVEL", { files: true }).warnings, []);
    const names = { PORT: "port", PGURL: "databaseUrl" };
    const [one] = bindWith("PORT", { names, namesOnly: true }).warnings;
    assertStringIncludes(one.message, "add PGURL to");
  });
});
