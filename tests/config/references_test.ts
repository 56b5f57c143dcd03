// Which value `${NAME}` gives where a variable and a key share a name, and JSON text in a variable.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { argsSource, Config, envSource, t } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { app, bindStrictly, bound, dotenv, environment, fails, load, yaml } from "./support.ts";

const strings = (...names) => Object.fromEntries(names.map((name) => [name, t.string]));

/** Asserts that every way to read `key` gives `wanted`. */
function gives(config, schema, key, wanted) {
  const restored = Config.deserialize(config.serialize());
  const row = config.explainAll({ schema }).find((one) => one.key === key);
  assertEquals(
    [config, restored].flatMap((one) => [bound(one, schema).settings[key], one.get(key)]),
    [wanted, wanted, wanted, wanted],
  );
  assertEquals([row.value, config.explain(key).value], [wanted, wanted]);
}

describe("a variable that was not aimed at a setting", () => {
  it("keeps its own value beside a key of its name", () => {
    using _ = environment({ KEELSON_HOME: "/home/ann" });
    const file = yaml("keelsonHome: /srv\ncache: ${KEELSON_HOME}/.cache");
    const schema = strings("keelsonHome", "cache");
    for (const sources of [[envSource(), file], [file, envSource()], [file]]) {
      gives(load(...sources), schema, "cache", "/home/ann/.cache");
    }
    const system = envSource({ env: { HOME: "/home/ann" } });
    const config = load(system, yaml("home: /srv\ncache: ${HOME}/.cache"));
    gives(config, strings("home", "cache"), "cache", "/home/ann/.cache");
    assertEquals(config.bind(strings("home", "cache")).home, "/srv");
  });

  it("comes before a prefixed variable or a flag that only matches its name", () => {
    const file = yaml("cache: ${HOME}/.cache");
    const schema = strings("home", "cache");
    const own = { HOME: "/home/ann" };
    gives(load(file, app({ ...own, APP_HOME: "/srv" })), schema, "cache", "/home/ann/.cache");
    gives(load(file, app(own), argsSource(["--home=/srv"])), schema, "cache", "/home/ann/.cache");
    const unset = load(yaml("url: h:${KEELSON_PORT}"), app({ APP_KEELSON_PORT: "80" }));
    fails(() => unset.get("url"), "SubstitutionError", "${KEELSON_PORT} is not set");
  });

  it("does not give a URL another setting's password", () => {
    const config = load(
      dotenv("PASSWORD=dbpass"),
      yaml("password: adminpass\nurl: pg://u:${PASSWORD}@h"),
    );
    assertEquals(bindStrictly(config, strings("password", "url")), {
      password: "adminpass",
      url: "pg://u:dbpass@h",
    });
  });

  it("keeps it where a separator or an empty prefix makes it a key", () => {
    const file = yaml("db: { host: file }\nurl: ${DB_HOST:}${DB__HOST:}");
    const schema = { db: strings("host"), url: t.string };
    gives(load(dotenv("DB_HOST=own", { prefix: "" }), file), schema, "url", "own");
    gives(load(dotenv("DB__HOST=own", { separator: "__" }), file), schema, "url", "own");
  });

  it("is not answered, in its own line, by the file's key that the line replaces", () => {
    const sources = [yaml("keelsonUrl: file"), dotenv("KEELSON_URL=${KEELSON_URL}/v2")];
    fails(() => load(...sources).bind(strings("keelsonUrl")), "ValidationError", "is not set");
    using _ = environment({ KEELSON_URL: "real" });
    assertEquals(load(...sources).bind(strings("keelsonUrl")), { keelsonUrl: "real/v2" });
  });

  it("gives its own fallback to a prefixed variable that refers to it", () => {
    const lines = ["KEELSON_PORT=${KEELSON_PORT:-80}", "APP_KEELSON_PORT=${KEELSON_PORT}"];
    for (const texts of [lines, [lines.join("\n")]]) {
      const config = load(...texts.map((text) => dotenv(text, { prefix: "APP_" })));
      assertEquals(bindStrictly(config, { keelsonPort: t.int }), { keelsonPort: 80 });
    }
  });

  it("is still stood for by its _FILE twin", () => {
    using dir = tempDir({ name: "shop\n" });
    const system = envSource({ files: true, env: { NAME_FILE: dir.file("name") } });
    const config = load(system, yaml("name: other\nurl: pg://h/${NAME}"));
    assertEquals(bindStrictly(config, strings("name", "url")).url, "pg://h/shop");
  });
});

