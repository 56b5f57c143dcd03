// A key has one answer, whoever asks: bind, a reference, explainAll or a watcher.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import {
  argsSource,
  Config,
  decryptSource,
  directorySource,
  encryptValue,
  envSource,
  generateKey,
  objectSource,
  Secret,
  t,
  watchConfig,
} from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import {
  app,
  assertHides,
  bindStrictly,
  bound,
  dotenv,
  environment,
  fails,
  load,
  yaml,
} from "./support.ts";

const M = "Zq7wK2xP9";
const file = yaml("db: { host: localhost, port: 5432 }\nurl: pg://${db.host}:${db.port}");
const schema = { db: { host: t.string, port: t.uint16 }, url: t.string };
const prefixed = (text) => dotenv(text, { prefix: "APP_" });
const rowsOf = (config, options) =>
  config.explainAll(options).map(({ key, value, origin }) => [key, value, origin.source]);

describe("a reference to a key", () => {
  it("follows a renamed key, under either name", () => {
    const renamed = { "db.server": "db.host" };
    const config = load(file, yaml("old: ${db.server}"), app({ APP_DB_SERVER: "prod" }));
    const wider = { ...schema, old: t.string };
    const { settings } = bound(config, wider, { renamed });
    assertEquals(settings, {
      db: { host: "prod", port: 5432 },
      url: "pg://prod:5432",
      old: "prod",
    });
    assertEquals(rowsOf(config, { schema: wider, renamed }), [
      ["db.host", "prod", "APP_DB_SERVER"],
      ["db.port", "5432", "app.yaml"],
      ["url", "pg://prod:5432", "app.yaml"],
      ["old", "prod", "app.yaml"],
    ]);
    const overridden = load(yaml("server: a\nu: ${server}"), app({ APP_HOST: "b" }));
    const top = { host: t.string, u: t.string };
    assertEquals(bound(overridden, top, { renamed: { server: "host" } }).settings.u, "b");
  });

  it("sees into JSON in a variable", () => {
    const config = load(file, app({ APP_DB: '{"host":"prod"}' }));
    assertEquals(bindStrictly(config, schema).url, "pg://prod:5432");
    assertEquals(rowsOf(config, { schema }).slice(0, 2).sort(), [
      ["db.host", "prod", "APP_DB"],
      ["db.port", "5432", "app.yaml"],
    ]);
    const inView = rowsOf(config.view("db"), { schema: schema.db });
    assertEquals(inView, rowsOf(config, { schema }).slice(0, 2));
    const asData = load(yaml("m: { a: 0 }\nu: ${m.a}"), app({ APP_M: '{"a":1}' }));
    assertEquals(asData.bind({ m: t.json, u: t.string }), { m: { a: 1 }, u: "1" });
    const replaced = load(yaml("m: { a: 0 }\nu: ${m.a:none}"), app({ APP_M: '{"b":1}' }));
    assertEquals(bound(replaced, { m: t.json, u: t.string }).settings, { m: { b: 1 }, u: "none" });
    const inItself = load(file, prefixed('APP_DB={"host":"${db.host}.example"}'));
    assertEquals(inItself.bind(schema).url, "pg://localhost.example:5432");
  });

  it("sees an item of a list that is given as text, and the last of a repeated flag", () => {
    const config = load(yaml("u: ${hosts[1]}:${port}"), app({ APP_HOSTS: "a, b" }))
      .merge(argsSource(["--port=1", "--port=2"]));
    const wanted = { hosts: t.list(t.string), port: t.int, u: t.string };
    assertEquals([config.bind(wanted).u, config.get("u")], ["b:2", "b:2"]);
    assertEquals(rowsOf(config, { schema: wanted }).at(-1), ["port", "2", "--port"]);
  });

  it("takes a higher layer's other spelling, which is one row", () => {
    const config = load(file, yaml("DB: { Host: prod }", { name: "top.yaml" }));
    assertEquals(bindStrictly(config, schema).url, "pg://prod:5432");
    const [host, ...rest] = config.explainAll({ schema });
    assertEquals([host.key, host.value, host.origin.source], ["db.host", "prod", "top.yaml"]);
    assertEquals(host.overrides.map(({ value }) => value), ["localhost"]);
    assertEquals(rest.map(({ key }) => key), ["db.port", "url"]);

    const flat = [yaml("db_host: a\nu: ${db_host} ${dbHost}"), yaml("db-host: b")];
    const wanted = { dbHost: t.string, u: t.string };
    assertEquals(load(...flat).bind(wanted), { dbHost: "b", u: "b b" });
    assertEquals(load(...flat).explainAll({ schema: wanted }).length, 2);
    assertEquals(bindStrictly(load(...flat, app({ APP_DB_HOST: "c" })), wanted).u, "c c");
    const twice = yaml("db_host: a\ndb-host: b");
    fails(() => load(twice, app({ APP_DB_HOST: "c" })), "MergeError", "APP_DB_HOST fits");
  });

  it("passes over a blank as the key's type does", () => {
    const env = { APP_DB_PORT: "", APP_DB_HOST: "" };
    const config = load(file, app(env));
    const { issues } = fails(() => config.bind(schema), "ValidationError", "skipBlank");
    assertEquals(issues.map(({ key }) => key), ["db.host", "url"]);
    const emptied = load(file, envSource({ prefix: "APP_", env, skipBlank: false }));
    assertEquals(emptied.bind(schema), { db: { host: "", port: 5432 }, url: "pg://:5432" });
    assertEquals(rowsOf(config, { schema })[1], ["db.port", "5432", "app.yaml"]);
    const strict = z.object({
      db: z.object({ host: z.string().min(1), port: z.number() }),
      url: z.string(),
    });
    const skipped = load(file, envSource({ prefix: "APP_", env, skipBlank: true }));
    assertEquals(skipped.bind(strict).url, "pg://localhost:5432");
  });

  it("finds an item below a blank variable, and makes its list a known key", () => {
    const config = load(yaml("hosts: [a, b]\nu: ${hosts[1]}"), app({ APP_HOSTS: "" }));
    assertEquals([config.get("hosts[1]"), config.get("u")], ["b", "b"]);
    assertEquals(bindStrictly(load(yaml("l: [a]\nu: ${l[0]}")), { u: t.string }), { u: "a" });
  });

  it("does not see a default", () => {
    const wanted = { port: t.int.default(80), url: t.string };
    assertEquals(load(yaml("url: h:${port:-1}")).bind(wanted), { port: 80, url: "h:1" });
    fails(() => load(yaml("url: h:${port}")).bind(wanted), "ValidationError", "${port} is not set");
  });

  it("leaves a variable's name to the variable, though a field folds to it", () => {
    using _ = environment({ KT_USER: "bob" });
    const config = load(yaml("kt_user: app\nhome: /home/${KT_USER}"));
    assertEquals(config.bind({ ktUser: t.string, home: t.string }).home, "/home/bob");
    const section = load(envSource({ env: { USER: "bob" } }), yaml("user: { id: 1 }\nh: ${USER}"));
    assertEquals(section.bind({ user: { id: t.int }, h: t.string }).h, "bob");
  });

  it("has the same answer through a view, and for a section that get() reads", () => {
    const config = load(
      yaml("db: { pool_size: 1, note: '${db.pool_size} ${name}' }\nname: a"),
      yaml("db: { pool-size: 2 }"),
      app({ APP_NAME: "b" }),
    );
    const db = { poolSize: t.int, note: t.string };
    assertEquals([config.view("db").bind(db).note, config.get("db", db).note], ["2 b", "2 b"]);
  });

  it("has no fallback if it is code", () => {
    for (const code of ["${dark ? 1 : 2}", "${dark?1:2}", "${f(a):b}", "${a + b}"]) {
      const text = `script: 'x = \`${code}px\`'`;
      fails(() => load(yaml(text)).get("script"), "SubstitutionError", "$${", "substitute: false");
    }
    const named = load(objectSource({ "my key": "a", u: '${my key:b} ${m["a b"]:c}' }));
    assertEquals(named.get("u"), "a c");
  });
});

