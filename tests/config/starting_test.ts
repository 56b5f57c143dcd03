import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { moduleUrl, onDeno, runScript, scriptArgv, tempDir } from "../support/runtime.ts";

const inProject = (path) => new URL(`../../${path}`, import.meta.url);
const program = new URL("./fixtures/starting.ts", import.meta.url);
const hasScript = process.platform === "linux" && spawnSync("script", ["--version"]).status === 0;
const start = (...args) => runScript(program, { args, permissions: [] });

describe("bindOrExit", () => {
  it("gives good settings", () => {
    const { status, stdout } = start("plain", "APP_PIN=1", "APP_PORT=80");
    assertEquals([status, stdout], [0, "80\n"]);
  });

  it("prints the problems alone and exits with 1, with no permission", () => {
    const { status, stdout, stderr } = start("plain", "APP_PIN=hunter2", "APP_PROT=1");
    assertEquals([status, stdout], [1, ""]);
    const [title, pin, stray, ...rest] = stderr.split("\n");
    assertEquals([title, rest], ["2 problems in the configuration", [""]]);
    assertMatch(pin, /^ {2}pin +<redacted> is not an integer \(int\) +APP_PIN$/);
    assertMatch(stray, /^ {2}prot +is not a known key/);
  });

  it("loses no row of a table that is larger than a pipe", () => {
    assertEquals(start("many").stderr.trimEnd().split("\n").length, 901);
  });

  it("throws where there is no process, and for a fault of the program", () => {
    assertEquals(start("browser").stdout, "caught ConfigError\n");
    assertEquals(start("wrong").stdout, "caught TypeError\n");
  });

  (hasScript ? it : it.skip)("fits a terminal, in colour unless NO_COLOR is set", () => {
    const argv = scriptArgv(program, { args: ["plain", "APP_LEVEL=loud"], permissions: [] });
    const command = `stty cols 60; ${argv.map((arg) => `'${arg}'`).join(" ")}`;
    const [coloured, plain] = ["", "1"].map((NO_COLOR) =>
      spawnSync("script", ["-qec", command, "/dev/null"], {
        env: { ...process.env, TERM: "xterm", NO_COLOR },
        encoding: "utf8",
      }).stdout
    );
    assertStringIncludes(coloured, "\x1b[36mlevel\x1b[0m");
    assert(
      plain.split(/\r?\n/).every((line) => line.length <= 60 && !line.includes("\x1b")),
      plain,
    );
    for (const word of ['"fatal"', "APP_LEVEL", "APP_PIN"]) assertStringIncludes(plain, word);
  });
});

const keelson = (dir, args, env) =>
  runScript(inProject("config/cli/mod.ts"), { args, env, cwd: dir.path });

function project(declarations, files = {}) {
  const from = JSON.stringify(String(moduleUrl(inProject("config/mod.ts"))));
  return tempDir({
    "package.json": '{ "type": "module" }',
    "app.js": `import { argsSource, envSource, fileSource, t } from ${from};\n${declarations}`,
    ...files,
  });
}

