// What an app needs that comes with variables and files of its own.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { Config, envSource, t } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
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

const M = "Zq7wK2xP9";
const lines = (env) => Object.entries(env).map(([name, text]) => `${name}=${text}`).join("\n");

/** The same variables from an environment and from a `.env` file, and after a round trip. */
function eachSource(env, options, check, below = []) {
  for (const source of [envSource({ env, ...options }), dotenv(lines(env), options)]) {
    const config = load(...below, source);
    check(config);
    check(Config.deserialize(config.serialize()));
  }
}

/** `bind` gives `wanted`, and one warning that has each of `parts`. */
function warns(sources, schema, wanted, ...parts) {
  const { settings, warnings } = bound(load(...sources), schema);
  assertEquals(JSON.stringify(settings), JSON.stringify(wanted));
  assertEquals(warnings.map(({ kind }) => kind), ["LikelyMistake"], JSON.stringify(warnings));
  for (const part of parts) assertStringIncludes(warnings[0].message, part);
  return warnings[0];
}

const messagesOf = (sources, schema) =>
  fails(() => bound(load(...sources), schema), "ValidationError").issues.map((one) => one.message);

describe("names, with no prefix", () => {
  const names = { NODE_ENV: "env", DB_USER: "db.user", LOGIN: "userName" };

  it("win over a variable that only happens to match", () => {
    const env = { NODE_ENV: "prod", ENV: "dev", LOGIN: "app", USER_NAME: "bob" };
    for (const options of [{ names }, { names, prefix: "" }]) {
      eachSource(env, options, (config) => {
        const settings = bindStrictly(config, { env: t.string, user_name: t.string });
        assertEquals([settings, config.get("env")], [{ env: "prod", user_name: "app" }, "prod"]);
      });
    }
  });

  it("win from a lower layer too", () => {
    const sources = [dotenv("NODE_ENV=prod", { names }), envSource({ names, env: { ENV: "dev" } })];
    assertEquals(bindStrictly(load(...sources), { env: t.string }), { env: "prod" });
    const options = { names, prefix: "" };
    const matched = [
      dotenv("NODE_ENV=prod", options),
      envSource({ ...options, env: { ENV: "dev" } }),
    ];
    assertEquals(load(yaml("u: x${env}"), ...matched).toObject(), { u: "xprod", env: "prod" });
  });

  it("give a key the first of its variables that is set", () => {
    const [env, schema] = [{ NODE_ENV: "prod", ENV: "dev" }, { env: t.string }];
    const read = (names, env) => bindStrictly(load(envSource({ names, env })), schema).env;
    assertEquals(read({ NODE_ENV: "env", ENV: "env" }, env), "prod");
    assertEquals(read({ ENV: "env", NODE_ENV: "env" }, env), "dev");
    assertEquals(read({ NODE_ENV: "env", ENV: "env" }, { ...env, NODE_ENV: "" }), "dev");
  });

  it("leave that variable to a reference", () => {
    const source = envSource({ names: { DB_USER: "user" }, env: { DB_USER: "app", USER: "bob" } });
    const schema = { user: t.string, home: t.string };
    assertEquals(bindStrictly(load(yaml("home: /${USER}"), source), schema), {
      user: "app",
      home: "/bob",
    });
  });

  it("leave a key unset if only that variable is set, unless it is listed too", () => {
    const schema = { env: t.string.default("none") };
    const env = { ENV: "dev" };
    assertEquals(bindStrictly(load(envSource({ names, env })), schema), { env: "none" });
    const both = envSource({ names: { ...names, ENV: "env" }, env });
    assertEquals(bindStrictly(load(both), schema), { env: "dev" });
  });

  it("are all that namesOnly reads", () => {
    const schema = {
      env: t.string.default("none"),
      db: { user: t.string },
      host: t.string.optional(),
    };
    const env = { ENV: "dev", HOST: "laptop", APP_HOST: "a", DB_USER: "app" };
    for (const prefix of [{}, { prefix: "APP_" }]) {
      eachSource(env, { names, namesOnly: true, ...prefix }, (config) => {
        assertEquals(bindStrictly(config, schema), { env: "none", db: { user: "app" } });
        assertEquals(config.keys(), ["db.user"]);
      });
    }
    const error = fails(
      () => load(envSource({ names, namesOnly: true, env: {} })).get("env"),
      "PropertyNotFound",
    );
    assertEquals(error.message, 'Cannot read "env": it is missing; set it, or NODE_ENV');
  });
});

