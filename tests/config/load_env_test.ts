import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod3";
import * as config from "@keelson/kit/config";
import { ConfigError, loadEnv, Secret, t } from "@keelson/kit/env";
import { itOnDeno, moduleUrl, runScript, tempDir } from "../support/runtime.ts";
import { environment, fails, load } from "./support.ts";

const { dotenvSource, encryptValue, envSource, fileSource, generateKey, watchConfig } = config;

const FILES = {
  ".env": "A=env\nB=env\nC=env\nD=env",
  ".env.prod": "B=prod\nC=prod\nD=prod",
  ".env.local": "C=local\nD=local",
  ".env.prod.local": "D=prod.local",
  ".env.test": "B=test",
  ".env.test.local": "D=test.local",
};
const valuesIn = (directory, profile) =>
  Object.values(load(dotenvSource({ directory, profile })).toObject()).join(" ");

function run(files, options, { names = [], env, ...rest } = {}) {
  using dir = tempDir(files);
  return runScript(new URL("./fixtures/load_env.ts", import.meta.url), {
    args: [JSON.stringify(options), ...names],
    cwd: dir.path,
    env: { NODE_ENV: "", NO_COLOR: "1", ...env },
    ...rest,
  });
}

function output(...args) {
  const { status, stdout, stderr } = run(...args);
  assertEquals([status, stderr], [0, ""]);
  return JSON.parse(stdout);
}

function complaint(...args) {
  const { status, stdout, stderr } = run(...args);
  assertEquals([status, stdout], [1, ""]);
  assert(!/^\s+at /m.test(stderr), stderr);
  return stderr.trimEnd();
}

describe("dotenvSource", () => {
  it("lays four files over each other, and leaves .env.local out of a test", () => {
    using dir = tempDir(FILES);
    assertEquals(valuesIn(dir.path, "prod"), "env prod local prod.local");
    assertEquals(valuesIn(pathToFileURL(`${dir.path}/`), "test"), "env test env test.local");
    for (const other of ["", "qa", "local"]) {
      assertEquals(valuesIn(dir.path, other), "env env local local");
    }
  });

  it("takes the profile from NODE_ENV, unless it is given", () => {
    using dir = tempDir(FILES);
    for (
      const [NODE_ENV, last] of [["prod", "prod.local"], ["prod ", "prod.local"], [" ", "local"]]
    ) {
      using _ = environment({ NODE_ENV });
      assertEquals(valuesIn(dir.path).split(" ")[3], last);
      assertEquals(valuesIn(dir.path, ""), "env env local local");
    }
  });

  it("refuses a profile that leads to another folder, or to the key", () => {
    using dir = tempDir({ ".env.key": generateKey() });
    using _ = environment({ NODE_ENV: "../x" });
    fails(() => valuesIn(dir.path), "IoError", "NODE_ENV", "slash");
    assertThrows(() => dotenvSource({ profile: "..\\x" }), TypeError, "slash");
    fails(() => valuesIn(dir.path, "key"), "ParseError", "holds the encryption key");
    fails(() => load(fileSource(dir.file(".env.key"))), "ParseError", "holds the encryption key");
  });

  it("passes over what is missing or a folder, but not a directory that is a file", () => {
    using dir = tempDir({ ".env/pyvenv.cfg": "home = /usr", ".env.local": "A=1" });
    assertEquals([valuesIn(dir.path, ""), valuesIn(dir.file("none"), "")], ["1", ""]);
    fails(() => valuesIn(dir.file(".env.local"), ""), "IoError", "name its folder");
  });

  it("takes the options of the envSource beside it", () => {
    using dir = tempDir({ ".env": "APP_DB_HOST=h\nAPP_DB_PORT=1" });
    const sources = [
      dotenvSource({ directory: dir.path, profile: "" }),
      envSource({ prefix: "APP_", env: { APP_DB_PORT: "2" } }),
    ];
    const settings = load(...sources).bind({ db: { host: t.string, port: t.port } });
    assertEquals(settings, { db: { host: "h", port: 2 } });
  });

  it("lets a watcher see a file that appears later", async () => {
    using dir = tempDir({ ".env": "A=1" });
    let resolve;
    const promise = new Promise((done) => resolve = done);
    const source = dotenvSource({ directory: dir.path, profile: "qa" });
    using live = watchConfig({ sources: source, schema: { A: t.int }, onChange: resolve });
    dir.write(".env.qa.local", "A=2");
    await promise;
    assertEquals(live.current, { A: 2 });
  });
});

