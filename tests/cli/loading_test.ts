// What the commands load when no FILE is named, and how the flags change that.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import process from "node:process";
import { itOnDeno, onDeno } from "../support/runtime.ts";
import { project } from "./keys_support.ts";
import { assertGets, moduleOf } from "./support.ts";

const FILES = {
  ".env": "A=base\nB=base\nC=base\nD=base",
  ".env.test": "B=test",
  ".env.prod": "B=prod\nC=prod\nD=prod",
  ".env.local": "C=local\nD=local",
  ".env.prod.local": "D=prod-local",
  "sub/.env": "A=sub",
};
const exported = (dir, args = [], env) =>
  JSON.parse(dir.succeeds(["export", "--json", ...args], { env }));

function refuses(dir, args, code, cause, options) {
  const { status, stdout, stderr } = dir.keelson(args, options);
  assertEquals([status, stdout], [code, ""], stderr);
  assertStringIncludes(stderr, cause);
  return stderr;
}

describe("a command with no FILE", () => {
  it("reads the files of the profile, which NODE_ENV names unless --profile does", () => {
    using dir = project(FILES);
    const prod = { A: "base", B: "prod", C: "local", D: "prod-local" };
    assertEquals(exported(dir), { A: "base", B: "base", C: "local", D: "local" });
    assertEquals(exported(dir, [], { NODE_ENV: "prod" }), prod);
    assertEquals(exported(dir, ["--profile", "prod"], { NODE_ENV: "test" }), prod);
    assertEquals(exported(dir, ["--profile=test"]), { A: "base", B: "test", C: "base", D: "base" });
    assertEquals(exported(dir, ["--directory", "sub"]), { A: "sub" });
    assertEquals(dir.succeeds(["get", "B", "--profile=prod"]), "prod\n");
    assertEquals(dir.succeeds(["check"]), "OK: 4 keys\n");
    assertMatch(dir.succeeds(["explain"]), /^C +local +\.env\.local:1$/m);
  });

  it("starts a program where there is no file at all, or .env is a folder", () => {
    assertGets({}, [], { A: "real" }, { env: { A: "real" } });
    assertGets({ ".env/bin/python": "", ".env.local": "A=1" }, [], { A: "1" });
  });

  it("lets the files win with --override, also where they are named", () => {
    const files = { ".env": "A=file\nURL=//${A}\nFLAGS=${FLAGS} -b" };
    const options = { env: { A: "real", FLAGS: "-a", B: "real" } };
    assertGets(files, [], { A: "real", URL: "//real", FLAGS: "-a" }, options);
    const expected = { A: "file", URL: "//file", FLAGS: "-a -b", B: "real" };
    const schema = { "keelson.config.mjs": moduleOf("export default { FLAGS: t.string };") };
    assertGets({ ...files, ...schema }, ["--override"], expected, options);
    assertGets(files, ["--override", ".env"], expected, options);
    using dir = project(files);
    assertEquals(dir.succeeds(["get", "A", "--override"], options), "file\n");
  });

  it("takes the schema and the options of keelson.config, unless a FILE is named", () => {
    const code = moduleOf(`export default { port: t.port };
      export const options = { prefix: "APP_", directory: "conf", populate: true };`);
    for (const extension of ["js", "mjs", ...onDeno ? ["ts"] : []]) {
      using dir = project({
        "package.json": '{ "type": "module" }',
        [`keelson.config.${extension}`]: code,
        "conf/.env": "APP_PORT=0x50",
        "other.env": "A=1",
      });
      assertEquals(dir.succeeds(["get", "port"]), "80\n");
      refuses(dir, ["run", "--", "echo"], 1, "is not an integer", { env: { APP_PORT: "x" } });
      assertEquals(JSON.parse(dir.succeeds(["schema"])).required, ["port"]);
      assertEquals(dir.succeeds(["check", "other.env"]), "OK: 1 key\n");
    }
  });

  it("reads the same for set, encrypt and scan", () => {
    using dir = project({
      "keelson.config.mjs": moduleOf(`export default { SEED: t.secret(t.string) };
        export const options = { directory: "conf" };`),
      "conf/.env.prod": "SEED=k7Qp2mXw9ZrT4vLs\nNAME=shop\n",
      "out.js": 'const seed = "k7Qp2mXw9ZrT4vLs";',
    });
    dir.succeeds(["encrypt", "conf/.env.prod"]);
    dir.succeeds(["set", "PIN", "--profile=prod"], { input: "1" });
    dir.succeeds(["set", "PIN"], { input: "2", env: { NODE_ENV: "prod" } });
    assertEquals(dir.outline("conf/.env.prod"), "SEED=*\nNAME=shop\nPIN=*\n");
    assertEquals(dir.outline("conf/.env"), "PIN=*\n");
    assertEquals(dir.keelson(["scan", "out.js"]).status, 0);
    const { status, stderr } = dir.keelson(["scan", "--profile=prod", "out.js"]);
    assertEquals([status, stderr], [1, "out.js:1: SEED\n"]);
  });

  it("refuses a flag that would have no effect, and a doubt about the module", () => {
    using dir = project({ ...FILES, "s.mjs": "export default {}; export const sources = [];" });
    refuses(dir, ["check", ".env", "--profile=prod"], 2, "--profile does not go with a FILE");
    refuses(dir, ["set", "A", ".env", "--directory=sub"], 2, "--directory does not go with a FILE");
    refuses(dir, ["check", "--schema=s.mjs", "--override"], 2, "the sources of s.mjs");
    refuses(dir, ["check", "--override=false"], 2, "takes no value");
    refuses(dir, ["check", "--directory=sbu"], 2, "sbu does not exist");
    refuses(dir, ["check", "--profile=a/b"], 2, "slash");
    for (const name of ["js", "mjs"]) dir.write(`keelson.config.${name}`, "");
    refuses(dir, ["check"], 2, "both keelson.config.js and keelson.config.mjs exist");
  });

  itOnDeno("does not skip a module that Deno hides", () => {
    using dir = project({ ".env": "A=1" });
    const permissions = ["-E", "--allow-read=.env,.env.local"];
    refuses(dir, ["check"], 1, "--allow-read=keelson.config.ts,", { permissions });
  });
});