describe("a reference to a variable", () => {
  it("sees a prefixed .env file and a record, also after serialize()", () => {
    for (const source of [prefixed("KT_HOST=prod"), app({ KT_HOST: "prod", KT_TOKEN: M })]) {
      const config = load(yaml("a: ${KT_HOST:-localhost}\nb: ${KT_HOST}"), source);
      assertEquals(config.toObject(), { a: "prod", b: "prod" });
      assertEquals(Config.deserialize(config.serialize()).toObject(), { a: "prod", b: "prod" });
      assert(!config.serialize().includes(M));
    }
  });

  it("ranks the process's environment where it is listed, and otherwise before a line left out", () => {
    using _ = environment({ KT_HOST: "prod" });
    const local = dotenv("KT_HOST=localhost\nKTA_URL=pg://${KT_HOST}", { prefix: "KTA_" });
    const real = envSource({ prefix: "KTA_" });
    assertEquals(load(local, real).get("url"), "pg://prod");
    assertEquals(Config.deserialize(load(local, real).serialize()).get("url"), "pg://prod");
    assertEquals(load(real, local).get("url"), "pg://localhost");
    assertEquals(load(local).get("url"), "pg://prod");
    assertEquals(load(local, app({ KT_HOST: "record" })).get("url"), "pg://record");
  });

  it("follows the setting that it feeds, and is as secret as that", () => {
    using dir = tempDir({ pw: `${M}\n`, "mounted/db_password": M });
    const local = prefixed("APP_DB_PASSWORD=dev\nAPP_URL=u-${APP_DB_PASSWORD}-h");
    const overrides = [
      envSource({ prefix: "APP_", files: true, env: { APP_DB_PASSWORD_FILE: dir.file("pw") } }),
      directorySource(dir.file("mounted")),
      argsSource([`--db-password=${M}`]),
    ];
    for (const override of overrides) {
      const config = load(local, override);
      assertEquals(config.get("url"), `u-${M}-h`);
      const wanted = { db: { password: t.string }, url: t.string };
      assertEquals(bindStrictly(config, wanted).url, `u-${M}-h`);
      assertHides([config, config.explainAll(), config.explainAll({ schema: wanted })], M);
    }
    const onlyFile = load(yaml("u: ${APP_DB_PASSWORD}\nf: ${APP_DB_PASSWORD_FILE}"), overrides[0]);
    assertEquals([onlyFile.get("u"), onlyFile.get("f")], [M, dir.file("pw")]);
    fails(() => load(local).set("db.password", null).get("url"), "SubstitutionError", "not set");
  });

  it("keeps its own value where the setting is built from it", () => {
    const local = prefixed("APP_PORT=80");
    assertEquals(load(local, yaml("port: 1${APP_PORT}")).get("port"), "180");
    const config = load(local, yaml("base: ${APP_PORT}\nport: 1${base}\nboth: ${base} ${port}"));
    assertEquals([config.get("base"), config.get("port")], ["80", "180"]);
    assertEquals(config.get("both"), "80 180");
    assertEquals(load(local, yaml("port: ['${APP_PORT}', 2]")).get("port[0]"), "80");
    assertEquals(load(prefixed("H=a\nAPP_H=${H}")).get("h"), "a");
  });

  it("builds on an earlier line of its .env file, as in a shell", () => {
    const lines = "KT_OPTS=-a\nKT_OPTS=${KT_OPTS:-} -b\nKT_OPTS=${KT_OPTS} -c";
    const config = load(dotenv(lines));
    for (const copy of [config, Config.deserialize(config.serialize()), Config.from(config)]) {
      assertEquals(copy.get("KT_OPTS"), "-a -b -c");
    }
    const files = [prefixed("P=a"), prefixed("P=${P}b\nP=${P}c\nAPP_X=${P}"), prefixed("P=${P}d")];
    assertEquals(load(...files).get("x"), "abcd");
    const key = generateKey();
    const sealed = dotenv(`A=${encryptValue(M, key)}\nA=\${A}!`);
    const opened = load(decryptSource(sealed, { key }));
    assertEquals(opened.get("A"), `${M}!`);
    assertHides(opened, M);
  });

  it("reports a long cycle at once", () => {
    const lines = Array.from({ length: 60 }, (_, n) => `KT${n}=\${KT${(n + 1) % 60}}`);
    const wanted = Object.fromEntries(lines.map((_, n) => [`KT${n}`, t.int]));
    fails(() => load(dotenv(lines.join("\n"))).bind(wanted), "ValidationError", "form a cycle");
  });
});

