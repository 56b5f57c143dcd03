import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { XMLParser } from "fast-xml-parser";
import { t, textSource } from "@keelson/kit/config";
import { assertHides, dotenv, fails, json, load, properties, toml, yaml } from "./support.ts";

const read = (source) => load(source).toObject();
const linesOf = (source) =>
  Object.fromEntries(load(source).explainAll().map(({ key, origin }) => [key, origin.line]));

function assertRefused(format, cases) {
  for (const [text, line, cause] of cases) {
    assertEquals(fails(() => load(format(text)), "ParseError", cause).origin.line, line, text);
  }
}

describe("TOML", () => {
  it("takes a parent table after its child, empty tables and arrays of tables", () => {
    assertEquals(read(toml("[a.b]\nx = 1\n[a]\ny = 2\n[empty]\n[[n]]\n[n.t]\nz = 3\n[[n]]")), {
      a: { b: { x: 1 }, y: 2 },
      empty: {},
      n: [{ t: { z: 3 } }, {}],
    });
  });

  it("reads every kind of string", () => {
    const text = String.raw`a = "\b\t\n\f\r\"\\\u00e9\U0001F600\e\x41"
b = 'C:\dir'
c = """
one \
    two ""quoted"""""
d = '''
it's ''raw\n'''''
"" = ""`;
    assertEquals(read(toml(text)), {
      "a": '\b\t\n\f\r"\\é😀\x1bA',
      "b": "C:\\dir",
      "c": 'one two ""quoted""',
      "d": "it's ''raw\\n''",
      "": "",
    });
  });

  it("reads nested values over several lines", () => {
    assertEquals(
      read(toml('a = [\n  1, # one\n  [[], {}],\n  { b.c = [], "d e" = { },\n  },\n]')),
      { a: [1, [[], {}], { "b": { c: [] }, "d e": {} }] },
    );
  });

  it("keeps a number's own digits", () => {
    const config = load(toml("price = 19.90\nlist = [0.10000000000000000001]"));
    assertEquals(
      [String(config.get("price", t.bigDecimal)), config.get("list[0]")],
      ["19.90", "0.10000000000000000001"],
    );
  });

  it("knows each value's line", () => {
    assertEquals(
      linesOf(toml('a = """\n\n"""\n[t]\nb = [\n{ c = 1 },\n{ c = 2 }]\n[[u]]\nd = 1')),
      { "a": 1, "t.b[0].c": 6, "t.b[1].c": 7, "u[0].d": 9 },
    );
  });

  it("refuses a fault with its line", () => {
    assertRefused(toml, [
      ["a = 1\na = 2", 2, "duplicate"],
      ["a = { b = [1], b = [2] }", 1, "duplicate"],
      ["[a]\n[a]", 2, "duplicate"],
      ["a = {}\n[a.b]", 2, "duplicate"],
      ["\nhost = localhost", 2, "text needs quotes"],
      ['a = "x\nb = "y"', 1, "not closed"],
      ['a = "C:\\dir"', 1, "bad escape"],
      ["a = [\n1\n2]", 3, 'expected ","'],
      ["a = 1 b = 2", 1, "end of the line"],
      ["a = 2025-02-30", 1, "no valid"],
      ["a = 007", 1, "no valid"],
    ]);
  });
});

describe("YAML", () => {
  it("follows anchors and <<, where a key of the mapping's own wins", () => {
    const text =
      "a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2 }\nc:\n  x: 3\n  <<: [*a, *b]\nd:\n  <<: *b\n  <<: *a\ne: { '<<': 1 }";
    const { c, d, e } = read(yaml(text));
    assertEquals([c, d, e], [{ x: 3, y: 1, z: 2 }, { x: 1, y: 2, z: 2 }, { "<<": 1 }]);
  });

  it("follows an alias of an empty value", () => {
    assertEquals(read(yaml('a: &a ""\nb: *a\nc: &c\nd: *c\ne: &e\n- 1\nf: *e')), {
      a: "",
      b: "",
      c: null,
      d: null,
      e: [1],
      f: [1],
    });
  });

  it("reads an empty file as empty, and one of several documents on request", () => {
    for (const text of ["", "# note\n", "---\n"]) {
      assertEquals(read(yaml(text)), {});
    }
    assertEquals(read(yaml("---\na: 1\n---\n")), { a: 1 });
    fails(() => load(yaml("a: 1\n---\na: 2")), "ParseError", "2 documents", "document option");
    assertEquals(read(yaml("a: 1\n---\na: 2", { document: 1 })), { a: 2 });
    fails(() => load(yaml("a: 1", { document: 1 })), "ParseError", "no document 1");
  });

  it("takes a closing bracket that is lined up with its key", () => {
    assertEquals(read(yaml("a: [\n  1,\n]\nb:\n  c: {\n    d: 1\n  }\n")), {
      a: [1],
      b: { c: { d: 1 } },
    });
  });

  it("leaves the text of a block as it is, and folds a quoted one", () => {
    const body = 'x = ["1",  \n]\n\t- !!int 5\n<<: "null" ¤ &a\n[a]: b\n';
    assertEquals(read(yaml(`a: | # c: d\n${body.replace(/^./gm, "  $&")}b: "x  \n  y"`)), {
      a: body,
      b: "x y",
    });
  });

  it("keeps the blank lines after a backslash", () => {
    const text = 'a: "x\\\n\n\n  y"\nb: C:\\\n\nc: |\n  x\\\n\n  y\nd: "x\\\\\n\n  y"';
    assertEquals(read(yaml(text)), { a: "x\n\ny", b: "C:\\", c: "x\\\n\ny\n", d: "x\\\ny" });
  });

  it("reads binary data as its base64 text", () => {
    assertEquals(
      load(yaml("a: !!binary |\n  AQID\n")).get("a", t.bytes),
      new Uint8Array([1, 2, 3]),
    );
  });

  it("knows each value's line", () => {
    const text =
      `# c: d\nbase: &b\n  "x": 1\nnote: |\n  k: v\nlist:\n  - n: 1\n    m: 'a: b'\n  - { n: 2,\n      m: 3 }\nuse:\n  <<: *b\n  y:\n    2`;
    assertEquals(linesOf(yaml(text)), {
      "base.x": 3,
      "note": 4,
      "list[0].n": 7,
      "list[0].m": 8,
      "list[1].n": 9,
      "list[1].m": 10,
      "use.y": 13,
      "use.x": 3,
    });
  });

  it("refuses a fault with its line", () => {
    assertRefused(yaml, [
      ["a: 1\na: 2", 2, "duplicate"],
      ["1: a\n'1': b", 2, "duplicate"],
      ["a:\n\tb: 1", 2, "tab"],
      ["a: 1\nb: *x", 2, "alias"],
      ['a: "x\nb: y"', 2, "not closed"],
      ["a: 1\n<<: 2", 2, '"<<" takes a mapping'],
      ["a: 1\n[b, c]: 2", 2, "a key is a list"],
      ["- 1", 1, "top level is a list"],
    ]);
    fails(() => load(yaml("a: !Ref b")), "ParseError", "tag", "parse option");
    fails(() => load(yaml("a: {{ name }}")), "ParseError", "in quotes");
  });
});

