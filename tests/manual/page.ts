// Reads a page of the manual as the steps that a reader would take:
//
// - A block whose first line is a comment with just a file's name is that file.
// - In a `console` block, `$ ` starts a command, and the lines up to the next are what it prints.
// - A `text` block is what the program in the block before it prints.
//
// Words after a block's language mark it:
//
// - `file=app.json` names a file whose format has no comments.
// - `deno`, on a program or a `console` block, says that Node cannot run it.
// - `exit=1` on a `text` block, or `exit=0,2` on a `console` block, gives the exit codes. Without
//   it they are 0, or 1 for a command that reports problems in the configuration.
import { readdirSync, readFileSync } from "node:fs";
import { assert } from "@std/assert";
import { onDeno } from "../support/runtime.ts";

// On Node the tests run from a copy, one folder down, that has no pages.
export const ROOT = new URL(onDeno ? "../../" : "../../../", import.meta.url);

const PROGRAMS = ["ts", "js"];
const FILES = "sh toml yaml json jsonc ini env dotenv properties dockerfile markdown".split(" ");
const LANGUAGES = ["console", "text", "", ...PROGRAMS, ...FILES];

export function pages() {
  const docs = readdirSync(new URL("docs", ROOT)).filter((name) => name.endsWith(".md"));
  return ["README.md", ...docs.sort().map((name) => `docs/${name}`)];
}

export const readPage = (page) =>
  readFileSync(new URL(page, ROOT), "utf8").replaceAll("\r\n", "\n");

/** Fails on a block that would go untested: one that is misspelt, indented or left open. */
function blocksIn(markdown, page) {
  const placeOf = (index) => `${page}:${markdown.slice(0, index).split("\n").length}`;
  const fences = /^(`{3,})(\w*)(.*)\n([^]*?)^\1$|^[ >]*(?:`{3,}|~{3,})(?:text|console)\b/gm;
  return Array.from(markdown.matchAll(fences), ({ 1: fence, 2: language, 3: words, ...match }) => {
    const place = placeOf(match.index);
    assert(fence, `${place}: this block is not read; put it at the margin, and close it`);
    assert(LANGUAGES.includes(language), `${place}: "${language}" is not a known language`);
    const text = match[4];
    assert(!new RegExp(`^${fence}\\w`, "m").test(text), `${place}: this block is not closed`);
    const marks = words.split(" ").filter(Boolean).map((word) => word.split("="));
    return { place, language, text, marks: new Map(marks) };
  });
}

function commandsIn({ place, text, marks }) {
  assert(text.startsWith("$ "), `${place}: a console block starts with "$ "`);
  const codes = marks.get("exit")?.split(",").map(Number);
  const parts = text.replaceAll(/\\\n */g, "").split(/^\$ /m).slice(1);
  assert(!codes || codes.length === parts.length, `${place}: give each command an exit code`);
  return parts.map((part, index) => {
    const end = part.indexOf("\n");
    const prints = part.slice(end + 1);
    const code = codes?.[index] ?? (/^\d+ problems? in the configuration/m.test(prints) ? 1 : 0);
    return { place, command: part.slice(0, end), prints, code, needsDeno: marks.has("deno") };
  });
}

function exampleOf(program, { place, text, marks }) {
  assert(PROGRAMS.includes(program?.language), `${place}: a text block must follow a program`);
  return [{ file: "example.ts", text: program.text }, {
    place: program.place,
    command: "deno run -A example.ts",
    prints: text,
    code: Number(marks.get("exit") ?? 0),
    needsDeno: program.marks.has("deno"),
  }];
}

/** Each step is `{ file, text }` or `{ place, command, prints, code, needsDeno }`. */
export function stepsOf(markdown, page) {
  const blocks = blocksIn(markdown, page);
  return blocks.flatMap((block, index) => {
    const { language, text, marks } = block;
    if (language === "console") return commandsIn(block);
    if (language === "text") return exampleOf(blocks[index - 1], block);
    const file = marks.get("file") ?? /^(?:#|\/\/) ((?:[\w-]+\/)*[\w.-]*\.\w+)\n/.exec(text)?.[1];
    return file ? [{ file, text }] : [];
  });
}
