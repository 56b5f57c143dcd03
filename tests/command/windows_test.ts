// What is handed to Windows, checked on any system. `npm run test:windows` runs it for real.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  batchArguments,
  isBatchFile,
  systemProgram,
  windowsCandidates,
} from "../../command/runtime/_windows.ts";

const lineOf = (...args) => batchArguments("C:\\my tools\\a.cmd", args).at(-1);

/** What cmd.exe has once it has stripped the outer quotes and expanded, if every name is set. */
function expanded(args) {
  return args.at(-1).slice(1, -1)
    .replace(/%([^%]+)%/g, (_, name) => name === "cd:~," ? "" : "EXPANDED");
}

/** Splits a command line by the rules of Microsoft's C runtime. */
function split(line) {
  const words = [];
  let [word, quoted] = [undefined, false];
  for (let at = 0; at < line.length;) {
    const slashes = /^\\*(?=")/.exec(line.slice(at))?.[0].length;
    if (slashes === undefined) {
      const char = line[at++];
      if (quoted || !" \t".includes(char)) word = (word ?? "") + char;
      else word = void (word !== undefined && words.push(word));
      continue;
    }
    word = (word ?? "") + "\\".repeat(slashes >> 1);
    at += slashes + 1;
    if (slashes % 2 === 1 || (quoted && line[at] === '"' && ++at)) word += '"';
    else quoted = !quoted;
  }
  return word === undefined ? words : [...words, word];
}

describe("the command line of a batch file", () => {
  it("quotes all but plain words", () => {
    assertEquals(
      batchArguments("C:\\a.cmd", ["run", "--if-present", "src\\a.js", "%A%"]).join(" "),
      '/d /e:on /v:off /s /c ""C:\\a.cmd" run --if-present src\\a.js "%%cd:~,%A%%cd:~,%""',
    );
    assertEquals(
      lineOf("", "a b", "a&b", "a=b", 'x"&calc&"', "my dir\\", 'a\\"b'),
      '""C:\\my tools\\a.cmd" "" "a b" "a&b" "a=b" "x""&calc&""" "my dir\\\\" "a\\\\""b""',
    );
  });

  it("leaves no operator or variable for cmd.exe, and splits into the same arguments", () => {
    const unit = fc.constantFrom(...'"\\ &|<>^%!(),;=\ta\u00e9', "%PATH%", "%cd:~,%");
    const property = fc.property(fc.array(fc.string({ unit })), (args) => {
      const line = expanded(batchArguments("C:\\100%\\a&b.cmd", args));
      assertEquals(split(line), ["C:\\100%\\a&b.cmd", ...args]);
      assert(!/["&|<>^()]/.test(line.replace(/"[^"]*"/g, "")), line);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("is refused if it cannot hold an argument", () => {
    for (const text of ["a\nb", "a\r", "\x1a"]) {
      assertThrows(() => lineOf(text), Error, "BatchLineBreak");
    }
    assertThrows(() => lineOf("x".repeat(8200)), Error, "BatchTooLong");
  });

  it("is built for every spelling of such a file", () => {
    const names = ["a.cmd", "A.BAT", "a.bat. .", "a.exe", "a.cmd.exe", "cmd"];
    assertEquals(names.map(isBatchFile), [true, true, true, false, false, false]);
  });
});

describe("finding a program on Windows", () => {
  const env = { Path: 'C:\\a\\;;"C:\\b;c"', PathExt: ".EXE;.JS;.CMD" };

  it("tries each ending in each folder of Path, and the working directory last", () => {
    assertEquals(windowsCandidates("npm", env), [
      "C:\\a\\npm.exe",
      "C:\\a\\npm.cmd",
      "C:\\b;c\\npm.exe",
      "C:\\b;c\\npm.cmd",
      ".\\npm.exe",
      ".\\npm.cmd",
    ]);
  });

  it("searches no folder for a path, and takes an ending as it is first", () => {
    assertEquals(windowsCandidates("bin/a.cmd", env), [
      "bin/a.cmd",
      "bin/a.cmd.exe",
      "bin/a.cmd.cmd",
    ]);
    assertEquals(windowsCandidates(".\\a", {}), [".\\a.com", ".\\a.exe", ".\\a.bat", ".\\a.cmd"]);
  });

  it("takes cmd.exe and taskkill from the system's folder", () => {
    assertEquals(systemProgram("cmd", { SYSTEMROOT: "D:\\Win" }), "D:\\Win\\System32\\cmd.exe");
    assertEquals(systemProgram("taskkill", {}), "C:\\Windows\\System32\\taskkill.exe");
  });
});
