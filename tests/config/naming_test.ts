// The ways in which a value finds its key: names of its own, files, old names, documents.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import {
  Config,
  decryptSource,
  encryptValue,
  envSource,
  fileSource,
  generateKey,
  t,
  toEnvExample,
  toMarkdown,
} from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import {
  app,
  assertHides,
  bindStrictly,
  bound,
  dotenv,
  fails,
  json,
  load,
  yaml,
} from "./support.ts";

const M = "Zq7wK2mVx9";
const lines = (env) => Object.entries(env).map((pair) => pair.join("=")).join("\n");
/** The same variables from the environment and from a file. */
const both = (env, options) => [envSource({ env, ...options }), dotenv(lines(env), options)];

describe("names", () => {
  const options = { prefix: "APP_", names: { PORT: "server.port", DATABASE_URL: "db.url" } };
  const schema = { server: { port: t.uint16.default(1) }, db: { url: t.url.optional() } };

  it("rank with their layer, under the prefixed form, and an unset one changes nothing", () => {
    const { validate } = z.object({ server: z.object({ port: z.coerce.number() }) })["~standard"];
    for (
      const [env, port] of [
        [{ PORT: "3" }, 3],
        [{ PORT: "3", APP_SERVER_PORT: "4" }, 4],
        [{ PORT: "3", APP_SERVER_PORT: "" }, 3],
        [{ PORT: "" }, 2],
        [{}, 2],
      ]
    ) {
      for (const source of both(env, options)) {
        const config = load(yaml("server: { port: 2 }"), source);
        assertEquals(bindStrictly(config, schema).server.port, port);
        assertEquals(Config.deserialize(config.serialize()).get("server.port", t.int), port);
        assertEquals(load(config.view("server")).get("port", t.int), port);
        assertEquals(config.merge(yaml("server: { port: 5 }")).get("server.port"), "5");
      }
    }
    for (const source of both({ PORT: "3" }, { names: options.names })) {
      assertEquals(
        bindStrictly(load(source), { "~standard": { version: 1, vendor: "other", validate } }),
        { server: { port: 3 } },
      );
    }
  });

  it("are the origin of a bad value, and a way to set a missing one", () => {
    const [source] = both({ DATABASE_URL: `//app:${M}@db` }, options);
    const error = fails(
      () => load(source).bind({ server: { port: t.int }, db: { url: t.url } }),
      "ValidationError",
      "set it, or APP_SERVER_PORT or PORT",
    );
    assertEquals(error.issues[1].origin, { source: "DATABASE_URL" });
    assertHides(error, M);
    assertThrows(() => envSource({ names: ["PORT"] }), TypeError, '"names"');
    assertThrows(() => yaml("", options), TypeError, ".env files only");
  });

  it("show in the documents", () => {
    assertStringIncludes(
      toEnvExample(schema, options),
      "# uint16, optional, also APP_SERVER_PORT\n# PORT=1\n",
    );
    assertStringIncludes(toMarkdown(schema, options), "| `APP_DB_URL`, `DATABASE_URL` |");
  });

  itOnDeno("work under a narrow permission, as files and recursive schemas do", () => {
    using dir = tempDir({ pin: "4821\n" });
    const env = {
      PORT: "3",
      APP_PIN_FILE: dir.file("pin"),
      APP_NODE_NEXT_SIZE: "2",
      APP_SSL_VERIFY_PEER: "no",
    };
    const permissions = ["--allow-env=APP_*,PORT", `--allow-read=${dir.path}`];
    const { stdout, stderr } = runScript(new URL("./fixtures/scoped_names.ts", import.meta.url), {
      env,
      permissions,
    });
    assertEquals(stderr, "");
    assertEquals(JSON.parse(stdout), {
      server: { port: 3 },
      pin: 4821,
      node: { next: { size: 2 } },
      ssl: { verifyPeer: false },
    });
  });
});

describe("files", () => {
  const options = { prefix: "APP_", files: true };

  it("give a key from the file that a _FILE variable names, as a secret", () => {
    using dir = tempDir({ pin: `${M}\n` });
    for (
      const source of both(
        { APP_DB_PIN_FILE: dir.file("pin"), APP_LOG_FILE: "/dev/stdout" },
        options,
      )
    ) {
      const config = load(source);
      for (
        const schema of [
          { db: { pin: t.string }, logFile: t.string },
          z.object({ db: z.object({ pin: z.string() }), logFile: z.string() }),
        ]
      ) {
        assertEquals(bindStrictly(config, schema), { db: { pin: M }, logFile: "/dev/stdout" });
      }
      assertEquals([config.get("db.pin"), Config.deserialize(config.serialize()).get("db.pin")], [
        M,
        M,
      ]);
      assertHides([
        config,
        config.explainAll(),
        config.redact(M),
        fails(() => config.get("db.pin", t.int), "ConversionError"),
      ], M);
    }
    for (
      const source of both({ DB_PIN_FILE: dir.file("pin"), SSL_CERT_FILE: "/none" }, {
        files: true,
      })
    ) {
      assertEquals(load(source).bind({ DB_PIN: t.string }), { DB_PIN: M });
      assertEquals(load(source).get("SSL_CERT_FILE"), "/none");
    }
    const named = envSource({
      ...options,
      names: { PIN: "db.pin" },
      env: { PIN_FILE: dir.file("pin") },
    });
    assertEquals(load(named).get("db.pin"), M);
  });

  it("start a relative path at the .env file, expand it, and decrypt what it holds", () => {
    const key = generateKey();
    using dir = tempDir({
      "keys/pin": encryptValue(M, key),
      ".env": "D=keys\nAPP_PIN_FILE=${D}/pin",
    });
    assertEquals(load(decryptSource(fileSource(dir.file(".env"), options), { key })).get("pin"), M);
  });

  it("refuse both forms of one key, and a file that cannot be read", () => {
    using dir = tempDir({ pin: M, binary: Uint8Array.of(0xff, 0, 0xc0) });
    const schema = { pin: t.string };
    for (const source of both({ APP_PIN: "1", APP_PIN_FILE: dir.file("pin") }, options)) {
      fails(
        () => load(source).bind(schema),
        "ValidationError",
        "APP_PIN and APP_PIN_FILE both set it",
      );
      assertEquals(load(source).bind({ ...schema, pinFile: t.string }).pin, "1");
    }
    for (
      const env of [{ APP_PIN: "", APP_PIN_FILE: dir.file("pin") }, {
        APP_PIN: M,
        APP_PIN_FILE: "",
      }]
    ) {
      for (const source of both(env, options)) {
        assertEquals(bindStrictly(load(source), schema).pin, M);
      }
    }
    for (
      const [path, cause] of [[M, "does not exist"], [dir.path, "no regular file"], [
        dir.file("binary"),
        "UTF-8",
      ]]
    ) {
      const config = load(envSource({ ...options, env: { APP_PIN_FILE: path } }));
      assertHides([
        config,
        fails(() => config.bind(schema), "ValidationError", cause, "APP_PIN_FILE"),
      ], M);
    }
  });
});

