// The rules for variables, each by the inputs that it is there for.
import { spawnSync } from "node:child_process";
import process from "node:process";
import { inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import {
  argsSource,
  compositeSource,
  Config,
  envSource,
  t,
  watchConfig,
} from "@keelson/kit/config";
import { itOnDeno, onDeno, runScript, scriptArgv, tempDir } from "../support/runtime.ts";
import { app, dotenv, environment, fails, isQuiet, load, yaml } from "./support.ts";

const system = (env, options) => envSource({ env, ...options });
const db = { db: { host: t.string.default("localhost") } };
const hostOf = (...sources) => isQuiet(sources, db).db.host;
const refuses = (sources, schema, ...parts) =>
  fails(() => load(...sources).bind(schema), "ValidationError", ...parts);

describe("a .env file", () => {
  it("takes the prefix, the names and the files of the envSource in its list", () => {
    using dir = tempDir({ host: "c\n" });
    assertEquals(hostOf(dotenv("APP_DB_HOST=a"), app({})), "a");
    assertEquals(hostOf(dotenv("PGHOST=b"), system({}, { names: { PGHOST: "db.host" } })), "b");
    const pointer = dotenv(`DB_HOST_FILE=${dir.file("host")}`);
    assertEquals(hostOf(pointer, system({}, { files: true })), "c");
    assertEquals(hostOf(app({}), compositeSource([dotenv("APP_DB_HOST=d")])), "d");
  });

  it("keeps an option of its own, and those of a nearer list", () => {
    assertEquals(hostOf(dotenv("DB_HOST=a", { prefix: "" }), app({})), "a");
    assertEquals(hostOf(compositeSource([dotenv("DB_HOST=b"), system({})]), app({})), "b");
    const only = system({}, { names: { PORT: "port" }, namesOnly: true });
    assertEquals(hostOf(dotenv("DB_HOST=c"), only), "c");
  });

  it("takes them from the real environment, before any record", () => {
    const real = envSource({ prefix: "NOT_SET_" });
    assertEquals(hostOf(dotenv("NOT_SET_DB_HOST=a\nAPP_DB_HOST=b"), real, app({})), "a");
  });

  it("is refused a plain line that spells a setting under a borrowed prefix", () => {
    const [sources, schema] = [[dotenv("A=1\nPORT=1"), app({})], { port: t.int.default(2) }];
    refuses(sources, schema, "APP_PORT", 'prefix: ""', ".env:2");
    fails(() => load(...sources).get("PORT"), "MergeError", ".env:2");
    const portOf = (...sources) => isQuiet(sources, schema).port;
    assertEquals(portOf(dotenv("PORT=1\nAPP_PORT=${PORT}0"), app({})), 10);
    assertEquals(portOf(dotenv("PORT=1"), app({ APP_PORT: "3" })), 3);
    assertEquals(portOf(yaml("port: ${PORT}"), dotenv("PORT=4"), app({})), 4);
    assertEquals(portOf(dotenv("PORT=1", { prefix: "APP_" }), app({})), 2);
    assertEquals(portOf(dotenv("POSTGRES_PORT=1"), app({})), 2);
  });
});

describe("a variable with no prefix", () => {
  const file = yaml("db: { host: localhost }\nshop: { homeUrl: a }");

  it("sets each key that it spells, for every way to read", () => {
    for (const name of ["DB_HOST", "db__host", "DB__HOST"]) {
      const config = load(file, system({ [name]: "prod", SHOP_HOMEURL: "b" }));
      const settings = { db: { host: "prod" }, shop: { homeUrl: "b" } };
      assertEquals(config.bind({ ...db, shop: { homeUrl: t.string } }, { strict: true }), settings);
      assertEquals([config.get("db.host"), config.get(name)], ["prod", "prod"]);
      assertEquals(config.view("shop").toObject(), settings.shop);
      assertEquals(config.explain("db.host").origin, { source: name });
    }
    assertEquals(load(system({ DB_POOL_SIZE: "8" })).get("db.poolSize", t.int), 8);
    const foreign = z.object({ db: z.object({ port: z.number() }) });
    assertEquals(isQuiet([dotenv("DB_PORT=1")], foreign), { db: { port: 1 } });
    const open = z.object({ db: z.looseObject({}), shop: z.unknown() });
    assertEquals(isQuiet([file, system({ DB_HOST: "prod" })], open).db, { host: "prod" });
  });

  it("sets no key whose levels do not start at its words, and no section", () => {
    assertEquals(hostOf(system({ DBHOST: "a", D_B__HOST_: "" })), "localhost");
    assertEquals(load(file, system({ DB: "postgres" })).toObject().db, { host: "localhost" });
  });

  it("changes an entry or an item, and adds none", () => {
    const env = { AWS_PROFILE: "a", AWS_REGION: "b", NODES_0_PORT: "2", NODES_1_PORT: "3" };
    const config = load(yaml("aws: { region: eu }\nnodes: [{ port: 1 }]"), system(env));
    const schema = { aws: t.record(t.string), nodes: t.list({ port: t.int }) };
    assertEquals(isQuiet([config], schema), { aws: { region: "b" }, nodes: [{ port: 2 }] });
    assertEquals(config.getOptional("nodes[1].port"), undefined);
  });

  it("is a field of its own name, beside a file's key", () => {
    const config = load(file, system({ DB_HOST: "prod" }));
    assertEquals(config.bind({ DB_HOST: t.string }, { unknownKeys: "ignore" }), {
      DB_HOST: "prod",
    });
  });

  it("is refused beside another spelling that differs", () => {
    refuses([system({ DB_HOST: "a", db__host: "b" })], db, '"DB_HOST" and "db__host"');
  });

  it("gives way to a prefixed variable above it", () => {
    const config = load(
      system({ DB_HOST: "a", HOME: "/" }),
      app({ APP_DB_HOST: "b", APP_HOME: "c" }),
    );
    assertEquals([hostOf(load(system({ DB_HOST: "a" }), app({ APP_DB_HOST: "b" })))], ["b"]);
    assertEquals([config.get("db.host"), config.get("home")], ["b", "c"]);
  });

  it("is as secret under its own name as the field that it sets", () => {
    const config = load(dotenv("DB_PIN=4821x"));
    config.bind({ db: { pin: t.secret(t.string) } });
    assert(!JSON.stringify([config, config.explain("DB_PIN")]).includes("4821x"));
  });
});

describe("a variable of the system", () => {
  const shell = { PATH: "/bin", USER: "root", HOME: "/root", HOSTNAME: "web-7d9f" };
  const values = { path: "/api", user: "app", home: "/srv", hostname: "shop.example" };
  const schema = { path: t.string, user: t.string, home: t.string, hostname: t.string };

  it("leaves a file's key alone", () => {
    for (const options of [{}, { prefix: "" }, { files: true }]) {
      const sources = [yaml(JSON.stringify(values)), system(shell, options)];
      assertEquals([isQuiet(sources, schema), load(...sources).get("path")], [values, "/api"]);
    }
    const others = { NODE_VERSION: "24.1.0", GITHUB_ACTIONS: "true", GITHUB_REPOSITORY: "a/b" };
    const file = yaml("node.version: mine\ngithub.repository: mine\nnpm.command: mine");
    const config = load(file, system({ ...others, npm_command: "run" }));
    for (const key of ["node.version", "github.repository", "npm.command"]) {
      assertEquals(config.get(key), "mine");
    }
  });

  it("reaches a field that is spelt just so, or that names gives it", () => {
    const source = system(shell, { names: { USER: "user" } });
    assertEquals(isQuiet([source], { HOME: t.string, user: t.string }), {
      HOME: "/root",
      user: "root",
    });
    refuses([system(shell)], { home: t.string }, "list HOME in names");
  });

  it("is none if a person has set it", () => {
    const config = load(
      system({ HOSTNAME: "0.0.0.0", GITHUB_REPOSITORY: "a/b" }),
      dotenv("USER=c"),
    );
    const keys = ["hostname", "github.repository", "user"];
    assertEquals(keys.map((key) => config.get(key)), ["0.0.0.0", "a/b", "c"]);
    const read = (name, text, others) =>
      load(system({ [name]: text, ...others })).getOptional(name.toLowerCase());
    const values = [["MAIL", "a@b", "/var/mail/a"], ["COLOR", "red", "0"], [
      "TEMP",
      "0.7",
      "C:\\t",
    ]];
    for (const [name, own, ofSystem] of [...values, ["USERNAME", "admin", "ann"]]) {
      assertEquals([own, ofSystem].map((one) => read(name, one, { USER: "ann" })), [
        own,
        undefined,
      ]);
    }
  });

  it("is read under a prefix that names it", () => {
    const env = { GITHUB_ACTIONS: "true", GITHUB_SHA: "abc", LC_APP_ID: "7" };
    assertEquals(load(system(env, { prefix: "GITHUB_" })).get("sha"), "abc");
    assertEquals(load(system(env, { prefix: "LC_" })).get("appId"), "7");
  });

  it("is what Kubernetes sets for a Service", () => {
    const env = {
      REDIS_PORT: "tcp://10.0.0.7:6379",
      REDIS_SERVICE_HOST: "10.0.0.7",
      REDIS_SERVICE_PORT: "6379",
      REDIS_PORT_6379_TCP: "tcp://10.0.0.7:6379",
      REDIS_PORT_6379_TCP_ADDR: "10.0.0.7",
    };
    const port = t.uint16.default(1);
    assertEquals(isQuiet([system(env)], { REDIS_PORT: port, redis: { port } }), {
      REDIS_PORT: 1,
      redis: { port: 1 },
    });
    assertEquals(isQuiet([system(env, { prefix: "REDIS_" })], { port }), { port: 1 });
    assertEquals(isQuiet([yaml("port: ${REDIS_PORT:2}"), system(env)], { port }), { port: 2 });
    assertEquals(load(system(env)).get("redisServiceHost"), "10.0.0.7");
    using _ = environment({ KT_PORT: env.REDIS_PORT, KT_SERVICE_HOST: "10.0.0.7" });
    refuses([envSource()], { KT_PORT: t.uint16 }, "link of Kubernetes");
    assertEquals(load(system({ REDIS_PORT: env.REDIS_PORT })).get("REDIS_PORT"), env.REDIS_PORT);
  });
});

describe("a key in names", () => {
  const names = { NODE_ENV: "env" };
  const schema = { env: t.string.optional() };

  it("takes no variable that only spells it", () => {
    for (const options of [{ names }, { names, prefix: "" }]) {
      assertEquals(isQuiet([system({ ENV: "a", env: "b" }, options)], schema), {});
    }
    assertEquals(load(system({ ENV: "a" }, { names })).get("ENV"), "a");
    refuses([dotenv("ENV=a"), system({}, { names })], schema, "name it NODE_ENV", ".env:1");
  });

  it("takes the first of its variables that is set", () => {
    const source = system({ HTTP_PORT: "1", PORT: "2" }, {
      names: { PORT: "port", HTTP_PORT: "port" },
    });
    assertEquals(isQuiet([source], { port: t.int }), { port: 2 });
  });
});

describe("a blank variable", () => {
  it("is unset for every type", () => {
    for (const source of [dotenv("A="), dotenv('A=""'), system({ A: "" })]) {
      for (const A of [t.secret(t.string), t.string, z.string()]) {
        refuses([source], { A }, "is blank");
      }
      for (const A of [t.secret(t.string).optional(), t.string.optional()]) {
        assertEquals(isQuiet([source], { A }), {});
      }
      assertEquals(isQuiet([source], { A: t.string.default("a") }), { A: "a" });
      const config = load(source);
      assertEquals([config.has("A"), config.keys(), config.toObject()], [false, [], {}]);
      assertEquals([config.getOptional("A"), config.explainAll()], [undefined, []]);
    }
    assertEquals(isQuiet([dotenv("A=''")], { A: t.string.default("a") }), { A: "" });
  });

  it("is unset as the file of a _FILE variable, and through a reference", () => {
    using dir = tempDir({ empty: "\n" });
    const pointer = system({ PIN_FILE: dir.file("empty") }, { files: true });
    refuses([pointer], { pin: t.secret(t.string) }, "is blank");
    refuses([yaml("pin: ${KT_PIN}"), app({ KT_PIN: "" })], { pin: t.string }, "is blank", "KT_PIN");
    assertEquals(isQuiet([yaml("n: ${N:8080}"), app({ N: "" })], { n: t.int }), { n: 8080 });
  });

  it("hides the same variable in a lower file", () => {
    const live = dotenv("SENTRY_DSN=https://a.example\nSMTP_HOST=a\nSMTP_PORT=25");
    const schema = {
      SENTRY_DSN: t.url.optional(),
      smtp: t.object({ host: t.string, port: t.int }).optional(),
    };
    assertEquals(isQuiet([live, dotenv("SENTRY_DSN=\nSMTP_HOST=\nSMTP_PORT=")], schema), {});
    assertEquals(load(live, dotenv("SENTRY_DSN=''")).getOptional("SENTRY_DSN", t.url), undefined);
    assertEquals(load(live, system({ SMTP_HOST: "" })).getOptional("SMTP_HOST"), undefined);
  });

  it("is refused where it could mean off, unless skipBlank says", () => {
    const aboveFile = (options) => [yaml("db.host: a"), system({ DB_HOST: "" }, options)];
    refuses(aboveFile(), db, "app.yaml:1", "DB_HOST", "skipBlank: true", "skipBlank: false");
    fails(() => load(...aboveFile()).toObject(), "MergeError");
    assertStringIncludes(load(...aboveFile()).explain("db.host").problem, "skipBlank");
    assertEquals([true, false].map((skipBlank) => hostOf(...aboveFile({ skipBlank }))), ["a", ""]);

    const schema = { PORT: t.int.default(1) };
    const aboveLine = (options) => [dotenv("PORT=2"), system({ PORT: "" }, options)];
    refuses(aboveLine(), schema, ".env:1", "skipBlank");
    const ports = [true, false].map((skipBlank) => isQuiet(aboveLine({ skipBlank }), schema).PORT);
    assertEquals(ports, [2, 1]);
    refuses([yaml("PORT: 3\nn: ${N}"), dotenv("N=2"), system({ N: "" })], { n: t.int }, ".env:1");
    const live = [yaml("dsn: https://a.example"), system({ DSN: "" })];
    refuses(live, { dsn: t.url.optional() }, "app.yaml:1", "skipBlank");
    const off = system({ DSN: "" }, { skipBlank: false });
    assertEquals(isQuiet([live[0], off], { dsn: t.url.optional() }), {});
    refuses([yaml("a: ${A:/api}"), app({ A: "" })], { a: t.string }, "fallback", "skipBlank");
  });

  it("is refused for a string if it is white space, which may be meant", () => {
    const schema = { SEP: t.string.default(",") };
    refuses([dotenv('SEP=" "')], schema, "white space", "single quotes");
    assertEquals(isQuiet([dotenv("SEP=' '")], schema), { SEP: " " });
  });

  it("is no text inside a longer one, or where a fallback says so", () => {
    const lines = dotenv("DB_PASSWORD=\nURL=mysql://root:${DB_PASSWORD}@db");
    const password = t.string.optional();
    for (const schema of [{}, { DB_PASSWORD: password }, { db: { password } }]) {
      assertEquals(isQuiet([lines], { ...schema, URL: t.string }).URL, "mysql://root:@db");
    }
    assertEquals(load(yaml("u: a:${db.pw}@b"), app({ APP_DB_PW: "" })).get("u"), "a:@b");
    for (const env of [{}, { DB_PASSWORD: "" }]) {
      const sources = [yaml("password: ${DB_PASSWORD:}"), system(env)];
      assertEquals(isQuiet(sources, { password: t.string }), { password: "" });
    }
  });
});

describe("a value that is built from a variable", () => {
  it("is not replaced by it", () => {
    assertEquals(hostOf(yaml("db.host: ${DB_HOST}.x"), system({ DB_HOST: "a" })), "a.x");
    assertEquals(hostOf(yaml("db.host: ${APP_DB_HOST}.x"), app({ APP_DB_HOST: "a" })), "a.x");
    assertEquals(load(yaml("HOST: ${HOST}.x"), system({ HOST: "a" })).get("HOST"), "a.x");
    const indirect = yaml("stem: ${DB_HOST}\ndb.host: ${stem}.x");
    assertEquals(load(indirect, dotenv("DB_HOST=a")).get("db.host"), "a.x");
  });

  it("may be a list with such an item", () => {
    const file = yaml("label:\n- ${APP_LABEL_1}\n- ${APP_LABEL_2}");
    const sources = [file, app({ APP_LABEL_1: "a", APP_LABEL_2: "b" })];
    assertEquals(isQuiet(sources, { label: t.list(t.string) }), { label: ["a", "b"] });
  });

  it("is replaced by any other, and once a higher file has replaced it", () => {
    const [file, env] = [yaml("db.host: ${DB_HOST}.x"), system({ DB_HOST: "a" })];
    assertEquals(hostOf(file, env, argsSource(["--db-host=b"])), "b");
    assertEquals(hostOf(file, yaml("db.host: c"), env), "a");
  });
});

describe("a variable that Deno hides", () => {
  const script = new URL("./fixtures/ungranted.ts", import.meta.url);
  const env = { PORT: "2", DATABASE_URL: "pg://prod", APP_PORT: "3", APP_OAUTH_CLIENT_ID: "id" };
  function run(flags, options = {}, manner = "bind") {
    const args = [JSON.stringify(options), manner];
    const { stdout, stderr } = runScript(script, { env, permissions: flags.split(" "), args });
    assertEquals(stderr, "");
    return JSON.parse(stdout);
  }

  itOnDeno("fails the read, with a flag under which it passes", () => {
    for (const manner of ["bind", "getOr", "reference", "toObject"]) {
      const [flag] = /--allow-env=[\w,]+$/m.exec(
        run("--allow-env=PORT", {}, manner).error.replace(/, from .*/, ""),
      );
      const { value, error } = run(flag, {}, manner);
      assertEquals(error, undefined);
      assertStringIncludes(JSON.stringify(value), "pg://prod");
    }
    const { error } = run("--allow-env=APP_PORT", { prefix: "APP_" });
    assertStringIncludes(error, "run with --allow-env='APP_*'");
  });

  itOnDeno("does not if namesOnly or --deny-env says that it is meant", () => {
    const settings = { port: 2, databaseUrl: "pg://dev", db: { host: "dev" } };
    const only = { names: { PORT: "port" }, namesOnly: true };
    assertEquals(run("--allow-env=PORT", only).value, settings);
    const denied = "--deny-env=DATABASE_URL,DB_HOST,OAUTH_CLIENT_ID";
    assertEquals(run(`--allow-env=PORT ${denied}`).value, settings);
    assertEquals(run("--deny-env").value, { ...settings, port: 1 });
    const listed = { ...only, names: { PORT: "port", PGURL: "databaseUrl" } };
    assertStringIncludes(run("--allow-env=PORT", listed).error, "--allow-env=PORT,PGURL");
  });

  itOnDeno("does not if another of the setting's names is granted", () => {
    assertStringIncludes(run("--allow-env=PORT", { files: true }).error, ",DATABASE_URL_FILE,");
    const flag = "--allow-env=PORT,DATABASE_URL_FILE,DB,OAUTH_CLIENT_ID";
    assertEquals(run(flag, { files: true }).value.port, 2);
    assertEquals(run("--allow-env=APP_*", { prefix: "APP_" }).value.oAuthClientId, "id");
  });
});

describe("another reader's copy of a line", () => {
  const text = "KT_HOST=db\nKT_URL=pg://${KT_HOST}/shop\nKT_SALT=ab#cd\nKT_PW=pa$word1\n" +
    "KT_DSN=u:${KT_PW}@${KT_HOST}\nKT_NOTE=''\n";
  const script = new URL("./fixtures/copies.ts", import.meta.url);

  it("gives way to the line, under this runtime's own --env-file", () => {
    using dir = tempDir({ ".env": text });
    const [program, ...args] = scriptArgv(script);
    args.splice(onDeno ? 1 : 0, 0, "--env-file=.env");
    const { stdout, stderr } = spawnSync(program, args, { cwd: dir.path, encoding: "utf8" });
    assertEquals(
      stdout.trim() || stderr,
      JSON.stringify(["pg://db/shop", "ab#cd", "pa$word1", "u:pa$word1@db", ""]),
    );
  });

  (onDeno ? it.skip : it)("is refused under Node's --env-file if that line loses", () => {
    using dir = tempDir({ ".env": text, ".env.local": "KT_URL=pg://mine" });
    const [program, ...args] = scriptArgv(script, { args: [".env.local"] });
    const { stderr } = spawnSync(program, ["--env-file=.env", ...args], { cwd: dir.path });
    assertStringIncludes(String(stderr), "has the value of .env:2");
  });

  it("may be damaged in other ways, where the whole file has been copied", () => {
    const cases = [
      ["${NONE:-dev}/x", "/x", "dev/x"],
      ["pa$$WORD", "pa", "pa$$WORD"],
      ["$2b$10$N9qo8.uLO", "$2b$10.uLO", "$2b$10$N9qo8.uLO"],
      ['"{\\"a\\":1}"', "{\\", '{"a":1}'],
      ['"a\\tb"', "a\\tb", "a\tb"],
    ];
    for (const [written, copy, wanted] of cases) {
      const read = (env) => load(dotenv(`A=1\nV=${written}`), system({ V: copy, ...env })).get("V");
      assertEquals([read({ A: "1" }), read({ A: "2" }), read({})], [wanted, copy, copy]);
    }
    const layers = [dotenv("A=1\nB=2"), yaml("a: 3")];
    const read = (env) => load(...layers, system(env)).get("a");
    assertEquals([read({ A: "1", B: "2" }), read({ A: "1" })], ["3", "1"]);
  });

  it("gives way under merge, and after a watched file has changed", async () => {
    const env = { A: "1", URL: "pg://${A}/shop", SALT: "ab" };
    using dir = tempDir({ ".env": "A=1\nURL=pg://${A}/shop\nSALT=ab#cd" });
    assertEquals(load(dir.file(".env")).merge(system(env)).get("SALT"), "ab#cd");
    const schema = { A: t.int, URL: t.string, SALT: t.string };
    using live = watchConfig({ sources: [dir.file(".env"), system(env)], schema, onWarning() {} });
    dir.write(".env", "A=2\nURL=pg://${A}/two\nSALT=xy#z");
    await live.reload();
    assertEquals(live.current, { A: 2, URL: "pg://2/two", SALT: "xy#z" });
  });

  it("is no variable that a person has set", () => {
    const read = (line, env) => load(dotenv(line), system(env)).explain("A").origin.source;
    assertEquals(read("H=db\nA=pg://${H}/shop", { A: "pg://db/shop" }), "A");
    assertEquals(read("A=shop$SUFFIX", { A: "shop", SUFFIX: "_test" }), "A");
    assertEquals(read('A="ab#cd"', { A: "ab" }), "A");
    assertEquals(read("A=ab#cd", { A: "ab" }), ".env");
  });

  // Bun is stood in for by Node with its mark.
  (onDeno ? it.skip : it)("is refused on Bun if that line loses", () => {
    using dir = tempDir({ ".env.development": "KT_DB=dev" });
    const read = (real, ...lines) => {
      using _ = environment({ KT_DB: real, NODE_ENV: "staging" });
      return load(...lines.map((line) => dotenv(`KT_DB=${line}`)), envSource()).get("KT_DB");
    };
    const start = process.cwd();
    process.chdir(dir.path);
    process.versions.bun = "1";
    try {
      fails(
        () => read("dev", "base", "stage"),
        "MergeError",
        ".env.development:1",
        "--no-env-file",
      );
      fails(() => read("base", "base", "stage"), "MergeError", "--no-env-file");
      using _ = environment({ KT_DB: "dev", KT_URL: "pg://dev", NODE_ENV: "staging" });
      const built = load(dotenv("KT_DB=stage\nKT_URL=pg://${KT_DB}"), envSource());
      fails(() => built.get("KT_URL"), "MergeError", "--no-env-file");
      assertEquals([read("real", "base"), read("dev", "dev")], ["real", "dev"]);
    } finally {
      delete process.versions.bun;
      process.chdir(start);
    }
    assertEquals(read("base", "base", "stage"), "base");
  });
});

describe("a reference to a variable that is not set", () => {
  it("is not answered by a setting that only matches its name", () => {
    const source = app({ APP_KT_HOME: "/x", APP_KT_USER: "ann" });
    fails(() => load(yaml("a: ${KT_HOME}/.cache"), source).get("a"), "SubstitutionError");
    assertEquals(load(yaml("a: ${KT_USER:-nobody}"), source).get("a"), "nobody");
    assertEquals(load(yaml("a: ${ktUser}"), source).get("a"), "ann");
  });
});

describe("a printout", () => {
  it("has, of the real environment, what sets a key or what a read has asked for", () => {
    using _ = environment({ KT_DB_HOST: "a", KT_ASKED: "b", KT_OTHER: "c" });
    for (const options of [{}, { prefix: "" }]) {
      const config = Config.from([yaml("kt: { db: { host: x } }"), envSource(options)]);
      assertEquals(config.explainAll().map(({ key, value }) => [key, value]), [[
        "kt.db.host",
        "a",
      ]]);
      config.get("KT_ASKED");
      assertEquals(config.explainAll().map(({ value }) => value).sort(), ["a", "b"]);
      assert(!/other|path/i.test(inspect(config, { depth: 9 })), inspect(config));
    }
    assertEquals(Config.from(envSource()).toObject().KT_OTHER, "c");
  });
});