describe("a secret that a reference reaches", () => {
  const wanted = { db: { pin: t.secret(t.string) }, note: t.string };
  const ways = {
    "by a variable": [yaml("note: x${APP_DB_PIN}"), app({ APP_DB_PIN: M })],
    "in JSON": [yaml("note: x${db.pin}"), app({ APP_DB: `{"pin":"${M}"}` })],
    "by an old name": [yaml("note: x${db.code}"), app({ APP_DB_CODE: M })],
    "by another spelling": [yaml("note: x${db.pin}"), yaml(`DB: { PIN: ${M} }`)],
    "in a record": [yaml("db: { pin: a }\nnote: x${KT_TOKEN}"), app({ KT_TOKEN: M })],
    "in a .env file": [yaml("db: { pin: a }\nnote: x${KT_TOKEN}"), prefixed(`KT_TOKEN=${M}`)],
  };
  for (const [way, sources] of Object.entries(ways)) {
    it(`stays hidden ${way}`, () => {
      const renamed = { "db.code": "db.pin" };
      assertEquals(bound(load(...sources), wanted, { renamed }).settings.note, `x${M}`);
      assertHides(load(...sources).explainAll({ schema: wanted, renamed }), M);
      const asNumber = () => bound(load(...sources), { ...wanted, note: t.int }, { renamed });
      assertHides(fails(asNumber, "ValidationError", "note"), M);
    });
  }

  it("stays hidden in each piece of a text that was split", () => {
    const config = load(app({ APP_URLS: `pg://u:${M},${M}@h` }));
    assertHides(fails(() => config.get("urls", t.list(t.int)), "ValidationError"), M);
  });
});

