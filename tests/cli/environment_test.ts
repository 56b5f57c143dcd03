// What `keelson run` checks, and which variables its program gets.
import process from "node:process";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { encryptValue, generateKey } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import { itOnLinux } from "../command/support.ts";
import { assertGets, keelsonRun, moduleOf, variablesIn } from "./support.ts";

const STARTED = ["--", "echo", "started"];
const KEELSON_KEY = generateKey();
const sealed = (text) => encryptValue(text, KEELSON_KEY);

/** Asserts that nothing starts, and gives what was said. */
function refusal(files, args, options, code = 1) {
  const { status, stdout, stderr } = keelsonRun(files, [...args, ...STARTED], options);
  assertEquals([status, stdout], [code, ""], stderr);
  assert(!/^\s+at /m.test(stderr), stderr);
  return stderr;
}

describe("the environment of keelson run", () => {
  it("has each variable exactly, expanded, and from the last file that sets it", () => {
    const files = {
      ".env": [
        "HOST=dev",
        "URL=pg://${HOST}:${DB_PORT:-5432}/x",
        "ZIP=0042",
        "BLANK=",
        "LITERAL='${HOST} $(id) *'",
        'LINES="a\\nb é 😀"',
        "FLAGS=-a",
        "lower.dotted-name=1",
        "__proto__=own",
      ].join("\n"),
      ".env.local": "HOST=local\nFLAGS=${FLAGS} -b",
    };
    assertGets(files, [".env", ".env.local"], {
      HOST: "local",
      URL: "pg://local:5432/x",
      ZIP: "0042",
      BLANK: "",
      LITERAL: "${HOST} $(id) *",
      LINES: "a\nb é 😀",
      FLAGS: "-a -b",
      "lower.dotted-name": "1",
      ["__proto__"]: "own",
    });
  });

  it("keeps a real variable as it is, and lets references see it, with any prefix", () => {
    const files = { ".env": "HOST=dev\nURL=//${HOST}\nEMPTY=file\nRAW=${UNSET}\nAPP_A=${HOST}" };
    const env = { HOST: "prod", EMPTY: "", RAW: "${HOST}" };
    for (const args of [[".env"], [".env", "--env", "APP_"]]) {
      assertGets(files, args, { ...env, URL: "//prod", APP_A: "prod" }, { env });
    }
  });

  it("makes up no name, and hands on another format's value by a reference", () => {
    const files = {
      "app.toml": 'PLAIN = 1\n[db]\nurl = "pg://${db.host}"\nhost = "h"',
      "mounted/token": "t0ken\n",
      "none.env": "",
      ".env": "DATABASE_URL=${db.url}\nAPI_TOKEN=${token}",
      "settings.mjs": moduleOf("export default { port: t.uint16.default(80) };"),
    };
    const namesWith = (...args) =>
      variablesIn(keelsonRun(files, [...args, "--", "env", "-0"]).stdout);
    const before = namesWith("none.env");
    const after = namesWith("app.toml", "mounted", ".env", "--schema", "settings.mjs");
    assertEquals([...after].filter(([name]) => !before.has(name)).sort(), [
      ["API_TOKEN", "t0ken"],
      ["DATABASE_URL", "pg://h"],
    ]);
    const added = [...before.keys()].filter((name) => !(name in process.env));
    assertEquals(added.filter((name) => name.startsWith("KEELSON_")), []);
  });

  itOnDeno("has nothing that the npm package's command turns on for itself", () => {
    using dir = tempDir();
    const command = new URL("../../npm/entries/keelson.ts", import.meta.url);
    const env = { NODE_COMPILE_CACHE: undefined, TMPDIR: dir.path };
    const { stdout } = runScript(command, { args: ["run", "--", "env", "-0"], cwd: dir.path, env });
    const variables = variablesIn(stdout);
    assertEquals([variables.get("TMPDIR"), variables.has("NODE_COMPILE_CACHE")], [dir.path, false]);
  });

  it("is not stopped by other programs' odd variables", () => {
    const env = { "a": "1", "a.b": "2", "list[3]": "x", "f%%": "() { ${x", "A_FILE": "/none" };
    assertGets({ ".env": "OWN=1" }, [".env"], { ...env, OWN: "1" }, { env });
  });

  it("opens ciphertext, in a file and in the environment", () => {
    const files = { ".env": `PIN=${sealed("a${b} c")}\nURL=x:\${PIN}:\${REAL}` };
    const env = { KEELSON_KEY, REAL: sealed("real") };
    for (const args of [[".env"], [".env", "--env=APP_"]]) {
      assertGets(files, args, { PIN: "a${b} c", REAL: "real", URL: "x:a${b} c:real" }, { env });
    }
    assertStringIncludes(refusal(files, [".env"], { env: { KEELSON_KEY: generateKey() } }), "PIN");
  });

  it("uses a module's sources, and ends though one has left a timer", () => {
    const files = {
      ".env": "APP_PORT=1\nAPP_GONE=\nDATABASE_URL=pg://u:${db.password}@h:${APP_PORT}",
      "settings.mjs": moduleOf(`
        export default { port: t.uint16, db: { password: t.secret(t.string) } };
        const load = async () => (setInterval(() => {}, 1000), { db: { password: "hunter2" } });
        export const sources = [
          k.fileSource(".env", { prefix: "APP_", skipBlank: true }),
          { name: "vault", load },
          k.objectSource({ port: 2 }),
        ];`),
    };
    assertGets(files, ["--schema", "settings.mjs"], {
      APP_PORT: "2",
      APP_GONE: undefined,
      DATABASE_URL: "pg://u:hunter2@h:2",
      DB_PASSWORD: undefined,
    });
  });

  it("leaves a _FILE variable a path", () => {
    const files = {
      "pw": "hunter2\n",
      ".env": "DB_PASSWORD_FILE=${DIR}/pw\nDIR=.\nURL=u:${DB_PASSWORD}@h",
      "settings.mjs": moduleOf(`
        export default { dbPassword: t.secret(t.string) };
        export const sources = k.fileSource(".env", { files: true });`),
    };
    assertGets(files, ["--schema", "settings.mjs"], {
      DB_PASSWORD_FILE: "./pw",
      DB_PASSWORD: undefined,
      URL: "u:hunter2@h",
    });
  });

  it("expands nothing for a module with substitute: false", () => {
    const files = {
      ".env": "A=${B}",
      "settings.mjs": moduleOf(`
        export default {};
        export const sources = ".env", options = { substitute: false };`),
    };
    assertGets(files, ["--schema", "settings.mjs"], { A: "${B}" });
  });
});