describe("a variable that was aimed at a setting", () => {
  const schema = strings("host", "url");
  const flag = argsSource(["--host", "prod"]);

  it("follows it, by a prefix, by names, or by the key's own spelling", () => {
    const url = (name) => yaml(`url: \${${name}}/`);
    gives(load(app({ APP_HOST: "dev" }), url("APP_HOST"), flag), schema, "url", "prod/");
    const listed = dotenv("PGHOST=dev", { names: { PGHOST: "host" } });
    gives(load(listed, url("PGHOST"), flag), schema, "url", "prod/");
    gives(load(dotenv("host=dev"), url("host"), flag), schema, "url", "prod/");
  });

  it("keeps its own value if what overrides it is built from it", () => {
    for (const [name, options] of [["HOST", {}], ["APP_HOST", { prefix: "APP_" }]]) {
      const file = yaml(`host: \${${name}}.internal\ncert: /etc/\${${name}}.pem`);
      const config = load(dotenv(`${name}=db1`, options), file);
      gives(config, strings("host", "cert"), "cert", "/etc/db1.pem");
      gives(config, strings("cert", "host"), "host", "db1.internal");
    }
    const indirect = yaml("stem: ${APP_HOST}\nhost: ${stem}.internal\nurl: ${APP_HOST}/");
    gives(load(app({ APP_HOST: "db1" }), indirect), strings("stem", "host", "url"), "url", "db1/");
  });
});

describe("the real environment, where no envSource is listed", () => {
  const file = yaml("host: ${KEELSON_DB_HOST}");
  const line = "KEELSON_DB_HOST=localhost";

  it("comes before a line that the file's prefix does not take", () => {
    const sources = [file, dotenv(line, { prefix: "APP_" })];
    assertEquals(load(...sources).get("host"), "localhost");
    using _ = environment({ KEELSON_DB_HOST: "prod" });
    gives(load(...sources), strings("host"), "host", "prod");
  });

  it("comes after a line that is a setting", () => {
    using _ = environment({ KEELSON_DB_HOST: "prod" });
    assertEquals(load(file, dotenv(line)).get("host"), "localhost");
    assertEquals(load(file, dotenv(line, { prefix: "KEELSON_" })).get("host"), "localhost");
  });
});

describe("JSON text in a variable", () => {
  const text = app({ APP_DB: '{"host":"prod"}' });

  it("gives get and explain the field that it gives bind", () => {
    const file = yaml('db: { port: 1 }\nurl: "pg://${db.host}"');
    for (const config of [load(file, text), load(text, file)]) {
      gives(config, { db: strings("host", "port"), url: t.string }, "url", "pg://prod");
      assertEquals([config.get("db.host"), config.explain("db.host").value], ["prod", "prod"]);
    }
  });

  it("counts for the references of a view", () => {
    const config = load(yaml('db: { host: dev }\nsvc: { url: "pg://${db.host}" }'), text);
    const svc = strings("url");
    assertEquals(config.bind({ db: strings("host"), svc }).svc.url, "pg://prod");
    assertEquals(config.view("svc").bind(svc).url, "pg://prod");
  });

  it("cannot change a final key", () => {
    const config = load(yaml("db: { host: dev, port: 1 }"));
    config.setFinal("db.host");
    fails(() => config.merge(text), "PropertyIsFinal", "db.host");
    config.merge(app({ APP_DB: '{"port":2}' }));
    const db = { host: t.string, port: t.int };
    assertEquals(config.bind({ db }).db, { host: "dev", port: 2 });
  });

  it("merges with a higher section, however the lowest file writes its keys", () => {
    for (const lowest of ["db: { host: dev }", "db.host: dev"]) {
      const config = load(yaml(lowest), text, yaml("db: { port: 2 }"));
      const db = { host: t.string, port: t.int };
      assertEquals(bindStrictly(config, { db }).db, { host: "prod", port: 2 }, lowest);
    }
  });
});

describe("a key", () => {
  it("that names itself means the layer below, where two layers spell it differently", () => {
    const top = dotenv("APP_URL=${url}/x", { prefix: "APP_" });
    const config = load(yaml("url: a"), dotenv("URL=b"), top);
    assertEquals(config.bind(strings("url")).url, "b/x");
  });

  it("may be renamed to one below it", () => {
    const schema = { log: strings("level") };
    const renamed = { log: "log.level" };
    for (const source of [yaml("log: { level: debug }"), app({ APP_LOG_LEVEL: "debug" })]) {
      assertEquals(load(source).bind(schema, { renamed, strict: true }).log.level, "debug");
    }
    const { settings, warnings } = bound(load(yaml("log: debug")), schema, { renamed });
    assertEquals([settings.log.level, warnings.map(({ kind }) => kind)], ["debug", ["RenamedKey"]]);
  });

  it("chooses a union's record from a variable's levels", () => {
    const schema = { privacy: t.union(t.oneOf(false), t.record(t.bool)) };
    const levels = envSource({ separator: "__", env: { privacy__avatars: "false" } });
    for (const source of [levels, app({ APP_PRIVACY__AVATARS: "false" })]) {
      const { privacy } = bindStrictly(load(yaml("privacy: false"), source), schema);
      assertEquals(privacy, { avatars: false });
    }
  });

  it("with a dot is known beside a section of its first part", () => {
    const schema = { "a.b": t.int, a: { c: t.int } };
    assertEquals(bindStrictly(load(yaml("a.b: 1\na: { c: 2 }")), schema), {
      "a.b": 1,
      a: { c: 2 },
    });
    const { warnings } = bound(load(yaml("a.b: 1\na: { c: 2, d: 3 }")), schema);
    assertEquals(warnings.map(({ key }) => key), ["a.d"]);
  });
});