describe("JSON", () => {
  it("takes comments and trailing commas, but not inside strings", () => {
    const text = '// a\n{ "url": "http://h/*x*/", /* b\n */ "list": [1, 2.50,], }';
    assertEquals(
      [read(json(text)), linesOf(json(text))],
      [{ url: "http://h/*x*/", list: [1, 2.5] }, { url: 2, list: 3 }],
    );
    assertEquals(load(json(text)).get("list[1]"), "2.50");
  });

  it("refuses a fault with its line", () => {
    assertRefused(json, [
      ['{"a": 1,\n"\\u0061": 2}', 2, "duplicate"],
      ['{"a": 1\n"b": 2}', 2, 'expected ","'],
      ["{\na: 1}", 2, "double quotes"],
      ['{"a": [1', 1, "the text ends"],
      ['{"a": 01}', 1, "expected a value"],
      ["{}\n{}", 2, "nothing after"],
      ["[1]", 1, "top level"],
    ]);
    fails(() => read(json('{"a": 1e999}')), "ConversionError", "too large");
  });
});

describe(".env", () => {
  it("takes export, quotes, dots and comments, and the last of a name", () => {
    const text =
      '# note\n  export A = 1\nA=2\ndb.host=\'a # \\n\' # note\nB="\\tx\\\\n\\n\\q"\nC=#1\nD= # note\nE=`it\'s`\nF="\n"\nG=a=b  ';
    assertEquals(read(dotenv(text)), {
      A: "2",
      db: { host: "a # \\n" },
      B: "\tx\\n\n\\q",
      C: "#1",
      E: "it's",
      F: "\n",
      G: "a=b",
    });
    assertEquals(linesOf(dotenv(text)).G, 11);
  });

  it("refuses a fault with its line", () => {
    assertRefused(dotenv, [
      ["A=1\njust words", 2, "no assignment"],
      ['A=1\nB="open\nC=2', 2, "not closed"],
      ['A="open\nB="x"', 1, "not closed"],
      ["A='x' y", 1, "follows the closing quote"],
    ]);
  });
});

describe(".properties", () => {
  it("reads as java.util.Properties does", () => {
    const cases = [
      ["a=1\nb:2\nc 3\nd\n e = : 4 \na=5", { a: "5", b: "2", c: "3", d: "", e: ": 4 " }],
      ["# x\\\na=1\n! y", { a: "1" }],
      ["a=1,\\\n   2,\\\n  #3\\\n\nb=\\\\\nc=x\\", { a: "1,2,#3", b: "\\", c: "x" }],
      ["a\\ b\\=c=\\t\\u00e9\\q\\ ", { "a b=c": "\téq " }],
      ["a=\\u00\\\n  e9", { a: "é" }],
      ["=x", { "": "x" }],
      ["\\\n#a=1\nb=2", { b: "2" }],
      ["\\", { "": "" }],
      ["\\\n", { "": "" }],
      // Java drops this empty key after CRLF alone. Here no result depends on the line ends.
      ["\\\r\n", { "": "" }],
    ];
    for (const [text, expected] of cases) {
      assertEquals(read(properties(text)), expected, text);
    }
    assertRefused(properties, [["a=1\nb=C:\\users", 2, "four hex digits"]]);
  });
});

describe("the parse option", () => {
  it("reads XML with a library of the user's choice", () => {
    const parser = new XMLParser({
      ignoreAttributes: false,
      attributeNamePrefix: "",
      parseTagValue: false,
    });
    const xml = '<app><db port="5432"><pin>0042</pin></db><host>a</host><host>b</host></app>';
    const config = load(textSource(xml, { parse: (text) => parser.parse(text, true).app }));
    assertEquals(config.bind({ db: { port: t.uint16, pin: t.string }, host: t.list(t.string) }), {
      db: { port: 5432, pin: "0042" },
      host: ["a", "b"],
    });
  });

  it("passes on a parser's line, and none of its words", () => {
    const parse = (text) => {
      throw Object.assign(new SyntaxError(`bad ${text}`), { line: 3 });
    };
    assertHides(
      fails(() => load(textSource("hunter2", { parse, name: "x.ini" })), "ParseError", "x.ini:3"),
      "hunter2",
    );
    assertThrows(() => textSource("", {}), TypeError, "format");
  });
});
