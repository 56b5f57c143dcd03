import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { encryptValue, generateKey } from "@keelson/kit/config";
import { itOnDeno } from "../support/runtime.ts";
import { project } from "./keys_support.ts";
import { moduleOf } from "./support.ts";

const key = generateKey();
const TOKEN = "k7Qp2mXw9ZrT4vLs";
const SETTINGS = { ".env": `API_TOKEN=${encryptValue(TOKEN, key)}\n`, ".env.key": key };
const git = (dir, ...args) => execFileSync("git", args, { cwd: dir.path, stdio: "pipe" });

function findings(dir, args = [], options) {
  const { status, stdout, stderr } = dir.keelson(["scan", ...args], options);
  assert(![TOKEN, key].some((secret) => (stdout + stderr).includes(secret)), stdout + stderr);
  assertEquals(status, stderr ? 1 : 0, stderr);
  return stderr.split("\n").slice(0, -1);
}

describe("keelson scan", () => {
  it("finds a secret or the key in what git tracks or has staged, and nowhere else", () => {
    using dir = project({ ...SETTINGS, "a é.js": "", "gone.js": TOKEN, "untracked.js": TOKEN });
    symlinkSync(".env.key", dir.file("link"));
    git(dir, "init");
    git(dir, "add", ".env", "a é.js", "link");
    assertEquals(findings(dir), []);
    dir.write("a é.js", `// é\r\nconst a = "${TOKEN}", b = "${TOKEN}";\r\n`);
    git(dir, "add", "gone.js", ".env.key");
    rmSync(dir.file("gone.js"));
    assertEquals(findings(dir), [
      ".env.key:1: KEELSON_KEY",
      "a é.js:2: API_TOKEN",
      "gone.js:1: API_TOKEN (staged)",
    ]);
  });

  it("covers the whole repository from a package's folder", () => {
    using dir = project({ "app/.env": `API_TOKEN=${TOKEN}`, "web/a.js": TOKEN });
    git(dir, "init");
    git(dir, "add", "web");
    dir.write("web/a.js", "");
    assertEquals(findings(dir, [], { cwd: dir.file("app") }), [
      "../web/a.js:1: API_TOKEN (staged)",
    ]);
  });

  it("seeks whole values and the members with a secret's name, also escaped or in a binary", () => {
    const login = JSON.stringify({ user: "shop_service", password: 'pä"ss-9Zr4vLs' });
    using dir = project({
      ".env": [
        `CREDENTIALS='${login}'`,
        "URL=pg://shop_service:Xw9ZrT4vLs@db.internal/shop",
        'PRIVATE_KEY="MIIEvQIBADANBg\\nkqhkiG9w0BAQEF"',
        "OTHER_PASSWORD=${CREDENTIALS}${NOT_SET_ANYWHERE}",
      ].join("\n"),
      "dist/clean.js": "shop_service db.internal MIIEvQIBADANBg ${CREDENTIALS}${NOT_SET_ANYWHERE}",
      "dist/deep/a.js": `\n${encodeURIComponent('pä"ss-9Zr4vLs')}\npä"ss-9Zr4vLs`,
      "dist/b.bin": Buffer.from("\xff\0Xw9ZrT4vLs\xfe", "latin1"),
      "dist/c.pem": "MIIEvQIBADANBg\r\nkqhkiG9w0BAQEF\r\n",
    });
    assertEquals(findings(dir, ["dist"]), [
      "dist/b.bin:1: URL",
      "dist/c.pem:1: PRIVATE_KEY",
      "dist/deep/a.js:2: CREDENTIALS",
      "dist/deep/a.js:3: CREDENTIALS",
    ]);
  });

  it("knows a secret by its type, and counts those that would match anything", () => {
    using dir = project({
      "app.yaml": `hook: ${TOKEN}\npin: 4821\npassword: postgres`,
      "s.mjs": moduleOf(`
        export default { hook: t.secret(t.string), pin: t.secret(t.int), missing: t.int };
        export const sources = "app.yaml";`),
      "a.js": `4821 postgres\n${TOKEN}`,
    });
    const { stdout, stderr } = dir.keelson(["scan", "a.js", "--schema", "s.mjs"]);
    assertEquals([stdout, stderr], [
      "Looked for 1 secret in 1 file. Skipped 2 as too short or too common.\n",
      "a.js:2: hook\n",
    ]);
  });

  it("seeks a secret of the environment, but not the name of the desktop's session", () => {
    using dir = project({ "a.js": `cinnamon\n${TOKEN}` });
    const env = { DESKTOP_SESSION: "cinnamon", DEPLOY_TOKEN: TOKEN };
    assertEquals(findings(dir, ["a.js"], { env }), ["a.js:2: DEPLOY_TOKEN"]);
  });

  it("does not pass what it could not search", () => {
    using dir = project(SETTINGS);
    assertMatch(findings(dir, ["dist"])[0], /dist: it does not exist$/);
    const env = { GIT_CEILING_DIRECTORIES: dir.file("..") };
    const { status, stderr } = dir.keelson(["scan"], { env });
    assertEquals(status, 2);
    assertStringIncludes(stderr, "needs a PATH, or git and a repository");
    rmSync(dir.file(".env.key"));
    assertMatch(findings(dir, ["."])[0], /"API_TOKEN": it is encrypted, and there is no key/);
  });

  itOnDeno("names the flag that git needs", () => {
    using dir = project(SETTINGS);
    git(dir, "init");
    assertStringIncludes(
      dir.keelson(["scan"], { permissions: ["-R", "-E"] }).stderr,
      "--allow-run=git",
    );
    assertEquals(findings(dir, [], { permissions: ["-R", "-E", "--allow-run=git"] }), []);
  });
});
