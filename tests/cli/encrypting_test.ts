import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  Config,
  decryptSource,
  encryptValue,
  envSource,
  generateKey,
  t,
} from "@keelson/kit/config";
import { itOnDeno, scriptArgv } from "../support/runtime.ts";
import { CLI, project } from "./keys_support.ts";
import { moduleOf } from "./support.ts";

const key = generateKey();
const opened = (dir, name = ".env") =>
  Config.from(decryptSource(dir.file(name), { key: dir.read(".env.key") }));
const modeOf = (path) => fs.statSync(path).mode & 0o777;
const contents = (dir) =>
  fs.readdirSync(dir.path).sort().map((name) => [name, fs.readFileSync(dir.file(name), "latin1")]);

/** Asserts that the command fails with `cause`, shows no secret, and leaves the folder as it was. */
function refuses(dir, args, code, cause, options) {
  const before = contents(dir);
  const { status, stdout, stderr } = dir.keelson(args, { input: "hunter2", ...options });
  assertStringIncludes(stderr, cause);
  assert(!stderr.includes("hunter2") && !stderr.includes(key), stderr);
  assertEquals([status, stdout, contents(dir)], [code, "", before]);
}

describe("keelson set", () => {
  it("makes the file and a private key that git ignores, once", () => {
    using dir = project({ ".gitignore": ".env.key\r\n!.env.*" });
    const value = "a 'b' \"c\" ${D} $E #f \\n é😀\nlast";
    assertMatch(dir.succeeds(["set", "A"], { input: `${value}\n` }), /^Made a key in \.env\.key/);
    assertEquals(dir.succeeds(["set", "B"], { input: "2" }), ".env: added B\n");
    assertEquals(opened(dir).toObject(), { A: value, B: "2" });
    assertEquals(modeOf(dir.file(".env.key")), 0o600);
    assertEquals(dir.read(".gitignore"), ".env.key\r\n!.env.*\r\n.env.key\r\n");
    assertEquals(dir.succeeds(["get", "B", ".env"]), "2\n");
  });

  it("changes the line that counts, and no other byte", () => {
    for (
      const [before, after] of [
        [
          "\ufeffB=é\r\n  export A = 'x' # c\r\nC=${A}",
          "\ufeffB=é\r\n  export A = '*' # c\r\nC=${A}",
        ],
        ['A=1\nB="\nA=2\n"\nA="x\ny"\n\n', 'A=1\nB="\nA=2\n"\nA="*"\n\n'],
        ["A= # fill in\n", "A= * # fill in\n"],
        ["B=1\rA=\rC=2", "B=1\rA=*\rC=2"],
        ["# A=1\r\nB=2", "# A=1\r\nB=2\r\nA=*\r\n"],
        ["\ufeff", "\ufeffA=*\n"],
        [`A=${encryptValue("under a lost key", generateKey())}`, "A=*"],
      ]
    ) {
      using dir = project({ ".env.local": before, ".env.key": `\ufeff${key}\r\n` });
      dir.succeeds(["set", "A", ".env.local"], { input: "new\r\n" });
      assertEquals([dir.outline(".env.local"), opened(dir, ".env.local").get("A")], [after, "new"]);
    }
  });

  it("keeps a link and a mode, and makes no key file beside KEELSON_KEY", () => {
    using dir = project({ "real.env": "" });
    fs.chmodSync(dir.file("real.env"), 0o640);
    fs.symlinkSync("real.env", dir.file(".env"));
    dir.succeeds(["set", "A"], { input: "1", env: { KEELSON_KEY: key } });
    assertEquals([dir.outline("real.env"), modeOf(dir.file("real.env"))], ["A=*\n", 0o640]);
    assertEquals(fs.readdirSync(dir.path).sort(), [".env", "real.env"]);
  });

  it("refuses a value as an argument, an empty one, and the key's own places", () => {
    using dir = project({ ".env": "A=1", ".env.key": key, "bad.env": "A='open" });
    refuses(dir, ["set", "A=hunter2"], 2, "standard input");
    refuses(dir, ["set", "A", "hunter2"], 2, "standard input");
    refuses(dir, ["set", "A", ".env", "hunter2"], 2, "standard input");
    refuses(dir, ["set", "A"], 2, "is empty", { input: "\n" });
    refuses(dir, ["set", "A", ".env.key"], 2, "holds the encryption key");
    refuses(dir, ["set", "KEELSON_KEY"], 2, ".env.key");
    refuses(dir, ["set", "B", "bad.env"], 1, "bad.env:1: a quote is not closed");
    refuses(dir, ["set", "B", "no/such.env"], 1, "ENOENT");
  });

  it("makes no second key, and mixes no two keys in a file", () => {
    using dir = project({ ".env.production": `B=${encryptValue("x", key)}`, ".env": "TOKEN=abc" });
    refuses(dir, ["set", "A"], 1, ".env.production holds encrypted values, and there is no key");
    refuses(dir, ["encrypt", ".env"], 1, ".env.production holds encrypted values");
    const env = { KEELSON_KEY: generateKey() };
    refuses(dir, ["set", "A", ".env.production"], 1, "the key is wrong", { env });
  });

  itOnDeno("makes no key while Deno hides the variable, and names the flag for writing", () => {
    using dir = project({ ".env": "" });
    refuses(dir, ["set", "A"], 2, "--allow-env=KEELSON_KEY", { permissions: ["-R", "-W"] });
    refuses(dir, ["set", "A"], 1, "--allow-write", { permissions: ["-R", "-E"] });
  });

  it("does not undo a change that was made while it waited for the value", async () => {
    using dir = project({ ".env.key": key });
    const ends = await Promise.all(["A", "B", "C", "D"].map(async (name) => {
      const [program, ...args] = scriptArgv(CLI, { args: ["set", name] });
      const child = spawn(program, args, { cwd: dir.path, stdio: ["pipe", "ignore", "ignore"] });
      setTimeout(() => child.stdin.end(name), 1500);
      return [name, (await once(child, "close"))[0]];
    }));
    const done = ends.filter(([, status]) => status === 0).map(([name]) => name);
    assertEquals(opened(dir).keys().sort(), done);
    assertEquals(fs.readdirSync(dir.path).sort(), [".env", ".env.key"]);
  });

  const hasScript = process.platform === "linux" && spawnSync("script", ["--version"]).status === 0;
  (hasScript ? it : it.skip)("asks a terminal for one line, and shows none of it", async () => {
    using dir = project({ ".env.key": key });
    const line = scriptArgv(CLI, { args: ["set", "A"] }).map((arg) => `'${arg}'`).join(" ");
    const typings = [["hunter2é!\x7f\r", 0], ["hunter2\x03", 130], ["hunter2\rmore\r", 2]];
    for (const [typed, code] of typings) {
      const env = { ...process.env, TERM: "xterm" };
      const child = spawn("script", ["-qec", line, "/dev/null"], { cwd: dir.path, env });
      let shown = "";
      child.stdout.on("data", (text) => {
        if ((shown += text).endsWith("Value of A: ")) child.stdin.write(typed);
      });
      const [status] = await once(child, "close");
      child.stdin.destroy();
      assertEquals([status, shown.includes("hunter"), opened(dir).get("A")], [
        code,
        false,
        "hunter2é",
      ]);
    }
  });
});