describe("renamed", () => {
  const renamed = { "db.server": "db.host", "oldCache": "cache" };
  const SCHEMAS = [
    { db: { host: t.string }, cache: { maxSize: t.int.default(0) } },
    z.strictObject({
      db: z.strictObject({ host: z.string() }),
      cache: z.object({ maxSize: z.number().default(0) }),
    }),
  ];

  it("lets the old key and its variable work, with a warning, and the higher layer win", () => {
    const [oldFile, newFile] = [yaml("db: { server: old }"), yaml("db: { host: new }")];
    for (const schema of SCHEMAS) {
      for (
        const [sources, host, origins] of [
          [[oldFile], "old", ["app.yaml"]],
          [[json('{"db.server": "old"}')], "old", ["app.json"]],
          [[oldFile, newFile], "new", ["app.yaml"]],
          [[newFile, oldFile], "old", ["app.yaml"]],
          [[newFile, app({ APP_DB_SERVER: "old" })], "old", ["APP_DB_SERVER"]],
          [[oldFile, app({ APP_DB_HOST: "new" })], "new", ["app.yaml"]],
          [[yaml("db: { server: old, host: new }")], "new", ["app.yaml"]],
          [[newFile], "new", []],
        ]
      ) {
        const { settings, warnings } = bound(load(...sources), schema, { renamed });
        assertEquals(settings.db, { host });
        assertEquals(
          warnings.map(({ kind, key, origin }) => [kind, key, origin.source]),
          origins.map((one) => ["RenamedKey", "db.server", one]),
        );
      }
      const moved = bound(load(newFile, app({ APP_OLD_CACHE_MAX_SIZE: "5" })), schema, { renamed });
      assertEquals([moved.settings.cache, moved.warnings.length], [{ maxSize: 5 }, 1]);
    }
  });

  it("keeps origins and secrets, and refuses a new key that the schema lacks", () => {
    const config = load(yaml(`\ncode: ${M}`));
    const options = { renamed: { code: "pin" }, onWarning() {} };
    assertHides([
      fails(() => config.bind({ pin: t.secret(t.int) }, options), "ValidationError", "app.yaml:2"),
      config,
    ], M);
    assertHides(
      fails(
        () => load(yaml(`token: ${M}`)).bind({ a: t.int }, { ...options, renamed: { token: "a" } }),
        "ValidationError",
      ),
      M,
    );
    for (const schema of SCHEMAS.slice(0, 1).concat(z.object({ a: z.string() }))) {
      assertThrows(() => config.bind(schema, options), TypeError, 'no key "pin"');
    }
  });
});

describe("document", () => {
  const text = "a: 1\nb: 1\n---\nb: 2\n---\nc: 3\nb: 3";

  it("lays several YAML documents over each other", () => {
    const config = load(yaml(text, { document: [0, 2] }));
    assertEquals(config.toObject(), { a: 1, b: 3, c: 3 });
    assertEquals([config.explain("b").origin.line, config.explain("b").overrides[0].origin.line], [
      7,
      2,
    ]);
    fails(() => load(yaml(text, { document: [0, 3] })), "ParseError", "no document 3");
    assertThrows(() => yaml(text, { document: [] }), TypeError, "document");
  });

  it("is an option of the command line, as the format is, which knows .dev.vars", () => {
    using dir = tempDir({ settings: text, ".dev.vars": "A=x" });
    const keelson = (...args) =>
      runScript(new URL("../../config/cli/mod.ts", import.meta.url), { args, cwd: dir.path });
    assertEquals(
      keelson("get", "b", "settings", "--format", "yaml", "--document", "0,1").stdout,
      "2\n",
    );
    assertEquals(keelson("get", "A", ".dev.vars").stdout, "x\n");
    assertEquals([
      keelson("check", "settings", "--format=ini").status,
      keelson("check", "settings", "--document=x").status,
    ], [2, 2]);
  });
});
