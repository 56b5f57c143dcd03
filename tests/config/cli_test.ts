import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { moduleUrl, runScript, scriptArgv, tempDir } from "../support/runtime.ts";

const cli = new URL("../../config/cli/mod.ts", import.meta.url);
const projects = fileURLToPath(new URL("./fixtures/projects/", import.meta.url));
const schema = [
  "--schema",
  fileURLToPath(moduleUrl(new URL("./fixtures/cli_schema.ts", import.meta.url))),
];
const hasScript = process.platform === "linux" && spawnSync("script", ["--version"]).status === 0;
const keelson = (args, options) => runScript(cli, { args, cwd: projects, ...options });

function succeeds(args, options) {
  const { status, stdout, stderr } = keelson(args, options);
  assertEquals([status, stderr], [0, ""]);
  return stdout;
}

describe("keelson explain", () => {
  it("gives each key of a real file one line in a pipe, with no secret and no colour", () => {
    const rows = {
      "compose.yaml": /^services\.db\.image +postgres:16\.4 +19$/m,
      "Cargo.toml": /^package\.version +0\.10\.0 +3$/m,
      "application.properties": /^server\.port +8080 +2$/m,
    };
    for (const [file, row] of Object.entries(rows)) {
      const output = succeeds(["explain", file], { env: { NO_COLOR: "" } });
      assertMatch(output, row);
      const keys = JSON.parse(succeeds(["explain", file, "--json"])).map(({ key }) => key);
      assertEquals(
        output.split("\n").slice(2).flatMap((line) => line.match(/^\S+|^ +[^ !]/) ?? []),
        keys,
      );
      assert(!output.includes("hunter2") && !output.includes("\x1b"), output);
    }
  });

  (hasScript ? it : it.skip)("fits real files in the 80 columns of a terminal", () => {
    const argv = scriptArgv(cli, { args: ["explain", "compose.yaml"] }).map((arg) => `'${arg}'`);
    const { stdout } = spawnSync(
      "script",
      ["-qec", `stty cols 80; ${argv.join(" ")}`, "/dev/null"],
      {
        cwd: projects,
        env: { ...process.env, NO_COLOR: "1" },
        encoding: "utf8",
      },
    );
    assertStringIncludes(stdout, "postgres:16.4");
    assert(stdout.split(/\r?\n/).every((line) => line.length <= 80), stdout);
  });

  it("shows layers, variables, a schema's defaults and its secrets", () => {
    using dir = tempDir({ "a.toml": "[db]\npin = 1234", ".env": "APP_DB_HOSTS=http://a" });
    const args = ["explain", "a.toml", ".env", "--env", "APP_", ...schema];
    assertEquals(succeeds(args, { cwd: dir.path }).split("\n"), [
      "KEY          VALUE       ORIGIN",
      "db.pin       <redacted>  a.toml:2",
      "db.hosts     http://a    .env:1",
      "db.poolSize  4           default",
      "",
    ]);
    const rows = JSON.parse(
      succeeds([...args, "--json"], { cwd: dir.path, env: { APP_DB_POOL_SIZE: "9" } }),
    );
    assertEquals(rows.at(-1), {
      key: "db.poolSize",
      value: "9",
      origin: { source: "APP_DB_POOL_SIZE" },
      overrides: [],
    });
  });

  it("lets no control character through", () => {
    using dir = tempDir({
      "a\x1b.json":
        '{"k\\u001b[2J": "v\\u009b\\u0007\\r\\u202e", "r": "${\\u001b}", "db": {"pin": "1", "poolSize": "\\u009b"}}',
    });
    for (const args of [["explain"], ["explain", "--json"], ["check"], ["check", ...schema]]) {
      const { stdout, stderr } = keelson([...args, "a\x1b.json"], { cwd: dir.path });
      assertStringIncludes(stdout + stderr, "\\u001b");
      assert(!/[\p{Cc}\u202e]/u.test((stdout + stderr).replaceAll("\n", "")), stdout + stderr);
    }
  });
});

describe("keelson get", () => {
  it("prints a value as it is, and a list or a section as JSON", () => {
    assertEquals(
      succeeds(["get", "spring.datasource.password", "application.properties"]),
      "hunter2\n",
    );
    assertEquals(
      succeeds(["get", "dependencies.serde", "Cargo.toml"]),
      '{"version":"1.0","features":["derive"]}\n',
    );
    assertEquals(succeeds(["get", "dependencies.serde.features", "Cargo.toml"]), '["derive"]\n');
  });

  it("prints what a schema makes of it", () => {
    const env = { APP_DB_PIN: "0x10" };
    assertEquals(
      succeeds(["get", "db", "--env=APP_", ...schema], { env }),
      '{"poolSize":4,"pin":16}\n',
    );
    assertEquals(succeeds(["get", "db.pool_size", "--env=APP_", ...schema], { env }), "4\n");
  });
});

describe("keelson check, schema, keygen and encrypt", () => {
  it("check passes good files, and lists every problem of bad ones", () => {
    using dir = tempDir({ "a.yaml": "db:\n  pin: hunter2\n  pool-size: 300" });
    assertEquals(succeeds(["check", "a.yaml"], { cwd: dir.path }), "OK: 2 keys\n");
    const { status, stderr } = keelson(["check", "a.yaml", ...schema], { cwd: dir.path });
    assertEquals(
      [status, stderr.split("\n")],
      [1, [
        "ConfigError: 2 problems in the configuration",
        "  db.poolSize  300 is above 255 (uint8)            a.yaml:3",
        "  db.pin       <redacted> is not an integer (int)  a.yaml:2",
        "",
      ]],
    );
  });

  it("schema prints a JSON Schema", () => {
    assertEquals(JSON.parse(succeeds(["schema", schema[1]])).properties.db.required, ["pin"]);
  });

  it("keygen and encrypt make a value that get opens and explain hides", () => {
    const env = { KEELSON_KEY: succeeds(["keygen"]).trim() };
    using dir = tempDir({ "a.yaml": `pin: ${succeeds(["encrypt"], { env, input: "4821\n" })}` });
    assertEquals(succeeds(["get", "pin", "a.yaml"], { env, cwd: dir.path }), "4821\n");
    assertStringIncludes(succeeds(["explain", "a.yaml"], { env, cwd: dir.path }), "<redacted>");
  });
});

describe("keelson", () => {
  it("has --help", () => {
    assertStringIncludes(succeeds(["get", "--help"]), "keelson explain [FILE...]");
  });

  it("exits 1 for bad settings and 2 for bad usage, with no stack trace", () => {
    const runs = [
      [1, "does not exist", "check", "absent.toml"],
      [1, "SHOP_DB_USER", "check", "compose.yaml"],
      [1, "is missing", "get", "absent", "Cargo.toml"],
      [2, "must be one of"],
      [2, "takes KEY [FILE", "get"],
      [2, "no option --jsno", "explain", "Cargo.toml", "--jsno"],
      [2, "no option -e", "run", "-e", ".env", "--", "true"],
      [2, "needs a value", "explain", "Cargo.toml", "--env"],
      [2, "cannot use the schema", "schema", "absent.js"],
      [2, "KEELSON_KEY", "encrypt"],
    ];
    for (const [code, cause, ...args] of runs) {
      const { status, stdout, stderr } = keelson(args);
      assertEquals([status, stdout], [code, ""], stderr);
      assertStringIncludes(stderr, cause);
      assert(!/^\s+at /m.test(stderr), stderr);
    }
  });
});
