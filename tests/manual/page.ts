// Reads a page of the manual as the steps that a reader would take:
//
// - A block whose first line is a comment with just a file's name is that file.
// - In a `console` block, `$ ` starts a command, and the lines up to the next are what it prints.
// - A `text` block is what the program in the block before it prints.
import { readFileSync } from "node:fs";
import { onDeno } from "../support/runtime.ts";

// On Node the tests run from a copy, one folder down, that has no pages.
const ROOT = new URL(onDeno ? "../../" : "../../../", import.meta.url);

function commandsIn(transcript) {
  return transcript.replaceAll(/\\\n */g, "").split(/^\$ /m).slice(1).map((part) => {
    const end = part.indexOf("\n");
    return { command: part.slice(0, end), prints: part.slice(end + 1) };
  });
}

/** Each step is `{ file, text }` or `{ command, prints }`. */
export function stepsOf(page) {
  const markdown = readFileSync(new URL(page, ROOT), "utf8").replaceAll("\r\n", "\n");
  const blocks = Array.from(
    markdown.matchAll(/^(`{3,})(\w*).*\n([^]*?)^\1$/gm),
    ([, , language, text]) => ({ language, text }),
  );
  return blocks.flatMap(({ language, text }, index) => {
    if (language === "console") return commandsIn(text);
    if (language === "text") {
      return [
        { file: "example.ts", text: blocks[index - 1].text },
        { command: "deno run -A example.ts", prints: text },
      ];
    }
    const file = /^(?:#|\/\/) ([\w.]*\.\w+)\n/.exec(text)?.[1];
    return file ? [{ file, text }] : [];
  });
}
