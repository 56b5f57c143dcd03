// `keelson export` through real shells, and `keelson example`.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { scriptArgv } from "../support/runtime.ts";
import { CLI, project } from "./keys_support.ts";
import { moduleOf, variablesIn } from "./support.ts";

const VALUES = [
  "it's",
  "'; touch ran; '",
  "'\\''$(touch ran)",
  "$(touch ran) `touch ran` ${HOME} $HOME",
  "a[$(touch ran)]",
  '"; touch ran #',
  "one\ntouch ran\n\n",
  "ends in \\",
  "\\\n",
  "  * ~ ~/x:~ {a,b} !! & | > ran ",
  "\r\t\x01\x1b[2J\x7f\u009b",
  "é 😀 \u202e \u2028 \u{e0001}",
  "-n",
];
const EXPECTED = VALUES.map((value, index) => [`V${index}`, value]);
/** The values come from a document, so that no rule of `.env` files changes them. */
const HOSTILE = {
  "keelson.config.mjs": moduleOf(`export default { values: t.list(t.string) };
    export const sources = [
      k.objectSource({ values: ${JSON.stringify(VALUES)} }, { substitute: false }),
      ".env",
    ];`),
  ".env": VALUES.map((_, index) => `V${index}=\${values[${index}]}`).join("\n"),
};

function inShell(shell, dir) {
  const script = 'eval "$("$@" export)" && exec env -0';
  return spawnSync(shell, ["-c", script, shell, ...scriptArgv(CLI)], {
    cwd: dir.path,
    env: { ...process.env, NODE_ENV: "" },
    encoding: "utf8",
  });
}

describe("keelson export", () => {
  for (const shell of ["sh", "bash"]) {
    const itInShell = spawnSync(shell, ["-c", ":"]).status === 0 ? it : it.skip;

    itInShell(`gives ${shell} each value as text`, () => {
      using dir = project(HOSTILE);
      const { stdout, stderr } = inShell(shell, dir);
      const variables = variablesIn(stdout);
      assertEquals([EXPECTED.map(([name]) => [name, variables.get(name)]), stderr], [EXPECTED, ""]);
      assert(!existsSync(dir.file("ran")));
    });

    itInShell(`gives ${shell} nothing, if a name is not one that keeps its text`, () => {
      const names = ["a.b", "c-d", "1A", "é", "x[0]", "RANDOM", "OPTIND", "UID", "PS4"];
      const lines = names.map((name) => `${name}='a[$(touch ran)]'`);
      using dir = project({ ".env": ["GOOD=1", ...lines].join("\n") });
      const { stdout, stderr } = inShell(shell, dir);
      assertEquals(variablesIn(stdout).get("GOOD"), undefined);
      assertEquals(stderr.match(/(?<=^ {2})\S+/gm), names);
      assertMatch(stderr, /a\.b +is no name that a shell can set; .*--json.* \.env:2$/m);
      assert(!existsSync(dir.file("ran")));
    });
  }

  it("prints JSON, with any name", () => {
    using dir = project({ ...HOSTILE, ".env": `${HOSTILE[".env"]}\na.b=007\n__proto__=1` });
    const all = Object.entries(JSON.parse(dir.succeeds(["export", "--json"])));
    assertEquals(all, [...EXPECTED, ["a.b", "007"], ["__proto__", "1"]]);
  });

  it("lists a real variable only if it is a line or a setting", () => {
    using dir = project({
      "keelson.config.mjs": moduleOf("export default { B: t.int, C: t.int.default(3) };"),
      ".env": "A=file",
    });
    const printed = dir.succeeds(["export"], { env: { A: "real", B: "2", OTHER: "x" } });
    assertEquals(printed, "export A='real'\nexport B='2'\nexport C='3'\n");
  });
});

describe("keelson example", () => {
  const SCHEMA = `export default {
    port: t.port.default(80).describe("FAST=1 is no line"),
    db: { password: t.secret(t.string) },
    hosts: t.list(t.string),
  };`;
  const withModule = (code) => project({ "keelson.config.mjs": moduleOf(SCHEMA + code) });
  const namesIn = (text) => text.match(/\w+(?==(?:80)?$)/gm);

  it("names the variables as the options, the sources or --env do", () => {
    const cases = [
      ["", [], ""],
      ["", ["--env=CI"], "CI_"],
      ['export const options = { prefix: "APP" };', [], "APP_"],
      ['export const sources = [k.dotenvSource(), k.envSource({ prefix: "APP_" })];', [], "APP_"],
    ];
    for (const [code, args, prefix] of cases) {
      using dir = withModule(code);
      const text = dir.succeeds(["example", ...args]);
      assertEquals(namesIn(text), ["PORT", "DB_PASSWORD", "HOSTS"].map((name) => prefix + name));
      dir.write(".env.example", `\ufeff${text.replaceAll("\n", "\r\n")}`);
      assertEquals(dir.succeeds(["example", "--check", ".env.example", ...args]), "OK: 3 names\n");
    }
  });

  it("lists the names that a file lacks, and those that the schema no longer has", () => {
    using dir = withModule('export const options = { prefix: "APP_", files: true };');
    const lines = "APP_DB__PASSWORD_FILE=\nAPP_HOSTS_0=a\nAPP_PORT_OLD=1\n# APP_GONE=2\nPGUSER=x";
    dir.write("sample", lines);
    const { status, stdout, stderr } = dir.keelson(["example", "--check=sample"]);
    assertEquals([status, stdout, stderr.split("\n")], [1, "", [
      "sample lacks APP_PORT",
      "sample has APP_PORT_OLD, which the schema does not",
      "sample has APP_GONE, which the schema does not",
      "",
    ]]);
    assertStringIncludes(dir.keelson(["example", "--check=none"]).stderr, "keelson example prints");
  });

  it("needs a schema", () => {
    using dir = project({});
    const { status, stderr } = dir.keelson(["example"]);
    assertEquals(status, 2);
    assertStringIncludes(stderr, "keelson.config.ts");
  });
});
