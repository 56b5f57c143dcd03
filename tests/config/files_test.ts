import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, fileSource, t } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import { fails } from "./support.ts";

const samples = (name) => ({
  "app.toml":
    `# ${name}\nname = "${name}"\nnote = """\na\nb"""\nday = 2025-03-30\nat = 2025-03-30T02:30:00\nrate = 1.5\n`,
  "app.yaml":
    `# ${name}\nname: ${name}\nnote: "a\n\n  b"\nday: 2025-03-30\nat: 2025-03-30T02:30:00\nrate: 1.5\n`,
  "app.json":
    `{\n"name": "${name}",\n"note": "a\\nb",\n"day": "2025-03-30",\n"at": "2025-03-30T02:30:00",\n"rate": 1.5\n}\n`,
  "app.env":
    `# ${name}\nname=${name}\nnote="a\nb"\nday=2025-03-30\nat=2025-03-30T02:30:00\nrate=1.5\n`,
  "app.properties":
    `# ${name}\nname=${name}\nnote=a\\n\\\n  b\nday=2025-03-30\nat=2025-03-30T02:30:00\nrate=1.5\n`,
});
const schema = { name: t.string, note: t.string, day: t.date, at: t.dateTime, rate: t.float64 };
const expected = (name) => ({
  name,
  note: "a\nb",
  day: "2025-03-30",
  at: "2025-03-30T02:30:00",
  rate: 1.5,
});
const settingsOf = (source) => JSON.parse(JSON.stringify(Config.from(source).bind(schema)));
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a file as people save it", () => {
  const name = "Zoë 東京 Москва 😀";
  const ways = {
    "as it is": (text) => text,
    "with a byte-order mark": (text) => `\ufeff${text}`,
    "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
    "with CR": (text) => text.replaceAll("\n", "\r"),
    "with no final newline": (text) => text.trimEnd(),
    "with trailing spaces and tabs": (text) => `${text.replace(/(?<=[\d,{}])$/gm, " \t ")} \t\n`,
  };
  for (const [way, save] of Object.entries(ways)) {
    it(`gives the same settings ${way}`, () => {
      using dir = tempDir();
      for (const [file, text] of Object.entries(samples(name))) {
        const path = dir.write(`my földer/${file}`, save(text));
        assertEquals(settingsOf(path), expected(name), file);
        assertEquals(Config.from(path).explain("name").origin, { source: path, line: 2 });
      }
    });
  }

  it("names the encoding option for UTF-16, which then reads it", () => {
    using dir = tempDir();
    for (const [file, text] of Object.entries(samples(name))) {
      for (const mark of ["\ufeff", ""]) {
        const forms = { "utf-16le": utf16(mark + text), "utf-16be": utf16(mark + text).swap16() };
        for (const [encoding, bytes] of Object.entries(forms)) {
          const path = dir.write(file, bytes);
          fails(() => Config.from(path), "ParseError", '"utf-16le" if Windows PowerShell 5');
          assertEquals(settingsOf(fileSource(path, { encoding })), expected(name), file);
        }
      }
    }
  });

  it("names the encoding option for a legacy code page, which then reads it", () => {
    using dir = tempDir();
    for (const [file, text] of Object.entries(samples("café \x80"))) {
      const path = dir.write(file, Buffer.from(text, "latin1"));
      fails(() => Config.from(path), "ParseError", "not valid UTF-8", "encoding option");
      assertEquals(
        settingsOf(fileSource(path, { encoding: "windows-1252" })),
        expected("café €"),
        file,
      );
    }
    assertThrows(() => fileSource("a.toml", { encoding: "ansi" }), TypeError, "encoding");
  });

  it("names a stray byte and a character that only looks like syntax", () => {
    using dir = tempDir({
      "a.properties": Buffer.concat([Buffer.from("a=é\nb=ü\nc="), Buffer.from([0xe9])]),
      "a.toml": "a = “x”",
      "a.yaml": "a:\n\u00a0\u00a0b: 1",
    });
    fails(() => Config.from(dir.file("a.properties")), "ParseError", ":3", "not valid UTF-8");
    fails(() => Config.from(dir.file("a.toml")), "ParseError", "curly quote");
    fails(() => Config.from(dir.file("a.yaml")), "ParseError", ":2", "no-break space");
  });

  it("gives the same settings under another locale and time zone", () => {
    using dir = tempDir(samples("IRMAK"));
    const script = new URL("./fixtures/print_settings.ts", import.meta.url);
    for (
      const env of [
        { TZ: "Europe/Berlin", LC_ALL: "de_DE.UTF-8" },
        { TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8" },
      ]
    ) {
      const { stdout } = runScript(script, { env, args: Object.keys(samples("")).map(dir.file) });
      assertEquals(JSON.parse(stdout), Array(5).fill(expected("IRMAK")));
    }
  });
});

