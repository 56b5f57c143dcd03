import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import {
  decryptSource,
  encryptValue,
  envSource,
  generateKey,
  t,
} from "@keelson/kit/config";
import { runScript, tempDir } from "../support/runtime.ts";
import {
  app,
  assertHides,
  bindStrictly,
  bound,
  dotenv,
  fails,
  isQuiet,
  load,
  warns,
  yaml,
} from "./support.ts";

describe("a likely mistake", () => {
  const db = { db: { host: t.string.default("local") } };
  const local = { db: { host: "local" } };

  it("is a variable that spells a key which has its default, and is not read", () => {
    const system = envSource({ env: { DB_HOST: "prod" } });
    warns([system], db, local, "db.host", "DB_HOST", 'prefix: ""');
    warns(
      [system],
      z.object({ db: z.object({ host: z.string() }).default(local.db) }),
      local,
      "db.host",
      "DB_HOST",
    );
    warns([dotenv("APP_DB_HOST=prod")], db, local, "db.host", ".env:1", 'prefix: "APP_"');
    warns(
      [dotenv("A=1\nAPP_PORT=1"), app({})],
      { port: t.int.default(2) },
      { port: 2 },
      "port",
      ".env:2",
    );
    warns(
      [dotenv("DB_HOST=prod", { prefix: "APP_" })],
      db,
      local,
      "db.host",
      ".env:1",
      "APP_DB_HOST",
    );
    assertEquals(
      isQuiet([envSource({ prefix: "", env: { DB_HOST: "prod" } })], db).db.host,
      "prod",
    );
    isQuiet([system, yaml("db: { host: a }")], db);
    isQuiet([system], { ...db, DB_HOST: t.string });
    isQuiet([dotenv("POSTGRES_PORT=1\nOTHER_X=2")], { port: t.int.default(2) });
    isQuiet([dotenv("DB_HOST=a\nAPP_URL=${DB_HOST}", { prefix: "APP_" })], {
      ...db,
      url: t.string,
    });
  });

  it("is a blank for a required secret", () => {
    for (const schema of [{ jwtSecret: t.string }, z.object({ jwtSecret: z.string() })]) {
      warns([dotenv("JWT_SECRET=")], schema, { jwtSecret: "" }, "jwtSecret", ".env:1", "blank");
    }
    assertEquals(bound(load(dotenv("PIN=")), { pin: t.secret(t.string) }).warnings.length, 1);
    isQuiet([dotenv("JWT_SECRET=\nNOTE=")], { jwtSecret: t.string.default(""), note: t.string });
  });

  it("is encrypted text that nothing decrypts", () => {
    const key = generateKey();
    const sealed = encryptValue("x", key);
    const schema = { a: t.string };
    assertHides(
      warns([yaml(`a: ${sealed}`)], schema, { a: sealed }, "a", "app.yaml:1", "decryptSource"),
      sealed,
    );
    const inside = decryptSource(yaml(`a: x-${sealed}`), { key });
    warns([inside], schema, { a: `x-${sealed}` }, "a", "app.yaml:1", "a key of its own");
    isQuiet([yaml(`a: ${sealed}`, { substitute: false })], schema);

    using dir = tempDir({ "a.yaml": `a: ${sealed}` });
    const check = (...args) =>
      runScript(new URL("../../config/cli/mod.ts", import.meta.url), {
        args: ["check", "a.yaml", ...args],
        cwd: dir.path,
      });
    for (const { status, stderr } of [check(), check("--strict")]) {
      assertEquals(status, 1);
      assertStringIncludes(stderr, "is encrypted, and there is no key");
    }
  });

  it("is a $NAME that its .env file sets", () => {
    const schema = { URL: t.string };
    warns(
      [dotenv("H=db\nURL=postgres://$H/shop")],
      schema,
      { URL: "postgres://$H/shop" },
      "URL",
      ".env:2",
      "${H}",
      "single quotes",
    );
    for (const value of ["'a$H'", "a$OTHER", "${H}"]) {
      isQuiet([dotenv(`H=db\nURL=${value}`)], schema);
    }
  });
});

describe("strict", () => {
  it("makes an unknown key an error too, unless those are ignored", () => {
    const config = load(yaml("a: 1\nb: 2"));
    fails(() => bindStrictly(config, { a: t.int }), "ValidationError", "is not a known key");
    assertEquals(config.bind({ a: t.int }, { strict: true, unknownKeys: "ignore" }), { a: 1 });
  });
});