describe("a named .env file", () => {
  it("lies below the environment, for explain and get as for run", () => {
    using dir = project({
      ".env": "DATABASE_URL=pg://file\nOTHER=${DATABASE_URL}/x",
      "a.toml": "A = 1",
    });
    const env = { DATABASE_URL: "pg://real", A: "2", GH_TOKEN: "op://vault/item" };
    assertEquals(dir.succeeds(["get", "DATABASE_URL", ".env"], { env }), "pg://real\n");
    assertEquals(dir.succeeds(["get", "OTHER", ".env", "--env=APP_"], { env }), "pg://real/x\n");
    const rows = JSON.parse(dir.succeeds(["explain", ".env", "--json"], { env }));
    assertEquals(rows.map(({ value, origin }) => [value, origin.source]), [
      ["pg://real", "DATABASE_URL"],
      ["pg://real/x", ".env"],
    ]);
    assertEquals(dir.succeeds(["check", ".env"], { env }), "OK: 2 keys\n");
    assertEquals(dir.succeeds(["get", "A", "a.toml"], { env }), "1\n");
  });

  it("gets advice that fits a command line, if it is missing or has no format", () => {
    using dir = project({ vars: "A=1" });
    const stderr = refuses(dir, ["run", ".env.local", "--", "echo"], 1, "name no FILE");
    assert(!stderr.includes("optional"), stderr);
    refuses(dir, ["check", "vars"], 1, "give --format");
  });

  it("has a line marked by explain, if run would refuse it", () => {
    using dir = project({ ".env": "APP_A=1\nTAG=$(git describe)" });
    assertMatch(dir.succeeds(["explain", "--env=APP_"]), /^TAG .*\n {2}! has a \$\(…\)/m);
  });
});

describe("a module", () => {
  it("may be CommonJS, as tsc emits it", () => {
    using dir = project({
      "s.cjs": `"use strict";
        Object.defineProperty(exports, "__esModule", { value: true });
        exports.options = exports.sources = void 0;
        const validate = (value) => ({ value });
        exports.default = { "~standard": { version: 1, vendor: "own", validate } };
        exports.sources = ["a.toml"];`,
      "a.toml": "a = 1",
    });
    assertEquals(dir.succeeds(["get", "a", "--schema=s.cjs"]), "1\n");
  });

  it("in TypeScript is read, or the message says what it needs", () => {
    using dir = project({
      "keelson.config.ts": "const schema: object = {};\nexport default schema;",
    });
    if (onDeno || process.features.typescript) assertEquals(dir.keelson(["check"]).status, 0);
    else refuses(dir, ["check"], 2, "use Node 22.18 or later, or write the module as .mjs");
  });
});
