// Text that a parser would take for something else is refused, with its line.
import { Buffer } from "node:buffer";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { directorySource, fileSource, textSource } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { assertHides, fails, load, properties, yaml } from "./support.ts";

const refused = (source, ...parts) => fails(() => load(source), "ParseError", ...parts);

describe("a file that is not UTF-8", () => {
  it("is refused, until its encoding is named", () => {
    using dir = tempDir({ "a.properties": Buffer.from("a=1\nb=\xcf\xf0\xe8", "latin1") });
    const path = dir.file("a.properties");
    refused(path, "a.properties:2", "not valid UTF-8", "encoding option");
    assertEquals(load(fileSource(path, { encoding: "windows-1251" })).get("b"), "При");
  });

  it("has the quotes and the euro of Windows-1252, under each of its labels", () => {
    using dir = tempDir({ "a.properties": Buffer.from("a=\x93\x80 \xe9\x94", "latin1") });
    for (const encoding of ["windows-1252", "cp1252", "latin1"]) {
      assertEquals(load(fileSource(dir.file("a.properties"), { encoding })).get("a"), "“€ é”");
    }
  });

  it("is refused as PowerShell 5 writes it, and when that has added a line", () => {
    const line = Buffer.from("PW=hunter2\r\n", "utf16le");
    using dir = tempDir({
      "new.env": Buffer.concat([Buffer.from([0xff, 0xfe]), line]),
      "added.env": Buffer.concat([Buffer.from("A=1\n"), line]),
    });
    assertHides(refused(dir.file("new.env"), "new.env:1", "PowerShell 5"), "hunter2");
    refused(dir.file("added.env"), "added.env:2", "NUL", "PowerShell 5");
    const folder = load(directorySource(dir.path));
    fails(() => folder.get("new.env"), "ParseError", "is not UTF-8 text");
  });

  it("is not read in a code page once it has been saved with the mark of UTF-8", () => {
    using dir = tempDir({ "a.properties": "\ufeffa=é" });
    const source = (encoding) => fileSource(dir.file("a.properties"), { encoding });
    refused(source("windows-1252"), "marked as UTF-8");
    assertEquals(load(source("utf8")).get("a"), "é");
  });
});

describe("a .properties file", () => {
  it("has no sections", () => {
    for (const header of ["[db]", "  [db] ", "[db] ; main", "[[db]]", '[remote "origin"]']) {
      refused(properties(`a=1\n${header}\nhost=a`), "app.properties:2", "header of a section");
    }
    assertEquals(load(properties("[db]=\na=[b]\nc=\\\n  [d]")).get("c"), "[d]");
  });

  it("has no documents for Spring's profiles", () => {
    refused(properties("a=1\n#---\nb=1\n!---\na=2"), "app.properties:4", "write # ---");
    refused(properties("a=1\r\n#---\r\nspring.config.activate.on-profile=dev"), ":2", "profile");
  });

  it("may have #--- as an ornament", () => {
    for (const text of ["a=1\n# ---\na=2", "a=1\n#------\na=2", "b=1\n#---\na=1\na=2\n#---\nc=1"]) {
      assertEquals(load(properties(text)).get("a"), "2", text);
    }
  });
});

describe("text from a web page", () => {
  it("has its Markdown fence named", () => {
    for (const format of ["yaml", "toml", "json", "env", "properties"]) {
      const source = textSource(`\n\`\`\`${format}\na=1\n\`\`\``, { format });
      refused(source, ":2: it is inside a Markdown code fence");
    }
    refused(properties("a=1\n```"), "app.properties:2", "Markdown code fence");
  });

  it("has a no-break space at a colon or a dash of YAML refused", () => {
    const lines = [
      "b:_2",
      "b:\n  host:_a",
      "b_: 1",
      "b: _2",
      "größe:_2",
      '"b c":_2',
      "b: { c: 1, d:_2 }",
      "b: {\n  d:_2 }",
      "b:\n  -_c",
      'b: "c\n  d"\ne:_1',
    ];
    for (const line of lines) {
      const text = `a: 1\n${line}`;
      const place = `app.yaml:${text.split("\n").length}:`;
      refused(yaml(`${text.replace("_", "\u00a0")}\nz: 1`), place, "no-break space at a colon");
    }
  });

  it("keeps a no-break space that is a part of a text", () => {
    const text = [
      "a: |\n  Note_: x",
      "b: 1_kg",
      'c: "Note_: x"',
      'd: "Bonjour.\n  Note_: x\n  -_y"',
      "e: ['Note_: x'] # note:_x",
    ].join("\n");
    const data = load(yaml(text.replaceAll("_", "\u00a0"))).toObject();
    assertEquals(JSON.parse(JSON.stringify(data).replaceAll("\u00a0", "_")), {
      a: "Note_: x\n",
      b: "1_kg",
      c: "Note_: x",
      d: "Bonjour. Note_: x -_y",
      e: ["Note_: x"],
    });
  });
});
