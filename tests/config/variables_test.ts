import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { argsSource, directorySource, envSource, t } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import { app, assertHides, dotenv, environment, fails, load, yaml } from "./support.ts";

describe("envSource() with a prefix", () => {
  it("reaches whichever spelling a layer, the schema or the read names", () => {
    const env = app({ APP_DB_POOL_SIZE: "8", OTHER: "x" });
    for (const name of ["pool_size", "poolSize", "pool-size"]) {
      assertEquals(load(yaml(`db: { ${name}: 1 }`), env).toObject(), { db: { [name]: "8" } });
      assertEquals(load(env).bind({ db: { [name]: t.int } }, { unknownKeys: "error" }), {
        db: { [name]: 8 },
      });
      assertEquals(load(env).get(`db.${name}`, t.int), 8);
      assertEquals(load(env).view("db").get(name), "8");
    }
    assertEquals(load(env, yaml("db: { poolSize: 1 }")).toObject(), { db: { poolSize: 1 } });
  });

  it("leaves keys() as it was after a read", () => {
    const config = load(app({ APP_DB_POOL_SIZE: "8" }));
    config.get("db.poolSize");
    config.bind({ db: { pool_size: t.int } });
    assertEquals(config.keys(), ["db.pool.size"]);
  });

  it("puts a new key in the section that its first words name", () => {
    const config = load(
      yaml("myService: { a: 1 }"),
      app({ APP_MY_SERVICE_PORT: "2", APP_X__MAX_AGE: "3" }),
    );
    assertEquals(config.keys(), ["myService.a", "myService.port", "x.max_age"]);
  });

  it("refuses a name that fits two keys, unless __ tells them apart", () => {
    const file = yaml("a: { b_c: 1 }\na_b: { c: 2 }");
    fails(
      () => load(file, app({ APP_A_B_C: "3" })),
      "MergeError",
      "APP_A_B_C",
      '"a.b_c"',
      '"a_b.c"',
    );
    assertEquals(load(file, app({ APP_A__B_C: "3" })).toObject(), {
      a: { b_c: "3" },
      a_b: { c: 2 },
    });
    const schema = { a: { b_c: t.int }, a_b: { c: t.int } };
    const error = fails(() => load(app({ APP_A_B_C: "3" })).bind(schema), "ValidationError");
    assertEquals(error.issues.map((issue) => issue.kind), ["MergeError", "MergeError"]);
  });

  it("refuses two names that give one key different values", () => {
    fails(
      () => load(yaml("maxBody: 1"), app({ APP_MAXBODY: "2", APP_MAX_BODY: "3" })),
      "MergeError",
      "APP_MAXBODY",
    );
  });

  it("builds lists and records", () => {
    const settings = load(
      yaml("dbs: { myMain: { url: a } }"),
      app({
        APP_NODES_0_MAX_AGE: "1",
        APP_NODES_1_MAX_AGE: "2",
        APP_LIMITS_FREE_TIER: "3",
        APP_LIMITS_404: "4",
        APP_DBS_MY_MAIN_POOL_SIZE: "5",
        APP_JSON: '[{"a": 1}]',
        APP_OBJECT: '{"a": 1}',
        APP_IPS: "[::1],[::2]",
      }),
    ).bind(
      {
        nodes: t.list({ maxAge: t.int }),
        limits: t.record(t.int),
        dbs: t.record({ url: t.string, poolSize: t.int }),
        json: t.list({ a: t.int }),
        object: { a: t.int },
        ips: t.list(t.string),
      },
      { unknownKeys: "error" },
    );
    assertEquals(settings, {
      nodes: [{ maxAge: 1 }, { maxAge: 2 }],
      limits: { free_tier: 3, 404: 4 },
      dbs: { myMain: { url: "a", poolSize: 5 } },
      json: [{ a: 1 }],
      object: { a: 1 },
      ips: ["[::1]", "[::2]"],
    });
    fails(
      () => load(app({ APP_A: '["x", "y"' })).get("a", t.list(t.string)),
      "ConversionError",
      "JSON",
    );
  });

  it("refuses an index that leaves a gap", () => {
    fails(() => load(yaml("a: [1]"), app({ APP_A_2: "x" })), "IndexOutOfBounds", "APP_A_2");
    fails(
      () => load(app({ APP_A_2: "x" })).get("a", t.list(t.string)),
      "IndexOutOfBounds",
      "APP_A_2",
    );
  });

  it("gives a string its text as it is, and lets a blank fall through for any other type", () => {
    const config = load(
      yaml("port: 1\nname: n"),
      dotenv("APP_PORT=", { prefix: "APP_" }),
      app({ APP_PORT: " ", APP_TEXT: " a,b ", APP_AGE: "" }),
    );
    assertEquals(
      config.bind({ port: t.int, name: t.string, text: t.string, age: t.int.default(7) }),
      { port: 1, name: "n", text: " a,b ", age: 7 },
    );
    assertEquals(config.get("text", t.list(t.string)), ["a", "b"]);
  });

  it("reads the process's environment when it loads, and takes APP for APP_", () => {
    using _ = environment({ KEELSONTEST_A: "1", KEELSONTESTER: "2" });
    const config = load(envSource({ prefix: "KEELSONTEST" }));
    using _later = environment({ KEELSONTEST_B: "1" });
    assertEquals(config.toObject(), { a: "1" });
  });
});

