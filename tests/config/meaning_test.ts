// Settings that could be taken in two ways give the one that was meant, or are refused.
import { chmodSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { Config, directorySource, envSource, objectSource, t, Value } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import { app, assertHides, bound, dotenv, fails, isQuiet, load, toml, yaml } from "./support.ts";

const fixture = (name) => new URL(`./fixtures/${name}.ts`, import.meta.url);
const schema = { db: { host: t.string.default("local"), port: t.port.default(1) } };

describe("a YAML key with its lines commented out", () => {
  const base = yaml("db:\n  host: prod\nhosts: [a]\nnote: x", { name: "base.yaml" });
  const bare = yaml("db:\n  # host: a\nhosts:\n  # - b\nnote:");

  it("leaves the section or the list below it, for every kind of read", () => {
    const config = load(base, bare, bare);
    assertEquals(config.toObject(), { db: { host: "prod" }, hosts: ["a"], note: null });
    assertEquals(config.get("db.host"), "prod");
    assertEquals(config.explain("db.host").origin, { source: "base.yaml", line: 2 });
    const all = { ...schema, hosts: t.list(t.string), note: t.string.optional() };
    assertEquals(isQuiet([base, bare, app({ APP_DB_PORT: "2" })], all), {
      db: { host: "prod", port: 2 },
      hosts: ["a"],
    });
  });

  it("leaves variables and JSON text too", () => {
    for (const env of [{ APP_DB_HOST: "a" }, { APP_DB: '{"host":"a"}' }]) {
      assertEquals(isQuiet([app(env), yaml("db:")], schema).db.host, "a");
      assertEquals(isQuiet([app(env), yaml("db:"), yaml("db: {port: 2}")], schema).db.host, "a");
    }
  });

  it("is not null, which clears the section", () => {
    for (const text of ["db: null", "db: ~"]) {
      assertEquals(load(base, yaml(text)).getOptional("db.host"), undefined);
      assertEquals(load(base, yaml(text), bare).getOptional("db.host"), undefined);
    }
  });
});

describe("a section above JSON text", () => {
  const text = app({ APP_DB: '{"host":"a","port":3}' });
  const section = yaml("db: { port: 2 }");

  it("merges with it", () => {
    const db = { host: "a", port: 2 };
    assertEquals(isQuiet([text, section], schema), { db });
    assertEquals(load(text, section).get("db", t.record(t.string)), { host: "a", port: "2" });
    assertEquals(isQuiet([yaml("db: { host: b }"), text, section], schema), { db });
    const validator = z.object({ db: z.object({ host: z.string(), port: z.number() }) });
    assertEquals(isQuiet([text, section], validator), { db });
    const parsed = envSource({
      prefix: "APP_",
      env: { APP_DB: '{"host":"a"}' },
      parseValues: true,
    });
    assertEquals(load(parsed, section).toObject(), { db });
  });

  it("is explained, and its secrets are masked", () => {
    const config = load(app({ APP_DB: '{"pin":"hunter2"}' }), section);
    const read = { db: { pin: t.secret(t.string), port: t.port } };
    const rows = config.explainAll({ schema: read });
    assertEquals(rows.map(({ key, origin }) => [key, origin.source]).sort(), [
      ["db.pin", "APP_DB"],
      ["db.port", "app.yaml"],
    ]);
    assertEquals(config.bind(read).db.pin.reveal(), "hunter2");
    assertHides([rows, config.explain("db"), config.redact("is hunter2")], "hunter2");
  });

  it("still replaces other text, and text that null or other JSON has replaced", () => {
    const local = { db: { host: "local", port: 2 } };
    assertEquals(isQuiet([app({ APP_DB: "off" }), section], schema), local);
    assertEquals(isQuiet([text, yaml("db: null"), section], schema), local);
    assertEquals(isQuiet([text, app({ APP_DB: "{}" }), section], schema), local);
  });

  it("does not hide that the text is malformed", () => {
    const config = load(app({ APP_DB: '{"host":' }), section);
    fails(() => config.bind(schema), "ValidationError", "is not valid JSON", "APP_DB");
  });
});

describe("an old key inside JSON text", () => {
  const bind = (env, renamed) => bound(load(app(env)), schema, { renamed });

  it("is refused, with its variable and the new name", () => {
    const cases = [
      [{ APP_DB: '{"server":"hunter2"}' }, "db.server"],
      [{ APP_DB: '{"server_name":"hunter2"}' }, "db.serverName"],
      [{ APP_STORE: '{"main":{"host":"hunter2"}}' }, "store.main.host"],
    ];
    for (const [env, old] of cases) {
      const parts = [old, 'is now "db.host"', Object.keys(env)[0]];
      const error = fails(() => bind(env, { [old]: "db.host" }), "ValidationError", ...parts);
      assertHides(error, "hunter2");
    }
  });

  it("may stand beside the new key, and JSON text may stand under an old key", () => {
    const both = { APP_DB: '{"server":"a","host":"b"}' };
    assertEquals(bind(both, { "db.server": "db.host" }).settings.db.host, "b");
    assertEquals(bind({ APP_STORE: '{"host":"a"}' }, { store: "db" }).settings.db.host, "a");
  });
});

describe("a section with a default of its own", () => {
  const whole = { host: "a", tls: true };
  const withTls = (tls) => ({ db: t.object({ host: t.string, tls }).default(whole) });
  const host = app({ APP_DB_HOST: "b" });

  it("refuses to lose a field's value when another field is set", () => {
    for (const tls of [t.bool, t.bool.optional(), t.bool.default(false)]) {
      for (const source of [host, yaml("db: { host: b }"), app({ APP_DB: '{"host":"b"}' })]) {
        const bind = () => load(source).bind(withTls(tls));
        const { issues } = fails(bind, "ValidationError", "give the field that default");
        assertEquals(issues.map(({ key }) => key), ["db.tls"]);
      }
      fails(() => load(host).get("db", withTls(tls).db), "PropertyNotFound", "db.tls");
      assertEquals(isQuiet([], withTls(tls)).db, whole);
    }
  });

  it("refuses that further down too, and shows no secret", () => {
    const login = { user: t.string.default("u"), password: t.secret(t.string).optional() };
    const db = t.object({ host: t.string, login }).default({
      host: "a",
      login: { password: "hunter2" },
    });
    const error = fails(() => load(host).bind({ db }), "ValidationError");
    assertEquals(error.issues.map(({ key }) => key), ["db.login.password"]);
    assertHides(error, "hunter2");
  });

  it("takes fields that are set, are null, or have the same default", () => {
    assertEquals(isQuiet([host], withTls(t.bool.default(true))).db, { host: "b", tls: true });
    const optional = withTls(t.bool.optional());
    assertEquals(isQuiet([host, yaml("db: { tls: false }")], optional).db.tls, false);
    assertEquals(isQuiet([yaml("db: { host: b, tls: null }")], optional).db, { host: "b" });
    const db = t.object({
      host: t.string.default("a"),
      dir: t.path.default("data"),
      pin: t.secret(t.string.default("1")),
      pool: { size: t.int.default(10) },
    }).default({});
    assertEquals(isQuiet([host], { db }).db.pool, { size: 10 });
  });

  it("keeps its meaning in another library's schema, and outside a configuration", () => {
    const db = z.object({ host: z.string(), tls: z.boolean().optional() }).default(whole);
    assertEquals(isQuiet([host], z.object({ db })).db, { host: "b" });
    const data = { db: { host: "b" } };
    assertEquals(Value.from(data).to(withTls(t.bool.optional())), data);
  });
});

describe("a bare number for t.duration", () => {
  const seconds = (config) => config.get("ttl", t.duration).total("seconds");

  it("is refused as a setting, unless durationUnit is given", () => {
    const sources = [app({ APP_TTL: " 3600" }), yaml("ttl: 3600"), toml("ttl = 3_600")];
    for (const source of [...sources, objectSource({ ttl: 3600 })]) {
      fails(() => seconds(load(source)), "ConversionError", "has no unit", "durationUnit");
      assertEquals(seconds(Config.from(source, { options: { durationUnit: "s" } })), 3600);
      assertEquals(seconds(Config.from(source, { options: { durationUnit: "ms" } })), 3.6);
      assertEquals(load(source).get("ttl", t.milliseconds), 3600);
    }
  });

  it("may be 0, and is milliseconds to a Value and as a default", () => {
    assertEquals(["0", "1h", "PT5S"].map((ttl) => seconds(load(app({ APP_TTL: ttl })))), [
      0,
      3600,
      5,
    ]);
    assertEquals(Value.from("3600").to(t.duration).total("seconds"), 3.6);
    assertEquals(isQuiet([], { ttl: t.duration.default("500") }).ttl.total("seconds"), 0.5);
  });
});

describe("t.path with ~", () => {
  const pathOf = (dir) => load(app({ APP_DIR: dir })).get("dir", t.path);

  it("is below the user's home, also as a default", () => {
    assertEquals([pathOf("~/data"), pathOf("~")], [join(homedir(), "data"), homedir()]);
    assertEquals(isQuiet([], { dir: t.path.default("~/data") }).dir, join(homedir(), "data"));
  });

  it("stays a name elsewhere, and is refused for another user", () => {
    for (const dir of ["./~/data", "a/~", "~lock.tmp"]) assertEquals(pathOf(dir), resolve(dir));
    fails(() => pathOf("~ada/data"), "ConversionError", "another user's home", "./");
  });

  it("is refused where there is no home", () => {
    const { stdout } = runScript(fixture("home_path"), { env: { HOME: "" } });
    assertStringIncludes(stdout, "HOME is not set");
  });

  itOnDeno("names the permission that it lacks", () => {
    const { stdout } = runScript(fixture("home_path"), { permissions: [] });
    assertStringIncludes(stdout, "--allow-env=HOME");
  });
});

describe("${…} from a source of one's own", () => {
  const own = (load) => ({ name: "rows", load });
  const env = envSource({ env: { DB_HOST: "prod", AWS_SECRET_ACCESS_KEY: "hunter2" } });
  const file = yaml("db:\n  url: pg://${DB_HOST}/shop");
  const rows = { a: "p${x:9}", b: ["${AWS_SECRET_ACCESS_KEY}"], c: "$${x}", d: "${" };

  it("is taken as it is, also after it is stored", () => {
    for (const source of [own(() => rows), own(() => ({ ...file.load(), ...rows }))]) {
      const config = load(env, source);
      for (const one of [config, Config.deserialize(config.serialize())]) {
        const read = { a: t.string, b: t.list(t.string), c: t.string, d: t.string };
        assertEquals(one.bind(read, { unknownKeys: "ignore" }), rows);
      }
    }
  });

  it("is expanded if it came from a file, also when it is moved or added to", async () => {
    const cases = [
      [() => ({ ...file.load(), ...rows }), "db.url", "pg://prod/shop"],
      [() => ({ main: file.load().db }), "main.url", "pg://prod/shop"],
      [() => ({ url: file.load().db.url }), "url", "pg://prod/shop"],
      [() => ({ url: `${file.load().db.url}?ssl` }), "url", "pg://prod/shop?ssl"],
      [() => Promise.resolve().then(() => ({ url: file.load().db.url })), "url", "pg://prod/shop"],
      [() => ({ url: dotenv("A=${DB_HOST}").load().A }), "url", "prod"],
    ];
    for (const [give, key, wanted] of cases) {
      assertEquals((await Config.fromAsync([env, own(give)])).get(key), wanted);
    }
  });

  it("is not expanded if its first source would not have", () => {
    const variables = app({ APP_DB_PASSWORD: "p${DB_HOST}" });
    const config = load(env, own(() => ({ main: variables.load().db })));
    assertEquals(config.get("main.password"), "p${DB_HOST}");
  });
});

describe("a folder that other programs use too", () => {
  it("has no unknown keys in a service account, whose files can still be read", () => {
    using dir = tempDir({
      port: "80",
      "kubernetes.io/serviceaccount/ca.crt": "c",
      "kubernetes.io/serviceaccount/namespace": "shop",
      "eks.amazonaws.com/serviceaccount/token": "t",
    });
    const source = directorySource(dir.path);
    assertEquals(isQuiet([source], { port: t.port }), { port: 80 });
    assertEquals(load(source).get("kubernetes.io.serviceaccount.namespace"), "shop");
    dir.write("colour", "red");
    assertEquals(bound(load(source), { port: t.port }).warnings.map(({ key }) => key), ["colour"]);
  });

  it("may hold a file that cannot be read, until its key is", () => {
    using dir = tempDir({ port: "80", other: "hunter2" });
    chmodSync(dir.path, 0o755);
    chmodSync(dir.file("other"), 0);
    const permissions = ["--allow-read", `--deny-read=${dir.file("other")}`];
    const { stdout, stderr } = runScript(fixture("guarded_folder"), {
      args: [dir.path],
      permissions,
    });
    assertEquals(stdout, `{"port":80}\nIoError ${dir.file("other")}\n`, stderr);
  });
});