describe("keelson encrypt FILE", () => {
  it("encrypts what is secret by name or form, with the same values and no other change", () => {
    const lines = [
      ["\ufeff# é", "\ufeff# é"],
      ["PORT=80", "PORT=80"],
      ["export DB_PASSWORD = old#1  # note", "export DB_PASSWORD = *  # note"],
      ["DB_PASSWORD='a${B}$C\\n'", "DB_PASSWORD='*'"],
      ['PRIVATE_KEY="a\\tb\r\nc\\""', 'PRIVATE_KEY="*"'],
      ["API_TOKEN=`a$${b}`", "API_TOKEN=`*`"],
      ["CACHE=redis://:hunter2@cache", "CACHE=*"],
      ['LOGIN={"user":"app","password":"hunter2"}', "LOGIN=*"],
      ["URL=pg://app:${DB_PASSWORD}@db", "URL=pg://app:${DB_PASSWORD}@db"],
      ["OTHER_TOKEN=${API_TOKEN}", "OTHER_TOKEN=${API_TOKEN}"],
      ["JWT_SECRET=", "JWT_SECRET="],
      ["SALT=''", "SALT=''"],
      ["USE_TOKEN=true", "USE_TOKEN=true"],
    ];
    const [before, after] = [0, 1].map((side) => lines.map((pair) => pair[side]).join("\r\n"));
    using dir = project({ ".env": before });
    const valuesOf = (config) => config.keys().map((name) => config.getOr(name, t.string, "unset"));
    const values = valuesOf(Config.from(dir.file(".env")));
    const printed = dir.succeeds(["encrypt", ".env"]);
    assertStringIncludes(printed, "encrypted DB_PASSWORD, PRIVATE_KEY, API_TOKEN, CACHE, LOGIN\n");
    assertStringIncludes(printed, "keelson run");
    assertEquals([dir.outline(".env"), valuesOf(opened(dir))], [after, values]);

    const once = contents(dir);
    assertEquals(dir.succeeds(["encrypt", ".env", ".env.key"]), ".env: nothing to encrypt\n");
    assertEquals(contents(dir), once);
  });

  it("keeps the value, or the refusal, of any line", () => {
    const pieces = [
      "a",
      "é😀",
      " ",
      "#",
      "=",
      "\\\\",
      "\\n",
      "\\$",
      "$",
      "$$",
      "$x",
      "$HOME",
      "${HOME}",
      "{",
      ",",
    ];
    const line = fc.tuple(
      fc.constantFrom("", "export ", "  "),
      fc.constantFrom("", "'", '"', "`"),
      fc.array(fc.constantFrom(...pieces), { maxLength: 5 }),
      fc.constantFrom("\n", "\r\n", " # note\n", "\r\n\r\n"),
    );
    const text = fc.sample(line, { seed: 1, numRuns: 400 }).map((
      [lead, quote, value, end],
      index,
    ) => `${lead}PASSWORD_${index % 350}=${quote}${value.join("")}${quote}${end}`).join("");
    using dir = project({ ".env": text });
    const outcomes = (config) =>
      config.keys().map((name) => {
        try {
          return config.get(name);
        } catch ({ kind }) {
          return { kind };
        }
      });
    // A reference that was encrypted as its present value would show under another `HOME`.
    const environment = envSource({ env: { HOME: "/elsewhere" } });
    const before = outcomes(Config.from([dir.file(".env"), environment]));
    dir.keelson(["encrypt", ".env"]);
    const source = decryptSource(dir.file(".env"), { key: dir.read(".env.key") });
    assertEquals(outcomes(Config.from([source, environment])), before);
    assert(dir.outline(".env").split("*").length > 200);
  });

  it("encrypts what the schema calls secret, under the prefix of its sources", () => {
    using dir = project({
      ".env": "APP_DB_PIN=4821\nAPP_DB_HOST=4821\n",
      "b.env": "APP_DB_PIN=1\n",
      "s.mjs": moduleOf(`
        export default { db: { pin: t.secret(t.int), host: t.string, missing: t.int } };
        export const sources = [k.decryptSource(k.fileSource(".env", { prefix: "APP_" }))];`),
    });
    dir.succeeds(["encrypt", ".env", "b.env", "--schema", "s.mjs"]);
    assertEquals(
      dir.outline(".env") + dir.outline("b.env"),
      "APP_DB_PIN=*\nAPP_DB_HOST=4821\nAPP_DB_PIN=*\n",
    );
  });

  it("names each secret that has to stay in the clear, and exits with 1", () => {
    const clear = [
      "URL=pg://app:hunter2@${HOST}/shop",
      "PASSWORD=${OTHER:-hunter2}",
      "API_TOKEN=hunter2${HOME}",
      `KEELSON_KEY=${key}`,
      `LOGIN={"token":"${encryptValue("x", key)}","password":"hunter2"}`,
    ].join("\n");
    using dir = project({ ".env": `${clear}\nSECRET=hunter2`, ".env.key": key });
    const { status, stderr } = dir.keelson(["encrypt", ".env"]);
    assertEquals(stderr.match(/^\S+ \w+(?= stays in the clear)/gm), [
      ".env:1: URL",
      ".env:2: PASSWORD",
      ".env:3: API_TOKEN",
      ".env:4: KEELSON_KEY",
      ".env:5: LOGIN",
    ]);
    assert(!stderr.includes("hunter2"), stderr);
    assertEquals([status, dir.read(".env").split("\nSECRET=enc:v1:")[0]], [1, clear]);
  });

  it("changes nothing, and makes no key, if any file fails", () => {
    using dir = project({ ".env": "TOKEN=hunter2", "b.env": "oops", "a.yaml": "token: hunter2" });
    refuses(dir, ["encrypt", ".env", "b.env"], 1, "b.env:1");
    refuses(dir, ["encrypt", ".env", "a.yaml"], 2, "takes .env files");
    refuses(dir, ["encrypt", ".env", "none.env"], 1, "does not exist");
    dir.write(".env.keelson-draft", "");
    refuses(dir, ["encrypt", ".env"], 1, "another keelson is writing it");
  });

  it("leaves a $NAME that is a reference, also to another file's name", () => {
    const kept = "A_PASSWORD=x$HOME\nB_PASSWORD=x$other\nC_PASSWORD=$A_PASSWORD\nTOKEN=$(id)\n";
    using dir = project({ ".env": `${kept}SALT=pa$word\\$B`, ".env.local": "other=1" });
    const { status, stderr } = dir.keelson(["encrypt", ".env"]);
    assertEquals(stderr.match(/\w+(?= stays)/g), ["A_PASSWORD", "B_PASSWORD", "TOKEN"]);
    assertEquals([status, dir.outline(".env")], [1, `${kept}SALT=*`]);
    assertEquals(opened(dir).get("SALT"), "pa$word$B");
  });
});