describe("envSource() with no prefix", () => {
  it("makes each name a key, which bind() finds in any case and never calls unknown", () => {
    const config = load(
      yaml("databaseUrl: a"),
      envSource({ env: { DATABASE_URL: "b", USER: "root", HOME: "/" } }),
    );
    assertEquals(config.get("DATABASE_URL"), "b");
    const schema = { databaseUrl: t.string, user: { name: t.string.default("n") } };
    assertEquals(config.bind(schema, { unknownKeys: "error" }), {
      databaseUrl: "b",
      user: { name: "n" },
    });
  });
});

describe("envSource() under a narrow permission", () => {
  const script = new URL("./fixtures/scoped_env.ts", import.meta.url);
  const env = {
    APP_HTTP_MAXBODY: "2",
    APP_DB__POOL_SIZE: "8",
    APP_NODES_0_PORT: "3",
    APP_NODES_1_PORT: "4",
    APP_READ_ONLY: "r",
    DATABASE_URL: "u",
  };
  const run = (permissions, ...args) => runScript(script, { env, permissions, args });

  itOnDeno("asks for each name that a read or the schema could match", () => {
    const { stdout, stderr } = run(["--allow-env=APP_*"], "APP_");
    assertEquals(stderr, "");
    const keys = ["http.maxBody"];
    assertEquals(JSON.parse(stdout), {
      keys: [keys, keys],
      read: "r",
      settings: { http: { maxBody: 2 }, db: { poolSize: 8 }, nodes: [{ port: 3 }, { port: 4 }] },
    });
  });

  itOnDeno("works with single names", () => {
    assertEquals(run(["--allow-env=DATABASE_URL,PORT"]).stdout, "u\n");
  });

  itOnDeno("says which flag to pass if nothing is granted", () => {
    assertStringIncludes(run([], "APP_").stderr, "--allow-env='APP_*'");
    assertStringIncludes(run([]).stderr, "run with --allow-env");
  });
});

describe("argsSource()", () => {
  it("reads every form of a long flag, and leaves the rest alone", () => {
    const args = [
      "serve",
      "-v",
      "--db.port=1",
      "--db-pool-size",
      "2",
      "--offset",
      "-3",
      "--no-cache",
      "x",
      "--text=a=b c",
      "--debug",
      "--",
      "--late",
    ];
    const schema = {
      db: { port: t.int, poolSize: t.int },
      offset: t.int,
      cache: t.bool,
      text: t.string,
      debug: t.bool,
    };
    const config = load(argsSource(args));
    assertEquals(config.bind(schema, { unknownKeys: "error" }), {
      db: { port: 1, poolSize: 2 },
      offset: -3,
      cache: false,
      text: "a=b c",
      debug: true,
    });
    assertEquals(config.explain("db.port").origin, { source: "--db.port" });
  });

  it("makes a list of a repeated flag, whose last value serves a read of one", () => {
    const config = load(
      yaml("tag: [z]"),
      argsSource(["--tag", "a", "--tag", "b", "--on", "--no-on"]),
    );
    assertEquals(
      [config.get("tag", t.list(t.string)), config.get("tag"), config.get("on", t.bool)],
      [["a", "b"], "b", false],
    );
  });

  it("hides the value of a sensitive flag", () => {
    assertHides(
      fails(
        () => load(argsSource(["--db-password", "hunter2"])).get("db.password", t.int),
        "ConversionError",
      ),
      "hunter2",
    );
  });
});

describe("directorySource()", () => {
  it("reads one file per key, less one final newline, and expands nothing", () => {
    using dir = tempDir({
      "db_pin": "12\n",
      "log.level": "a\n\n",
      "tls/cert": "${x}\r\n",
      "..data/x": "",
      "store.jks": new Uint8Array([0xfe, 0xed]),
    });
    const config = load(directorySource(dir.path));
    assertEquals(config.keys(), ["db_pin", "log.level", "store.jks", "tls.cert"]);
    assertEquals(
      [config.get("db_pin"), config.get("log.level"), config.get("tls.cert")],
      ["12", "a\n", "${x}"],
    );
    assertEquals(config.bind({ db: { pin: t.int } }, { unknownKeys: "ignore" }), {
      db: { pin: 12 },
    });
    assertEquals(config.explain("db_pin").origin, { source: dir.file("db_pin") });
    fails(() => config.get("store.jks"), "ParseError", "not UTF-8");
  });

  it("makes its values secret unless told otherwise", () => {
    using dir = tempDir({ name: "hunter2" });
    assertHides(load(directorySource(dir.path)), "hunter2");
    assertEquals(
      load(directorySource(dir.path, { secret: false })).explain("name").value,
      "hunter2",
    );
  });

  it("says what is wrong with its path", () => {
    using dir = tempDir({ file: "" });
    fails(() => load(directorySource(dir.file("absent"))), "IoError", "does not exist");
    fails(() => load(directorySource(dir.file("file"))), "IoError", "fileSource");
    assertEquals(load(directorySource(dir.file("absent"), { optional: true })).keys(), []);
  });
});