describe("separator", () => {
  it("makes levels of the names that have it, and leaves the others", () => {
    const env = {
      db__host: "a",
      DB__PORT: "1",
      hosts__1: "y",
      MAX_AGE: "2",
      __CF_X: "3",
      A__: "4",
    };
    const file = yaml("db: { host: x, name: n }\nhosts: [p, q]");
    eachSource(env, { separator: "__" }, (config) => {
      const schema = {
        db: { host: t.string, port: t.int, name: t.string },
        hosts: t.list(t.string),
        maxAge: t.int,
      };
      assertEquals(bindStrictly(config, schema), {
        db: { host: "a", port: 1, name: "n" },
        hosts: ["p", "y"],
        maxAge: 2,
      });
      assertEquals(["MAX_AGE", "__CF_X", "A__"].map((key) => config.get(key)), ["2", "3", "4"]);
    }, [file]);
  });

  it("joins the spellings of one section, and may be any text", () => {
    const schema = { db: { host: t.string, poolSize: t.int } };
    const wanted = { db: { host: "a", poolSize: 1 } };
    const env = { db__host: "a", DB__POOL_SIZE: "1" };
    assertEquals(bindStrictly(load(envSource({ separator: "__", env })), schema), wanted);
    const colons = envSource({ separator: ":", env: { "Db:Host": "a", "Db:PoolSize": "1" } });
    assertEquals(bindStrictly(load(colons), schema), wanted);
    fails(
      () => load(envSource({ separator: "__", env: {} })).get("db.host"),
      "PropertyNotFound",
      "DB__HOST",
    );
  });

  it("gives get() a key in any case, and makes a slip below a known section unknown", () => {
    const read = (env, options) => load(envSource({ separator: "__", env, ...options }));
    assertEquals(read({ DB__HOST: "a" }).get("db.host"), "a");
    const schema = { db: { host: t.string.default("local") } };
    const { warnings } = bound(read({ db__hast: "a", other__x: "b" }), schema);
    assertEquals(warnings.map(({ message }) => message), [
      'is not a known key; did you mean "db.host"?',
    ]);
    bindStrictly(read({ DB_SERVICE_HOST: "a" }, { separator: "_" }), schema);
    bindStrictly(read({ db__host: "a" }, { names: { PGHOST: "db.host" } }), schema);
  });

  itOnDeno("works where Deno may not list the environment", () => {
    using dir = tempDir({
      "main.ts": `import { Config, envSource, t } from "@keelson/kit/config";
        const config = Config.from([
          envSource({ names: {}, namesOnly: true }),
          envSource({ separator: "__", skipBlank: true }),
        ]);
        console.log(JSON.stringify(config.bind({ db: { host: t.string, user: t.string.optional() } })));`,
    });
    const { stdout, stderr } = runScript(new URL(`file://${dir.file("main.ts")}`), {
      permissions: ["--allow-env=DB__HOST,DB__USER"],
      env: { DB__HOST: "a", DB__USER: "" },
    });
    assertEquals(stdout.trim(), '{"db":{"host":"a"}}', stderr);
  });
});