describe("a watcher of settings that cannot be compared", () => {
  class Box {
    constructor(value) {
      this.value = value;
    }
  }

  it("sees a file change below a blank variable, and no change that bind does not read", async () => {
    const data = { size: 1, unread: 1 };
    using live = watchConfig({
      sources: [objectSource(data), app({ APP_SIZE: "" })],
      schema: { size: t.int.transform((size) => new Box(size)) },
      unknownKeys: "ignore",
    });
    const first = live.current;
    data.unread = 2;
    await live.reload();
    assert(live.current === first);
    data.size = 2;
    await live.reload();
    assertEquals(live.current.size.value, 2);
  });

  it("sees a change of the file that an unprefixed variable names", async () => {
    using dir = tempDir({ token: "one" });
    using live = watchConfig({
      sources: envSource({ files: true, env: { TOKEN_FILE: dir.file("token") } }),
      schema: { token: t.secret(t.string.transform((token) => new Box(token))) },
    });
    dir.write("token", "two");
    await live.reload();
    assertEquals(live.current.token.reveal().value, "two");
  });
});

describe("a wrapper", () => {
  const around = (inner, change) => ({ name: "wrapper", load: () => change(inner.load()) });

  it("that replaces the value of a variable gives it to the key of that variable", () => {
    const wrapper = around(app({ APP_API_KEY: "ref", APP_N: "1" }), (data) => ({
      ...data,
      api: { key: M },
    }));
    const config = load(yaml("apiKey: dev\nu: ${APP_API_KEY}"), wrapper);
    const wanted = { apiKey: t.string, n: t.int, u: t.string };
    assertEquals(bindStrictly(config, wanted), { apiKey: M, n: 1, u: M });
    assertEquals(Config.deserialize(config.serialize()).get("apiKey"), M);
    assertEquals(config.explain("apiKey").origin.source, "wrapper");
    assertHides(config, M);
  });

  it("that replaces a secret gives a secret", () => {
    const inner = objectSource({ note: new Secret("old") });
    const config = load(around(inner, () => ({ note: M })));
    assertEquals(config.get("note"), M);
    assertHides(config, M);
  });

  it("shares no secret with an unrelated load that is waiting", async () => {
    let finish;
    const slow = { name: "slow", load: () => new Promise((resolve) => finish = resolve) };
    const waiting = Config.fromAsync(slow);
    const other = load(around(yaml("password: postgres"), (data) => ({ ...data })));
    finish({ image: "postgres:16" });
    assertEquals((await waiting).explain("image").value, "postgres:16");
    assertEquals(other.explain("password").value, "<redacted>");
  });
});

