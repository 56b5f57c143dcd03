import { readdirSync } from "node:fs";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { $, cmd, run } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import { templateOf } from "./support.ts";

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

  it("are kept before n, r and t in single quotes, as in a shell", async () => {
    assertEquals(
      cmd`a '\n' '{"text":"a\nb"}' 's/,/\n/' '\r\t' --format='%h\t%s' 'a\\n' '\$\`'`.args,
      ["\\n", '{"text":"a\\nb"}', "s/,/\\n/", "\\r\\t", "--format=%h\\t%s", "a\\n", "$`"],
    );
    assertEquals(await $({ stdin: { text: "a\\nb\nc\nd\n" } })`grep -cF '\n'`.text(), "1");
    assertEquals(await $`printf %s '{"text":"a\nb"}'`.json(), { text: "a\nb" });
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

for (const [name, tag] of [["cmd", cmd], ["$", $], ["$(options)", $({ cwd: "/" })]]) {
  describe(`what only a shell could do, in ${name}`, () => {
    const refused = (line, part) =>
      assertThrows(() => tag(templateOf(line)), TypeError, part, line);

    it("is refused in each form of an operator", () => {
      const alone = "| || |& & && ; > >> < 2> 2>&1 >&2 &> <<< <<";
      const joined = ">out 2>/dev/null <in.txt <<<y <<EOF <(ls) >(wc) |wc ls| b; b& ;b";
      const within = "b&&c b||c b|wc dist;cp b&c hi>out hi>>'out' b<in <in>out 'b';c 'b'|'c'";
      for (const form of [alone, joined, within].join(" ").split(" ")) {
        refused(`true ${form} z`, "Use separate runs, pipe(), the stdin and stdout options");
      }
      refused("true && true", "single quotes: '&&'");
      assertThrows(() => tag`true >${"file"}`, TypeError, "single quotes: '>'");
    });

    it("is refused in each form of an expansion, with what to write", () => {
      for (
        const [advice, ...words] of [
          ["pass the array", "*", "dist/*.js", "'a b'/*"],
          ["process.env", "$HOME", "--out=$HOME/a", "$1", "$$", "$!", "$#"],
          ["process.env", '"$HOME"', '"Bearer $TOKEN"', '--out="$HOME"/a', '"$@"', `"'$A'"`],
          ["text()", "$(pwd)", '"$(pwd):/app"', "$((1+2))"],
          ["homedir", "~", "~/a"],
          ["each word", "a/{b,c}", "{1..3}", "{a..f}"],
          ["comment", "# keep this", "#keep this"],
          ['write "a\\tb"', "$'a\\tb'"],
        ]
      ) for (const word of words) refused(`true ${word}`, advice);
      refused("~/bin/tool", "homedir");
    });

    it("is refused as a second line", () => {
      for (const line of ["true a\n true b", "\n a\n\n b\n", "a\r\n./b.sh", "a\n -x\n B=1 c"]) {
        refused(line, "a run for each command");
      }
    });

    it("is refused each time, and no word is quoted", () => {
      for (const _ of [1, 2]) {
        const { message } = assertThrows(() => tag`true --password "Zq7$wK2"`, TypeError, "$NAME");
        assert(!/Zq7|wK2/.test(message), message);
      }
    });
  });
}

describe("a line that a shell would read as two things", () => {
  it("deletes nothing", async () => {
    using dir = tempDir({ "src/a": "", "dist/a": "", "old.log": "", keep: "" });
    for (
      const line of ["rm -rf dist && cp -r src dist", "rm -rf dist;cp src", "rm old.log # keep"]
    ) {
      assertThrows(() => run(typed(line), { cwd: dir.path }), TypeError, "no shell reads it");
      assertThrows(() => $({ cwd: dir.path })(templateOf(line)), TypeError, "no shell reads it");
    }
    await $`true`; // An `rm` that had started would be done by now.
    assertEquals(readdirSync(dir.path).sort(), ["dist", "keep", "old.log", "src"]);
  });
});

describe("what only looks like a shell's syntax", () => {
  it("is text in quotes, after a backslash, or in a value", () => {
    assertEquals(
      typed(`a '&&' "|" "*" "~" "#" "<<<y" '$HOME' '$(pwd)' '"$A"' \\; \\| \\* \\$A "\\$A"`).args,
      ["&&", "|", "*", "~", "#", "<<<y", "$HOME", "$(pwd)", '"$A"', ";", "|", "*", "$A", "$A"],
    );
    assertEquals(
      cmd`ssh ${"&&"} ${["|", ";"]} "${"$A"}" "$${1}" $${2}`.args,
      ["&&", "|", ";", "$A", "$1", "$2"],
    );
  });

  it("is text where no script would mean the syntax", () => {
    const words = ">=2 pkg>=2 <b> --x=<y> -> %h|%s http://h/?a=1&b=2 HEAD~1 a..b a$ {} @{1} " +
      "{{.Id}} @{u}..@{1} a#b a?b [a-z]";
    assertEquals(typed(`a ${words}`).args, words.split(" "));
    assertEquals(cmd`a "^a$" "5 $" h?${"a"}=1&${"b"}=2`.args, ["^a$", "5 $", "h?a=1&b=2"]);
    assertEquals(cmd`find . -exec rm {} ;`.args, [".", "-exec", "rm", "{}", ";"]);
  });

  it("goes on in a line that begins with a flag, a value or a quote, or after a backslash", () => {
    for (const text of ["\n a b\n", "a \\\n b", "a \\\r\n b", "a\n 'b'", 'a\r\n "b"']) {
      assertEquals(typed(text).args, ["b"], text);
    }
    assertEquals(typed("a\n -x 'b\nc'\n --y").args, ["-x", "b\nc", "--y"]);
    const copy = cmd`cp
      ${["a", "b"]}
      ${"c"}/d`;
    assertEquals(copy.args, ["a", "b", "c/d"]);
  });
});