describe("the check of keelson run", () => {
  const schema = { "s.mjs": moduleOf("export default { port: t.uint16, pin: t.secret(t.int) };") };

  it("prints the table and starts nothing", () => {
    const files = { ...schema, ".env": "PORT=80\nPIN=hunter2" };
    const stderr = refusal(files, [".env", "--schema=s.mjs"], { env: { PORT: "http" } });
    assertEquals(stderr.split("\n"), [
      "ConfigError: 2 problems in the configuration",
      '  port  "http" is not an integer (uint16)   PORT',
      "  pin   <redacted> is not an integer (int)  .env:2",
      "",
    ]);
    assertStringIncludes(refusal({}, [".env"]), "does not exist");
  });

  it("checks the environment alone, for a schema with no sources", () => {
    assertGets(schema, ["--schema=s.mjs"], { PORT: "80" }, { env: { PORT: "80", PIN: "1" } });
    assertMatch(refusal(schema, ["--schema=s.mjs"], { env: { PORT: "80" } }), /pin +is missing/);
  });

  it("finds a bad reference in a variable that the schema does not have", () => {
    const files = { ...schema, ".env": "PORT=80\nPIN=1\nURL=${NOWHERE}\nPASSWORD=a${hunter2}" };
    const stderr = refusal(files, [".env", "--schema=s.mjs"]);
    assertMatch(stderr, /^ {2}URL +\$\{NOWHERE\} is not set +\.env:3$/m);
    assertMatch(stderr, /^ {2}PASSWORD .* \.env:4$/m);
    assert(!stderr.includes("hunter2"), stderr);
  });

  it("refuses ciphertext that it cannot open", () => {
    const files = { ...schema, ".env": `PORT=80\nPIN=1\nTOKEN=${sealed("x")}` };
    for (const args of [[".env"], [".env", "--schema=s.mjs"]]) {
      assertMatch(refusal(files, args), /TOKEN.* there is no key; set KEELSON_KEY.*\.env:3/);
    }
  });

  it("refuses a value that no environment can hold, and does not show it", () => {
    const files = {
      "a.json": '{ "nul": "hunter2\\u0000", "half": "hunter2\\ud800" }',
      ".env": "A=${nul}\nB=${half}",
    };
    const stderr = refusal(files, ["a.json", ".env"]);
    assertMatch(stderr, /A +holds a NUL character, so it cannot be put in an environment +\.env:1/);
    assertMatch(stderr, /B +holds half of a surrogate pair.* \.env:2/);
    assert(!stderr.includes("hunter2"), stderr);
    assertStringIncludes(refusal({ ".env": "A\0B=1" }, [".env"]), ".env:1");
  });

  itOnLinux("takes the longest variable that Linux does, and names a longer one", () => {
    const BIG = "x".repeat(128 * 1024 - 5);
    assertGets({ ".env": `BIG=${BIG}` }, [".env"], { BIG });
    assertMatch(refusal({ ".env": `BIG=${BIG}x` }, [".env"]), /BIG +is longer than 128 KiB/);
  });
});

describe("keelson run under narrow permissions", () => {
  const files = { ".env": "HOST=dev\nURL=//${HOST}" };
  const granting = (...flags) => ({
    env: { HOST: "prod" },
    permissions: ["--allow-read=.env", ...flags],
  });

  itOnDeno("needs only the file, its names and the program", () => {
    const options = granting("--allow-env=HOST,URL", "--allow-run=env");
    assertGets(files, [".env"], { HOST: "prod", URL: "//prod" }, options);
    assertGets(files, [".env", "--redact"], { URL: "//prod" }, options);
  });

  itOnDeno("does not override a variable that it may not look at", () => {
    const stderr = refusal(files, [".env"], granting("--allow-env=URL", "--allow-run"), 2);
    assertStringIncludes(stderr, "run needs --allow-env=HOST,");
  });

  itOnDeno("names --allow-run", () => {
    assertStringIncludes(refusal(files, [".env"], granting("-E"), 126), "--allow-run");
  });
});