describe("a union of false and a section", () => {
  const section = { level: z.number(), isOn: z.boolean().default(true) };
  const schemas = [
    z.object({ privacy: z.union([z.literal(false), z.object(section)]) }),
    { privacy: t.union(t.bool, t.object({ level: t.int, isOn: t.bool.default(true) })) },
  ];

  it("takes a field from a variable above a file's false, with no warning", () => {
    for (const wanted of schemas) {
      for (const prefix of ["APP_", ""]) {
        const over = (env) => load(yaml("privacy: false"), envSource({ prefix, env }));
        const config = over({ [`${prefix}PRIVACY_LEVEL`]: "2" });
        assertEquals(bindStrictly(config, wanted), { privacy: { level: 2, isOn: true } });
        const blank = over({ [`${prefix}PRIVACY_LEVEL`]: "" });
        assertEquals(bindStrictly(blank, wanted), { privacy: false });
        const keys = config.explainAll({ schema: wanted }).map(({ key }) => key);
        assertEquals(keys, ["privacy.level", "privacy.isOn"]);
      }
      const foreign = load(
        yaml("privacy: false"),
        envSource({ prefix: "", env: { PRIVACY_X: "1" } }),
      );
      assertEquals(bindStrictly(foreign, wanted), { privacy: false });
    }
  });
});

describe("a repeated flag", () => {
  it("is refused if a value has a comma", () => {
    const read = (...args) => bound(load(argsSource(args)), { deny: t.list(t.string) });
    fails(() => read("--deny", "a,b", "--deny", "c"), "ValidationError", "JSON list", "--deny");
    assertEquals(read("--deny", '["a,b","c"]'), { settings: { deny: ["a,b", "c"] }, warnings: [] });
    assertEquals(read("--deny", "a", "--deny", "c").warnings, []);
  });
});

describe("a list", () => {
  it("that joins the one below still replaces a section there", () => {
    const config = load(yaml("a: { b: 1 }"), yaml("a: [2]", { lists: "append" }));
    assertEquals([config.toObject(), config.has("a.b")], [{ a: [2] }, false]);
  });

  it("that is written item by item is replaced whole by a higher variable", () => {
    const config = load(app({ APP_L_0: "a", APP_L_1: "b" }), app({ APP_L: "c" }));
    assertEquals([config.toObject(), config.get("l", t.list(t.string))], [{ l: "c" }, ["c"]]);
  });

  it("that is split from a variable reports a blank item as bad, and not as missing", () => {
    const config = Config.from(app({ APP_L: "1,,2" }), { options: { emptyItems: "keep" } });
    fails(() => config.get("l", t.list(t.int.default(0))), "ConversionError", "l[1]");
  });
});

describe("a write", () => {
  it("of null clears the section below it", () => {
    const config = load(file).set("db", null);
    assertEquals([config.has("db.host"), config.keys()], [false, ["db", "url"]]);
  });

  it("past the end of a list is refused", () => {
    const config = load(yaml("l: [a]"));
    fails(() => config.set("l[2]", "c"), "IndexOutOfBounds", "the next is 1");
    fails(() => config.set("m[1]", "b"), "IndexOutOfBounds", "the next is 0");
    assertEquals(config.set("l[1]", "b").get("l", t.list(t.string)), ["a", "b"]);
  });
});

describe("a field of a section that one layer has alone", () => {
  it("is trimmed, and is missing if it is blank", () => {
    const config = load(app({ APP_N: " 1 ", APP_LEVEL: " low ", APP_C: " " }));
    const wanted = { n: t.int, level: t.oneOf("low"), c: t.char.default("x") };
    assertEquals(config.bind(wanted), { n: 1, level: "low", c: "x" });
  });
});
