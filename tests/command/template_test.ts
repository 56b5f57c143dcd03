import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { cmd, run } from "@keelson/kit/command";
import { runSnippet, templateOf, warningsOf } from "./support.ts";

const typed = (text) => cmd(templateOf(text));

describe("backslashes in cmd", () => {
  it("are kept in paths and patterns", () => {
    for (
      const [command, ...args] of [
        [cmd`sed 's/\./_/g'`, "s/\\./_/g"],
        [cmd`node .\dist\app.js`, ".\\dist\\app.js"],
        [cmd`type src\new\test.txt`, "src\\new\\test.txt"],
        [
          cmd`a .\bin\foo\vendor build\x64 .\xml\0`,
          ".\\bin\\foo\\vendor",
          "build\\x64",
          ".\\xml\\0",
        ],
        [cmd`a "C:\Program Files\nodejs\tools"`, "C:\\Program Files\\nodejs\\tools"],
        [cmd`del dist\*.js`, "dist\\*.js"],
        [cmd`sed -E 's/(a)\.(b)/\2\n\1/'`, "-E", "s/(a)\\.(b)/\\2\\n\\1/"],
        [cmd`grep '\bword\b' "\d+\s" a\|b '\;'`, "\\bword\\b", "\\d+\\s", "a\\|b", "\\;"],
        [cmd`printf %s\n`, "%s\\n"],
        [cmd`a '{"b":"\""}' 'dir\' "it\'s"`, '{"b":"\\""}', "dir\\", "it\\'s"],
        [cmd`a .\dist\\${"x y"}\a.js`, ".\\dist\\x y\\a.js"],
      ]
    ) assertEquals(command.args, args);
  });

  it("still shield a character, and still give one by its code", () => {
    for (
      const [command, ...args] of [
        [cmd`a \\ \$HOME \${x} \` 'b\\c'`, "\\", "$HOME", "${x}", "`", "b\\c"],
        [cmd`find \( -name \*.js \) -exec {} \;`, "(", "-name", "*.js", ")", "-exec", "{}", ";"],
        [
          cmd`git -m "a\n\tb" caf\u00e9 \u{1f600} '\x1b[0m'`,
          "-m",
          "a\n\tb",
          "café",
          "😀",
          "\x1b[0m",
        ],
        [cmd`rm old\ build`, "old build"],
        [cmd`a "say \"hi\""`, 'say "hi"'],
        [typed("a b \\\n  c\\\nd"), "b", "cd"],
      ]
    ) assertEquals(command.args, args);
  });

  it("are refused where they could mean two things", () => {
    assertThrows(() => cmd`xcopy .\src\ dest`, TypeError, "put the path in quotes");
    assertThrows(() => cmd`echo \"a b\"`, TypeError, "before a quote");
    assertThrows(() => cmd`echo it\'s`, TypeError, "before a quote");
    assertThrows(() => cmd`dir "C:\dir\"`, TypeError, "never closed");
  });

  it("never split or shorten a Windows path", () => {
    const name = fc.stringMatching(/^[a-tv-wyz0-9_][a-z0-9_.-]{0,6}$/);
    const property = fc.property(fc.array(name, { minLength: 1, maxLength: 5 }), (names) => {
      const path = [".", ...names].join("\\");
      assertEquals(typed(`a ${path} b`).args, [path, "b"]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("reach the program", async () => {
    const output = await run(cmd`sed 's/\./_/g'`.with({ stdin: { text: "a.b.c" } }));
    assertEquals(output.text(), "a_b_c");
  });
});

describe("a shell operator in cmd", () => {
  it("is passed on, with one warning for each place that names it", () => {
    let command;
    const warnings = warningsOf(() => {
      for (const _ of [1, 2, 3]) command = cmd`rm --token ${"Zq7wK2"} dist && cp src dist`;
    });
    assertEquals(command.args, ["--token", "Zq7wK2", "dist", "&&", "cp", "src", "dist"]);
    assertEquals(warnings.length, 1);
    assertMatch(warnings[0], /template_test\.[jt]s:\d+:\d+ passes && .* in quotes: '&&'$/);
    assertEquals(warnings[0].includes("Zq7wK2"), false);
  });

  it("is noticed in each common form", () => {
    const forms = "| || & ; > >> < 2> 2>&1 &> >out 2>/dev/null <in.txt b; b&&c";
    for (const form of forms.split(" ")) {
      assertEquals(warningsOf(() => typed(`a ${form} z`)).length, 1, form);
    }
    assertEquals(warningsOf(() => cmd`a >${"file"}`).length, 1);
  });

  it("is noticed where no space sets it apart", () => {
    for (const form of ["<<<y", "<<EOF", "<(ls)", "|wc", "ls|"]) {
      assertEquals(warningsOf(() => typed(`a ${form} z`)).length, 1, form);
    }
  });

  it("is no cause for a warning in quotes, in a value, or as a part of other text", () => {
    const forms = `'&&' "|" \\; \\| >=2 pkg>=2 a|b <b> http://h/?a=1&b=2 'a;' --x=<y> -> a;b`;
    assertEquals(warningsOf(() => typed(`a ${forms}`)), []);
    assertEquals(warningsOf(() => cmd`ssh host ${"&&"} ${["|", ";"]}`), []);
    assertEquals(warningsOf(() => cmd`find . -exec rm {} ;`), []);
  });

  it("is reported on stderr, with no permission", () => {
    const { status, stdout, stderr } = runSnippet("cmd`a | b`", { permissions: [] });
    assertEquals([status, stdout], [0, ""]);
    assertMatch(stderr, /^Warning: .* passes \| /);
  });
});

describe("a second line in cmd", () => {
  it("is passed on as arguments, with a warning if it looks like a command", () => {
    let command;
    const warnings = warningsOf(() => {
      command = cmd`rm -rf dist
        cp -r src dist`;
    });
    assertEquals(command.args, ["-rf", "dist", "cp", "-r", "src", "dist"]);
    assertEquals(warnings.length, 1);
    assertMatch(warnings[0], /template_test\.[jt]s:\d+:\d+ passes a later line .* a backslash$/);
    for (const text of ["\n a\n\n b\n", "a\r\n./b.sh", "a\n -x\n B=1 c"]) {
      assertEquals(warningsOf(() => typed(text)).length, 1, text);
    }
  });

  it("gets none if it goes on with a flag, a value, quotes or after a backslash", () => {
    for (
      const text of ["\n a b\n", "a\n -x b\n --y", "a \\\n b", "a \\\r\n b", "a\n 'b'", "a 'b\nc'"]
    ) {
      assertEquals(warningsOf(() => typed(text)), [], text);
    }
    const withValues = () =>
      cmd`cp
        ${["a", "b"]}
        ${"c"}/d`;
    assertEquals(warningsOf(withValues), []);
  });
});