describe("fileSource()", () => {
  it("knows a format by the file's name, in any case, and takes a file URL", () => {
    using dir = tempDir({
      "a.YML": "a: 1",
      ".env.local": "a=1",
      ".ENV": "a=1",
      "a.jsonc": '{"a":1}',
      "a.conf": "a=1",
    });
    for (const name of ["a.YML", ".env.local", ".ENV", "a.jsonc"]) {
      assertEquals(Config.from(pathToFileURL(dir.file(name))).get("a"), "1");
    }
    assertEquals(Config.from(fileSource(dir.file("a.conf"), { format: "toml" })).get("a"), "1");
  });

  it("takes no format from the name of a folder, and nor does the command line", () => {
    using dir = tempDir({ "shop.env.d/app.ini": "port=1 ; the default\n" });
    const path = `${dir.path}/shop.env.d/app.ini`;
    assertThrows(() => Config.from(path), Error, "its name shows no format");
    const cli = new URL("../../config/cli/mod.ts", import.meta.url);
    const { status, stdout, stderr } = runScript(cli, { args: ["get", "port", path] });
    assertEquals([status, stdout], [1, ""]);
    assertStringIncludes(stderr, "its name shows no format");
  });

  it("lays a profile's file over the base, if it exists", () => {
    using dir = tempDir({
      "app.toml": "a = 1\nb = 1",
      "app.prod.toml": "b = 2",
      ".env": "a=1",
      ".env.prod": "a=2",
    });
    const read = (name, profile) => Config.from(fileSource(dir.file(name), { profile })).toObject();
    assertEquals(
      [read("app.toml", "prod"), read("app.toml", "test"), read(".env", "prod")],
      [{ a: 1, b: 2 }, { a: 1, b: 1 }, { a: "2" }],
    );
  });

  it("says what to do about a missing file, a folder and an unknown extension", () => {
    using dir = tempDir({ "conf.d/a.toml": "", "a.ini": "", "bad.toml": "=" });
    fails(() => Config.from(dir.file("no.toml")), "IoError", "no.toml", "optional: true");
    fails(() => Config.from(dir.file("conf.d")), "IoError", "is a folder", "directorySource");
    fails(() => Config.from(dir.file("a.ini")), "ParseError", "format option", "parse");
    assertEquals(
      Config.from(fileSource(dir.file("no/no.toml"), { optional: true }))
        .keys(),
      [],
    );
    fails(() => Config.from(fileSource(dir.file("bad.toml"), { optional: true })), "ParseError");
    assertThrows(() => fileSource("a.toml", { optinal: true }), TypeError, '"optinal"');
  });

  itOnDeno("says which permission Deno needs, and needs no other", () => {
    using dir = tempDir(samples("x"));
    const run = (permissions) =>
      runScript(new URL("./fixtures/print_settings.ts", import.meta.url), {
        permissions,
        args: [dir.file("app.env")],
      });
    assertStringIncludes(run([]).stderr, `run with --allow-read=${dir.file("app.env")}`);
    assertEquals(JSON.parse(run([`--allow-read=${dir.file("app.env")}`]).stdout), [expected("x")]);
  });
});