describe("skipBlank", () => {
  const schema = { host: t.string, name: t.string.default("n"), note: t.string };
  const file = yaml("host: file\nnote: ''");

  it("takes a blank variable as unset for strings too, but not a file's empty text", () => {
    for (const prefix of ["APP_", undefined]) {
      const env = { [`${prefix ?? ""}HOST`]: "", [`${prefix ?? ""}NAME`]: " ", APP_OTHER: "" };
      eachSource(env, { skipBlank: true, ...prefix && { prefix } }, (config) => {
        assertEquals(bindStrictly(config, schema), { host: "file", name: "n", note: "" });
        assertEquals(config.toObject(), { host: "file", note: "" });
      }, [file]);
    }
  });

  it("holds for references, and in a .env file for all but single quotes", () => {
    const local = dotenv("A=''\nB=\"\"\nC=${KT_NONE:-}", { skipBlank: true });
    assertEquals(load(local).toObject(), { A: "" });
    const source = envSource({ prefix: "APP_", skipBlank: true, env: { KT_HOST: "" } });
    assertEquals(load(yaml("a: ${KT_HOST:none}"), source).get("a"), "none");
  });
});

describe("skipUnset", () => {
  const text = "db: { host: '${KT_HOST}', port: '${KT_PORT}' }\ntls: { key: '${KT_KEY}' }\n" +
    "hosts: [a, '${KT_B}', c]\nurl: pg://${db.host}";
  const mapped = yaml(text, { name: "env.yaml", skipUnset: true });
  const schema = {
    db: { host: t.string, port: t.int.default(1) },
    tls: t.object({ key: t.string }).optional(),
    hosts: t.list(t.string),
    url: t.string,
  };

  it("lets the layer below or the default apply, for every way to read", () => {
    const loaded = load(yaml("db: { host: local }"), mapped);
    const data = { db: { host: "local" }, hosts: ["a", "c"], url: "pg://local" };
    for (const config of [loaded, Config.from(loaded), Config.deserialize(loaded.serialize())]) {
      assertEquals(bindStrictly(config, schema), { ...data, db: { host: "local", port: 1 } });
      assertEquals([config.toObject(), config.keys()], [data, ["db.host", "hosts", "url"]]);
      assertEquals([config.has("tls"), config.get("hosts[1]")], [false, "c"]);
      assertEquals(config.explain("db.host").origin.source, "app.yaml");
    }
    using _ = environment({ KT_HOST: "prod", KT_KEY: "k" });
    assertEquals([loaded.get("db.host"), loaded.get("url")], ["prod", "pg://prod"]);
    assertEquals(loaded.bind(schema).tls, { key: "k" });
  });

  it("does not hide a lower value behind a section that has nothing set", () => {
    assertEquals(load(yaml("tls: false"), mapped).get("tls", t.bool), false);
  });

  it("names the variable that would have set a missing key", () => {
    const error = fails(() => load(mapped).get("db.host"), "PropertyNotFound", "${KT_HOST}");
    assertEquals(error.origin, { source: "env.yaml", line: 1 });
    assertEquals(messagesOf([mapped], schema)[0], "is missing, as ${KT_HOST} is not set");
  });

  it("keeps every other fault of a reference", () => {
    const read = (text, ...others) => () =>
      load(...others, json(text, { skipUnset: true })).get("a");
    fails(read('{"a": "${KT_X:?set it}"}'), "SubstitutionError", "set it");
    fails(read('{"a": "${KT_X"}'), "SubstitutionError", "not closed");
    fails(read('{"a": "${b}"}', yaml("b: ${KT_X}")), "SubstitutionError", "${KT_X}");
  });
});

describe("the new options", () => {
  it("are refused where they cannot work", () => {
    const refusals = [
      [() => envSource({ namesOnly: true }), '"names"'],
      [() => envSource({ separator: "" }), "separator"],
      [() => envSource({ separator: ":", prefix: "APP_" }), "separator"],
      [() => envSource({ skipBlank: "yes" }), "skipBlank"],
      [() => yaml("a: 1", { skipBlank: true }), ".env files only"],
      [() => yaml("a: 1", { skipUnset: 1 }), "skipUnset"],
      [() => new Config().explainAll({ renamed: { a: "b" } }), "schema"],
    ];
    for (const [make, part] of refusals) assertThrows(make, TypeError, part);
  });
});