describe("the exports of a --schema module", () => {
  const deployment = () =>
    project(
      `export default { port: t.uint16, db: { host: t.string }, seed: t.secret(t.string), zone: t.string };
      export const sources = [
        fileSource("app.toml", { profile: "prod" }),
        { name: "store", load: async () => ({ zone: "\${eu}" }) },
        envSource({ prefix: "APP_", files: true, names: { SHOP_PORT: "port" } }),
      ];
      export const options = { renamed: { "db.server": "db.host" }, substitute: false };`,
      { "app.toml": "port = 1", "app.prod.toml": 'db.server = "prod"', seed: "hunter2" },
    );
  const env = { SHOP_PORT: "80", APP_SEED_FILE: "seed" };
  const schema = ["--schema", "app.js"];

  it("are what check, get and explain read, when no file is named", () => {
    using dir = deployment();
    const checked = keelson(dir, ["check", ...schema], env);
    assertEquals(checked.status, 0, checked.stderr);
    assertStringIncludes(checked.stderr, "db.server");
    assertEquals(keelson(dir, ["check", "--strict", ...schema], env).status, 1);
    assertEquals(keelson(dir, ["get", "db.host", ...schema], env).stdout, "prod\n");
    const { stdout } = keelson(dir, ["explain", ...schema], env);
    assertMatch(stdout, /^port +80 +SHOP_PORT$/m);
    assertMatch(stdout, /^db\.host +prod +app\.prod\.toml:1$/m);
    assertMatch(stdout, /^zone +\$\{eu\} +store$/m);
    assert(!stdout.includes("hunter2") && !stdout.includes("!"), stdout);
  });

  it("are left alone when a file is named, and lie below --env", () => {
    using dir = deployment();
    assertStringIncludes(keelson(dir, ["check", "app.toml", ...schema], env).stderr, "3 problems");
    const args = ["get", "port", "--env", "CI_", ...schema];
    assertEquals(keelson(dir, args, { ...env, CI_PORT: "9" }).stdout, "9\n");
  });

  it("do not see the flags of the command", () => {
    using dir = project(
      `import process from "node:process";
      export default { strict: t.bool.default(false) };
      export const sources = [process.argv.slice(2), globalThis.Deno?.args ?? []].map(argsSource);`,
    );
    const { stdout, stderr } = keelson(dir, ["check", "--strict", ...schema]);
    assertEquals(stdout + stderr, "OK: 0 keys\n");
  });

  it("list and count no other program's variables", () => {
    using dir = project(
      `export default { shopPort: t.int, zone: t.string.default("eu") };
      export const sources = envSource();`,
    );
    const rows = JSON.parse(keelson(dir, ["explain", "--json", ...schema], env).stdout);
    assertEquals(rows.map(({ key }) => key), ["shopPort", "zone"]);
    assertEquals(keelson(dir, ["check", ...schema], env).stdout, "OK: 1 key\n");
  });

  it("are bad usage if they are of no use", () => {
    const causes = {
      "export const options = { prefx: 'A_' };": "prefx",
      "export const sources = [], options = { prefix: 'A_' };": "options beside sources",
      "export const sources = [5];": "Cannot use the source",
      "export const sources = [], options = { strcit: true };": "strcit",
      'export const sources = [], options = { renamed: { a: "b" } };': 'no key "b"',
    };
    for (const [exports, cause] of Object.entries(causes)) {
      using dir = project(`export default {};\n${exports}`);
      const { status, stderr } = keelson(dir, ["check", ...schema]);
      assertEquals(status, 2, stderr);
      assertStringIncludes(stderr, cause);
    }
  });

  it("may have a union of another copy of Keelson, whose sources are refused", () => {
    using dir = tempDir({
      "package.json": '{ "type": "module" }',
      "a.yaml": "a: [0, 5, false, {days: 2}]",
      "app.js": `import { t } from "./copy/value/mod.${onDeno ? "ts" : "js"}";
        export default { a: t.list(t.union(t.int.min(1), t.oneOf(false), t.string, { days: t.int })) };
        export const sources = ["a.yaml"];`,
    });
    for (const name of ["value", "json", "internal", "npm/loaders"]) {
      cpSync(fileURLToPath(inProject(name)), dir.file(`copy/${name}`), { recursive: true });
    }
    if (!onDeno) symlinkSync(fileURLToPath(inProject("../node_modules")), dir.file("node_modules"));
    const { stdout, stderr } = keelson(dir, ["get", "a", "a.yaml", ...schema]);
    assertEquals(stdout + stderr, '["0",5,false,{"days":2}]\n');
    assertStringIncludes(keelson(dir, ["check", ...schema]).stderr, "another copy of Keelson");
  });
});

describe("keelson explain --schema", () => {
  it("marks each bad value, and lists the missing ones", () => {
    using dir = project(
      `export default {
        poolSize: t.uint8, ports: t.list(t.uint16), seed: t.secret(t.int), ok: t.bool, host: t.string,
      };`,
      { "a.yaml": "pool-size: 300\nseed: hunter2\nok: true" },
    );
    const args = ["explain", "a.yaml", "--env", "APP_", "--schema", "app.js"];
    const env = { APP_PORTS: "80,http" };
    const rows = JSON.parse(keelson(dir, [...args, "--json"], env).stdout);
    assertEquals(rows.map(({ value, origin, problem }) => [value, origin.source, problem]), [
      ["300", "a.yaml", "300 is above 255 (uint8)"],
      ["<redacted>", "a.yaml", "<redacted> is not an integer (int)"],
      ["true", "a.yaml", undefined],
      ["80,http", "APP_PORTS", 'ports[1]: "http" is not an integer (uint16)'],
      ["null", "missing", "is missing; set it, or APP_HOST"],
    ]);
    const { status, stdout } = keelson(dir, args, env);
    assertEquals(status, 0);
    assertMatch(stdout, / 300 +a\.yaml:1\n {2}! 300 is above 255/);
    assertMatch(stdout, /^host +null +missing\n {2}! is missing/m);
  });
});

describe("keelson --version", () => {
  it("prints the version of both manifests", () => {
    const { stdout } = runScript(inProject("config/cli/mod.ts"), { args: ["--version"] });
    for (const name of ["deno.json", "package.json"]) {
      // On Node, the tests run from a transpiled tree inside the project.
      const manifest = readFileSync(inProject(onDeno ? name : `../${name}`), "utf8");
      assertEquals(stdout, `${JSON.parse(manifest).version}\n`);
    }
  });
});