describe("the key", () => {
  const files = { ".env": `A=${encryptValue("1", key)}\nB=2` };

  it("is KEELSON_KEY, or else .env.key, and is needed only by an encrypted value", () => {
    using dir = project({ ...files, "plain.env": "B=2" });
    assertEquals(dir.succeeds(["get", "B", ".env"]), "2\n");
    refuses(
      dir,
      ["get", "A", ".env"],
      1,
      "there is no key; set KEELSON_KEY, or put the key in .env.key",
    );
    dir.write(".env.key", `KEELSON_KEY=${key}`);
    assertEquals(dir.succeeds(["get", "B", "plain.env"]), "2\n");
    refuses(dir, ["get", "A", ".env"], 1, "key in .env.key: it is not 32 bytes");
    assertEquals(dir.succeeds(["get", "A", ".env"], { env: { KEELSON_KEY: key } }), "1\n");
  });

  it("is never read as settings, nor shown by run --redact", () => {
    using dir = project({ ...files, ".env.key": `${key}=\n` });
    assertEquals(dir.succeeds(["check", ".env", ".env.key"]), "OK: 2 keys\n");
    refuses(dir, ["explain", ".env.key"], 2, "holds the encryption key");
    assertEquals(
      dir.succeeds(["run", "--redact", ".env", "--", "cat", ".env.key"]),
      "<redacted>\n",
    );
  });

  itOnDeno("names the flags that hide it", () => {
    using dir = project({ ...files, ".env.key": key });
    const flags = "--allow-env=KEELSON_KEY or --allow-read=.env.key";
    refuses(dir, ["get", "A", ".env"], 1, flags, {
      permissions: ["--allow-read=.env", "--allow-env=A"],
    });
    const permissions = ["--allow-read=.env,.env.key", "--allow-env=A"];
    assertEquals(dir.succeeds(["get", "A", ".env"], { permissions }), "1\n");
  });
});