describe("loadEnv", () => {
  it("binds the files under the environment, frozen and masked in a printout", () => {
    using dir = tempDir({ ".env": "KT_PORT=1\nKT_PASSWORD=hunter2hunter2\nKT_HOST=h" });
    using _ = environment({ KT_PORT: "2" });
    const schema = { KT_PORT: t.port, KT_PASSWORD: t.string, kt: { host: t.string } };
    const env = loadEnv(schema, { directory: dir.path });
    assertEquals(env, { KT_PORT: 2, KT_PASSWORD: "hunter2hunter2", kt: { host: "h" } });
    assert(Object.isFrozen(env.kt));
    assert(!inspect(env).includes("hunter2"));
    assertEquals([config.loadEnv, config.Secret], [loadEnv, Secret]);
  });

  it("reads no file beside a given env, unless it is asked to", () => {
    using dir = tempDir(FILES);
    const [schema, directory] = [{ D: t.string.default("none") }, dir.path];
    const env = { NODE_ENV: "prod" };
    assertEquals(loadEnv(schema, { directory, env }).D, "none");
    assertEquals(loadEnv(schema, { directory, dotenv: false }).D, "none");
    assertEquals(loadEnv(schema, { directory, env, dotenv: true }).D, "prod.local");
  });

  it("opens encrypted values, with the key of the file or of a given env", () => {
    const KEELSON_KEY = generateKey();
    const PIN = encryptValue("4821", KEELSON_KEY);
    assertEquals(loadEnv({ PIN: t.int }, { env: { PIN, KEELSON_KEY } }), { PIN: 4821 });
    const files = { ".env": `PIN=x\nPORT=${PIN}`, ".env.key": KEELSON_KEY };
    assertEquals(output(files, {}), [4821]);
  });

  it("takes the options of envSource and bind, for the files too", () => {
    using dir = tempDir({ ".env": "APP_SERVER=${x}" });
    const warnings = [];
    const env = loadEnv({ host: t.string }, {
      directory: dir.path,
      prefix: "APP_",
      substitute: false,
      renamed: { server: "host" },
      onWarning: ({ kind }) => warnings.push(kind),
    });
    assertEquals([env, warnings], [{ host: "${x}" }, ["RenamedKey"]]);
    assertThrows(() => loadEnv({}, { path: ".env" }), TypeError, "loadEnv takes dotenv, populate");
    assertThrows(() => loadEnv({}, { populate: "yes" }), TypeError, "true or false");
  });

  it("ends the program for a bad setting or file, with no stack", () => {
    assertEquals(complaint({ ".env": "PORT=x" }, {}).split("\n").length, 3);
    assertStringIncludes(complaint({ ".env.local": 'PIN="1' }, {}), ".env.local:1: a quote");
    const wide = new Uint8Array([0xff, 0xfe, 65, 0]);
    assert(complaint({ ".env": wide }, {}).endsWith("save it as UTF-8"));
  });

  itOnDeno("names the grants that it lacks, and the way to do without", () => {
    const [files, variables] = [{ ".env": "PIN=1" }, "--allow-env=NODE_ENV,PORT,PIN"];
    const read = "--allow-read=.env,.env.local";
    const said = complaint(files, {}, { permissions: [variables] });
    assertStringIncludes(said, `run with ${read}, or pass dotenv: false`);
    const narrow = ["--allow-env=PORT,PIN", read];
    assertStringIncludes(complaint(files, {}, { permissions: narrow }), "Deno hides NODE_ENV");
    assertEquals(output(files, { profile: "" }, { permissions: narrow }), [3000]);
    assertEquals(output(files, {}, { permissions: [variables, read] }), [3000]);
    const bare = { permissions: narrow.slice(0, 1), env: { PIN: "1" } };
    assertEquals(output(files, { dotenv: false }, bare), [3000]);
  });

  it("imports no other format, no watcher and no Config", () => {
    const reached = new Set([moduleUrl(new URL("../../config/env/mod.ts", import.meta.url)).href]);
    for (const url of reached) {
      const imports = readFileSync(new URL(url), "utf8")
        .matchAll(/^(?:import|export) (?!type )[^;"]*from "(\.[^"]*)"/gm);
      for (const [, path] of imports) reached.add(new URL(path, url).href);
    }
    assert(reached.size > 100);
    const unwanted =
      /\/config\/(?:config\.|reader\.|watch\/|runtime\/_watching|formats\/_(?:yaml|toml|properties))/;
    assertEquals([...reached].filter((url) => unwanted.test(url)), []);
  });
});

describe("loadEnv with populate", () => {
  const names = ["PORT", "PIN", "OTHER"];

  it("adds the lines and the defaults, and leaves a real variable", () => {
    const files = { ".env": "PIN=a\\$b\nOTHER=${PIN}!" };
    assertEquals(output(files, { populate: true }, { names }), [3000, "3000", "a$b", "a$b!"]);
    const real = { names, env: { OTHER: "real", PORT: "1" } };
    assertEquals(output(files, { populate: true }, real), [1, "1", "a$b", "real"]);
    assertEquals(output(files, {}, { names }), [3000, null, null, null]);
  });

  it("refuses a line that has no one value, or leaves it out with deferErrors", () => {
    const files = { ".env": "PIN=1\nOTHER=${KT_UNSET}" };
    assertStringIncludes(complaint(files, { populate: true }), "KT_UNSET");
    const both = { populate: true, deferErrors: true };
    assertEquals(output(files, both, { names }), [3000, "3000", "1", null]);
  });

  it("warns once of each secret that dotenv would have cut", () => {
    const files = { ".env": "PIN=a#b\nPGPASSWORD=c#d" };
    const { status, stderr } = run(files, { populate: true });
    assertEquals([status, stderr.match(/(?<=Warning: ")\w+/g)], [0, ["PIN", "PGPASSWORD"]]);
    const strictly = { populate: true, strict: true };
    assertStringIncludes(complaint({ ".env": "PIN=1\nPGPASSWORD=c#d" }, strictly), "keeps the #");
  });

  it("leaves out the variable of a deferred field", () => {
    const files = { ".env": `PIN=${encryptValue("1", generateKey())}\nOTHER=x` };
    const both = { populate: true, deferErrors: true };
    assertEquals(output(files, both, { names }), [3000, "3000", null, "x"]);
  });
});

describe("loadEnv with deferErrors", () => {
  const zodOf = (z) =>
    z.object({
      PORT: z.number(),
      MODE: z.string().default("a"),
      PIN: z.string().min(9),
      KEY: z.string(),
    });
  const own = { PORT: t.port, MODE: t.string.default("a"), PIN: t.string.min(9), KEY: t.string };
  const SCHEMAS = {
    "types": own,
    "t.object": t.object(own),
    "validators in an object": zodOf(z).shape,
    "Zod": zodOf(z),
    "Zod with a refinement": zodOf(z).refine(() => true),
    "Zod 3": zodOf(z3),
    "Valibot": v.object({
      PORT: v.number(),
      MODE: v.optional(v.string(), "a"),
      PIN: v.pipe(v.string(), v.minLength(9)),
      KEY: v.string(),
    }),
    "ArkType": type({ PORT: "number", MODE: "string = 'a'", PIN: "string >= 9", KEY: "string" }),
  };
  const defer = (schema, env) => loadEnv(schema, { env, deferErrors: true });

  for (const [name, schema] of Object.entries(SCHEMAS)) {
    it(`gives the good fields of ${name}, and each bad one throws its own error`, () => {
      const env = defer(schema, { PORT: "80", PIN: "short" });
      assertEquals([env.PORT, env.MODE, Object.isFrozen(env)], [80, "a", true]);
      for (const key of ["PIN", "KEY"]) {
        assertEquals(fails(() => env[key], "ValidationError").issues.map((one) => one.key), [key]);
      }
      const whole = { PORT: 80, MODE: "a", PIN: "long enough", KEY: "k" };
      assertEquals(defer(schema, whole), whole);
      assertEquals(defer(schema, {}).MODE, "a");
    });
  }

  it("takes a schema with no good field, and defers a section as a whole", () => {
    assertThrows(() => defer(type({ A: "string" }), {}).A, ConfigError, "is missing");
    const env = defer({ db: { host: t.string, port: t.port }, a: { b: t.int } }, { A_B: "1" });
    assertEquals(fails(() => env.db, "ValidationError", "DB_PORT").issues.length, 2);
    assertEquals([env.a, Object.isFrozen(env.a)], [{ b: 1 }, true]);
  });

  it("prints masked, and lets neither a spread nor JSON lose a field", () => {
    const env = defer({ PASSWORD: t.string, KEY: t.string }, { PASSWORD: "hunter2hunter2" });
    assertEquals(inspect(env), "{ PASSWORD: '<redacted>', KEY: [Getter] }");
    assertEquals(Object.keys(env), ["PASSWORD", "KEY"]);
    assertThrows(() => ({ ...env }), ConfigError, "KEY");
    assertThrows(() => JSON.stringify(env), ConfigError, "KEY");
  });

  it("still ends the program for what is no field's error", () => {
    const options = { deferErrors: true, prefix: "APP_" };
    assertStringIncludes(complaint({ ".env": "APP_PROT=1" }, options), "did you mean");
    assertStringIncludes(complaint({ ".env": "no line" }, options), "no assignment");
  });

  it("refuses a schema whose fields are not those of its result", () => {
    const schemas = [
      t.object(own).transform(() => 1),
      zodOf(z).transform(() => 1),
      v.pipe(SCHEMAS.Valibot, v.transform(() => 1)),
      SCHEMAS.ArkType.pipe(() => 1),
      t.record(t.string),
    ];
    for (const schema of schemas) assertThrows(() => defer(schema, {}), TypeError, "no transform");
  });
});