describe("a part of a variable in mixed case", () => {
  it("keeps its case as a new key", () => {
    const config = load(app({ APP_storage__s3__accessKeyId: "a", APP_STORAGE__S3__REGION: "b" }));
    const storage = { s3: { accessKeyId: "a", region: "b" } };
    for (const type of [t.json, t.record(t.record(t.string))]) {
      assertEquals(bindStrictly(config, { storage: type }), { storage });
    }
  });
});

describe("a message", () => {
  it("names a missing variable once, and then describes it", () => {
    const schema = { JWT_SECRET: t.string.describe("Signs the cookies") };
    const error = fails(() => load(envSource({ env: {} })).bind(schema), "ValidationError");
    assertEquals(error.message.split("\n")[1], "  JWT_SECRET  is missing (Signs the cookies)");
  });

  it("says that a variable is blank", () => {
    const source = app({ APP_NAME: "", APP_PORT: "" });
    const schema = z.object({ name: z.string().min(1), port: z.number() });
    const { issues } = fails(() => load(source).bind(schema), "ValidationError");
    assertEquals(issues.map(({ message, origin }) => [message, origin.source]), [
      ["is blank", "APP_NAME"],
      ["is blank", "APP_PORT"],
    ]);
  });

  it("names the variable behind a bad reference, unless its name is put together", () => {
    using _ = environment({ KT_PGPORT: "x", [`KT_${M}`]: "x" });
    const error = fails(
      () => load(yaml("port: ${KT_PGPORT}")).get("port", t.int),
      "ConversionError",
    );
    assertStringIncludes(error.message, "KT_PGPORT, from app.yaml:1");
    const config = load(yaml(`token: ${M}\nport: \${KT_\${token}}`));
    assertHides(fails(() => config.get("port", t.int), "ConversionError"), M);
  });

  it("suggests a name from names", () => {
    const [names, env] = [{ PT_DB_HOSTNAME: "db.host" }, { PT_DB_HOSTNME: "a" }];
    const schema = { db: { host: t.string.default("local") } };
    const sources = [{}, { prefix: "PT_" }, { namesOnly: true }]
      .map((options) => dotenv(lines(env), { names, ...options }));
    for (const source of [...sources, envSource({ names, env, prefix: "PT_" })]) {
      const { warnings } = bound(load(source), schema);
      assertEquals(warnings.length, 1);
      assertStringIncludes(warnings[0].message, "PT_DB_HOSTNAME");
    }
  });
});

describe("a warning", () => {
  const host = { DB_HOST: t.string.default("local") };

  it("is given for a slip in a .env file without a prefix", () => {
    const { origin } = warns(
      [dotenv("A=1\nDB_HOTS=prod")],
      host,
      { DB_HOST: "local" },
      "DB_HOTS",
      "set the key",
    );
    assertEquals(origin, { source: ".env", line: 2 });
    bindStrictly(load(dotenv("DB_HOTS=a\nDB_HOST=b")), host);
    bindStrictly(load(dotenv("DB_PORT=1\nDB_HOST2=a\nDB_POST=a")), host);
    bindStrictly(load(dotenv("HTTPS_PORT=1")), { HTTP_PORT: t.int.optional() });
    bindStrictly(load(dotenv("API_URL=a")), { APP_URL: t.string.optional() });
    bindStrictly(load(dotenv("DB_HOTS=a")), { ...host, DB_HOTS: t.string });
  });

  it("is given for a variable in quotes", () => {
    warns([app({ APP_A: '"x"' })], { a: t.string }, { a: '"x"' }, "quotes", "if they are meant");
    warns([app({ APP_A: "'x,y'" })], { a: t.list(t.string) }, { a: ["'x", "y'"] }, "quotes");
    warns([yaml("a: ${KT_A}"), app({ KT_A: '"x"' })], { a: t.string }, { a: '"x"' }, "quotes");
    const secret = warns([app({ APP_A: `"${M}"` })], { a: t.secret(t.string) }, {
      a: "<redacted>",
    });
    assertHides(secret, M);
    bindStrictly(load(app({ APP_A: '"x"', APP_B: "'self' 'none'" })), { a: t.json, b: t.string });
    bindStrictly(load(yaml(`a: '"x"'`)), { a: t.string });
  });
});
