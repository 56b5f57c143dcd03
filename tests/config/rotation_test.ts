import { Buffer } from "node:buffer";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { decryptSource, encryptValue, fileSource, generateKey, Secret } from "@keelson/kit/config";
import { runScript, tempDir } from "../support/runtime.ts";
import { assertHides, fails, load, yaml } from "./support.ts";

const [current, older, lost] = [generateKey(), generateKey(), generateKey()];
const keelson = (dir, args, keys = `${current}, ${older}`, input = "") =>
  runScript(new URL("../../config/cli/mod.ts", import.meta.url), {
    args,
    cwd: dir.path,
    env: { KEELSON_KEY: keys },
    input,
  });

describe("several keys", () => {
  it("are tried in turn, and the first encrypts", () => {
    const text = `a: ${encryptValue("1", current)}\nb: ${encryptValue("2", older)}`;
    assertEquals(load(decryptSource(yaml(text), { key: [current, older] })).toObject(), {
      a: "1",
      b: "2",
    });
    fails(
      () => load(decryptSource(yaml(text), { key: [current, lost] })),
      "ConversionError",
      "no key fits",
      "app.yaml:2",
    );
    for (const key of [`${current},${older}`, new Secret(`${current}\r\n${older}\r\n`)]) {
      assertEquals(load(decryptSource(yaml(text), { key })).toObject(), { a: "1", b: "2" });
    }
    using dir = tempDir({ "a.yaml": text });
    assertEquals(keelson(dir, ["get", "b", "a.yaml"]).stdout, "2\n");
    const sealed = keelson(dir, ["encrypt"], undefined, "3").stdout;
    assertEquals(load(decryptSource(yaml(`c: ${sealed}`), { key: current })).get("c"), "3");
  });
});

describe("keelson reencrypt", () => {
  const kept = encryptValue("kept", current);
  const text = `# caf\xe9  \r\na:   "${
    encryptValue("pässword", older)
  }" # note\r\nb: ${kept}\r\n\r\n`;
  const outline = (bytes) =>
    bytes.toString("latin1").replaceAll("\0", "~").replace(/1~?:[\w~-]+/g, (one) => one.length);

  it("rewrites the values under the first key, and no other byte, mode or link", () => {
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    const files = {
      "a.yaml": Buffer.from(text, "latin1"),
      "le.yaml": utf16,
      "be.yaml": Buffer.from(utf16).swap16(),
    };
    using dir = tempDir(files);
    chmodSync(dir.file("a.yaml"), 0o640);
    symlinkSync("a.yaml", dir.file("link.yaml"));
    const { stdout } = keelson(dir, ["reencrypt", "link.yaml", "le.yaml", "be.yaml"]);
    assertStringIncludes(stdout, "link.yaml: 1 value rewritten");
    for (const [name, before] of Object.entries(files)) {
      assertEquals(outline(readFileSync(dir.file(name))), outline(before));
    }
    const latin1 = readFileSync(dir.file("a.yaml"), "latin1");
    assertStringIncludes(latin1, kept);
    const inUtf16 = (order) =>
      fileSource(dir.file(`${order}.yaml`), { encoding: `utf-16${order}` });
    for (const source of [yaml(latin1), inUtf16("le"), inUtf16("be")]) {
      assertEquals(load(decryptSource(source, { key: current })).toObject(), {
        a: "pässword",
        b: "kept",
      });
    }
    assertEquals([
      statSync(dir.file("a.yaml")).mode & 0o777,
      lstatSync(dir.file("link.yaml")).isSymbolicLink(),
    ], [0o640, true]);
    assertEquals(readdirSync(dir.path).length, 4);
  });

  it("rewrites a value as Java stores it, under the keys of .env.key", () => {
    const stored = `db.password=${encryptValue("x", older).replaceAll(":", "\\:")}\n`;
    using dir = tempDir({ "a.properties": stored, ".env.key": `${current}\n${older}\n` });
    const { stdout } = keelson(dir, ["reencrypt", ".env.key", "a.properties"], "");
    assertEquals(stdout, "a.properties: 1 value rewritten\n");
    const path = dir.file("a.properties");
    assertStringIncludes(readFileSync(path, "utf8"), "db.password=enc\\:v1\\:");
    assertEquals(load(decryptSource(path, { key: current })).get("db.password"), "x");
  });

  it("fails if a value that loads would stay under an old key", () => {
    const sealed = encryptValue("x", older);
    const files = {
      "a.json": `{"a": "${sealed}",\n"b": "${sealed.replaceAll(":", "\\u003a")}"}`,
      "a.properties": `a=${sealed}\nb=${sealed.slice(0, 20)}\\\n  ${sealed.slice(20)}`,
      "a.toml": `a = "${sealed}"\nb = "\\u0065${sealed.slice(1)}"`,
    };
    using dir = tempDir(files);
    for (const [name, text] of Object.entries(files)) {
      const { status, stderr } = keelson(dir, ["reencrypt", name]);
      assertStringIncludes(stderr, `${name}:2`);
      assertEquals([status, readFileSync(dir.file(name), "utf8")], [1, text]);
    }
  });

  it("changes nothing if any value or file fails", () => {
    using dir = tempDir({ "a.yaml": text, "b.env": `A=1\nB=${encryptValue("x", lost)}` });
    for (
      const [other, cause] of [["b.env", "b.env:2: no key fits"], ["none.env", "does not exist"]]
    ) {
      const { status, stderr } = keelson(dir, ["reencrypt", "a.yaml", other]);
      assertStringIncludes(stderr, cause);
      assertHides(stderr, current);
      assertEquals(
        [status, readFileSync(dir.file("a.yaml"), "utf8"), readdirSync(dir.path).length],
        [1, text, 2],
      );
    }
    assertEquals(keelson(dir, ["reencrypt", "a.yaml"], "").status, 2);
  });
});
