// Under the failsafe schema a YAML parser gives each scalar's own text, but not whether it was
// quoted or tagged, nor its line. So marks are written into the text first, at the start of what
// may be a scalar. A mark that lands inside a scalar or a comment instead does no harm: every
// scalar has its marks taken out again.

import { countLines } from "../../internal/text.ts";

/** What the marks of one scalar said. */
export interface Marked {
  readonly text: string;
  /** `str` if it was quoted, a tag's name, `complex` for a key that is a list, or `undefined`. */
  readonly tag: string | undefined;
  readonly line: number;
}

/** What may stand between a tag and its text: an anchor, and a quote or a block's header. */
const LEAD = String.raw`(?:&\S{1,256} +)?(?:["']|[|>][-+]?\n +)?`;
const NAMED = String.raw`!!(int|float|bool|null|timestamp|binary)( +${LEAD})`;
const TAG = new RegExp(
  String
    .raw`(?<![^\s[{,])(?:${NAMED}|(!!str|!)(\s+${LEAD}))(?=[\w~+/\\]|[-.][^\s.-]|-\.)`,
  "g",
);
const QUOTED = /["'](?=[-+.\d~<]|null|true|false|[a-z]{0,4}\\)/gi;
const STRIPPED_BLOCK = /(?<!\S)[|>](?:-\d?|\d-)[ \t]*(?:#.*)?\n +(?=[+.\d~ntf]|-[.\d])/gi;
const EMPTY_WITH_ANCHOR = /(?<![^\s[{,])&\S{1,256} +(?:"(?=")|'(?=' *(?:[,\]}#]|$)))/gm;
const LIST_AS_KEY =
  /^[ -]*(?:\? +(?:- +|\[ *)|\[ *(?=[\w ,.-]*\] *:\s)|\[ *"(?=[\w.-]+"(?:, *"[\w.-]+")* *\] *:\s))(?=\w)/gm;
const BLANKS_AFTER_BACKSLASH = /(?<!\\)((?:\\\\){0,256})(\\\n(?:[ \t]*\n){1,256})/g;
const START = new RegExp(
  String
    .raw`(?:^[ \t]*(?:[-?][ \t]+)*|[[{,](?!\d{4}:)[ \t]*)(?:[&!]\S{1,256} +)*` + String
    .raw`(?:["'](?=[^\s'",:#\]}])|(?=[^\s#&*!|>'"%@\x60[\]{},?:\\.-]|[-.][^\s.-]|\.\.\/))`,
  "g",
);

/** A character that is neither in `text` nor spelled by an escape there. */
function unusedCharacter(text: string): string {
  if (!text.includes("¤") && !/\\[xu]0*a4/i.test(text)) return "¤";
  const used = new Set(Array.from(text, (char) => char.codePointAt(0)));
  for (const [, x, u, U] of text.matchAll(/\\(?:x(\w{2})|u(\w{4})|U(\w{8}))/g)) {
    used.add(parseInt(x ?? u ?? U!, 16));
  }
  let code = 0xe000;
  while (used.has(code) || code === 0xfeff || (code & 0xfffe) === 0xfffe) {
    code++;
  }
  return String.fromCodePoint(code);
}

export class Marks {
  /** The text, marked for all that decides a value. */
  readonly text: string;
  readonly #char: string;

  constructor(text: string) {
    const char = this.#char = unusedCharacter(text);
    const mark = (code: string | number): string => `${char}${code}${char}`;
    if (text.includes("!")) {
      // The failsafe schema knows no other scalar tag than !!str.
      text = text.replace(
        TAG,
        (_, name, space, strTag, strSpace) =>
          name ? `!!str${space}${mark(name)}` : strTag + strSpace + mark("str"),
      );
    }
    text = text.replace(QUOTED, `$&${mark("str")}`);
    if (/[|>]\d?-/.test(text)) text = text.replace(STRIPPED_BLOCK, `$&${mark("str")}`);
    // @std/yaml loses an alias of an empty string.
    if (text.includes("&")) text = text.replace(EMPTY_WITH_ANCHOR, `$&${mark("str")}`);
    // Several `<<` in one mapping would be duplicates to the parser.
    if (text.includes("<<")) text = text.replace(/<<(?= *:\s)/g, (key, at) => key + mark(`m${at}`));
    // @std/yaml joins a list that is a key into one name.
    if (/\? |\] *:/.test(text)) text = text.replace(LIST_AS_KEY, `$&${mark("complex")}`);
    // Both parsers drop the blank lines after a line that ends in a backslash, in double quotes.
    if (text.includes("\\\n")) {
      text = text.replace(
        BLANKS_AFTER_BACKSLASH,
        (_, pairs, rest: string) => pairs + mark(`+${countLines(rest) - 1}`) + rest,
      );
    }
    this.text = text;
  }

  /** The same text, with its line in each key and item. */
  withLines(): string {
    const char = this.#char;
    return this.text.split("\n")
      .map((line, index) => line.replace(START, `$&${char}${index + 1}${char}`))
      .join("\n");
  }

  has(scalar: string): boolean {
    return scalar.includes(this.#char);
  }

  read(scalar: string): Marked {
    const pieces = scalar.split(this.#char);
    let text = pieces[0]!;
    let tag: string | undefined;
    let line = 0;
    for (let index = 1; index < pieces.length; index += 2) {
      const code = pieces[index]!;
      if (/^\d/.test(code)) line ||= Number(code);
      else if (code[0] === "+") {
        // Where the backslash is still there, the text was not in double quotes.
        if (!/^(?:\\?\n|\\$)/.test(pieces[index + 1]!)) text += "\n".repeat(Number(code));
      } else if (text === "") tag ??= code;
      else if (!/^(?:m\d|str|complex)/.test(code)) {
        const at = text.lastIndexOf("!!str"); // what looked like a tag was part of the text
        text = `${text.slice(0, at)}!!${code}${text.slice(at + 5)}`;
      }
      text += pieces[index + 1] ?? "";
    }
    return { text, tag, line };
  }
}
