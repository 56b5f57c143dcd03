// White space on which the two YAML parsers go wrong, or disagree with the tools that people use.
// Each change here keeps the meaning of the text and the number of every line.
import type { Layer } from "../tree/_layer.ts";

const NO_BREAK = "[\u00a0\u2007\u202f]";
/** A no-break space at a key's colon or after an item's dash, as text from a web page has. */
const GLUED = new RegExp(
  String.raw`^[ -]*(?!-)[\p{L}\p{N}_./-]+(?:: *${NO_BREAK}|${NO_BREAK} *:)|^ *-${NO_BREAK}`,
  "u",
);
const OPENS_QUOTE = /(?:^[ -]*|: +)["']/;
const NEEDS_A_LOOK = /[ \t]\n|[\u00a0\u2007\u202f]|^ *[\t\]}]|&\S{1,256}(?: +#.*)?$/m;
const BLOCK_HEADER = /(?<!\S)[|>][-+\d]{0,2}\s*$/;
const OPENS_FLOW = /(?:^[ -]*|:\s+)(?:[&!]\S{1,256} +){0,2}[[{]/;
const LONE_ANCHOR = /^ *(?:- +)*(?:[\w.-]+: +|- +)&[\w.-]+(?= +#|$)/;
const INDENTED_BY_TAB = /^ *\t[ \t]*(?:-(?:\s|$)|(?:"[^"]*"|[^\s#"][^#]*?):(?:\s|$))/;

const indentOf = (line: string): number => line.search(/[^ ]|$/);

/** The column of the key or the dash that a value at the end of `line` belongs to. */
function ownerColumn(line: string): number {
  const start = /^ *(?:[-?:]\s+)*/.exec(line)![0];
  return /:\s/.test(line.slice(start.length)) ? start.length : start.trimEnd().length - 1;
}

/** `line` without its comment, and with `x` for each quoted text. */
function withoutText(line: string): string {
  return line.replace(
    /(?<![^\s[{,:])(?:"[^"\\]*(?:\\.[^"\\]*){0,999}"|(?:'[^']*'){1,999})|(?<!\S)#.*/g,
    (text) => text[0] === "#" ? "" : "x",
  );
}

/** The opening brackets on `line` less the closing ones. */
function bracketsOn(line: string): number {
  const bare = withoutText(line);
  return bare.split(/[[{]/).length - bare.split(/[\]}]/).length;
}

/** Each line of `text` without what the user is free to write: comments, quotes and `|` blocks. */
export function syntaxOf(text: string): string[] {
  let blockOwner = Infinity;
  return text.split("\n").map((line) => {
    if (indentOf(line) > blockOwner || line.trim() === "") return "";
    const bare = `${withoutText(line)} `;
    blockOwner = BLOCK_HEADER.test(bare) ? ownerColumn(bare) : Infinity;
    return bare.trimEnd();
  });
}

/** `bare` is a line without its quoted texts. Between brackets, it may have several keys. */
function checkSpaces(bare: string, isInBrackets: boolean, layer: Layer, line: number): void {
  if (!(isInBrackets ? bare.split(/[[{,]/) : [bare]).some((part) => GLUED.test(part))) return;
  const cause = "it has a no-break space at a colon or a dash, which YAML takes for text; " +
    "write a plain space, or quotes if the text is meant";
  throw layer.error(cause, line);
}

function trimEnd(line: string): string {
  let end = line.length;
  while ((line[end - 1] === " " || line[end - 1] === "\t") && line[end - 2] !== "\\") end--;
  return line.slice(0, end);
}

export function tidyLines(text: string, layer: Layer): string {
  if (!NEEDS_A_LOOK.test(text)) return text;
  const lines = text.split("\n");
  let blockOwner = Infinity; // lines right of this column are the text of a `|` or `>` scalar
  let quoteOwner = Infinity; // the same for a quoted text of several lines
  let owner = -1;
  let brackets = 0;
  let anchorAt = -1;

  const closeAnchor = (): void => {
    // @std/yaml reads an alias of an empty value as an empty list.
    if (anchorAt >= 0) lines[anchorAt] = lines[anchorAt]!.replace(LONE_ANCHOR, "$& ~");
  };

  lines.forEach((raw, index) => {
    const indent = indentOf(raw);
    if (blockOwner < Infinity && (indent > blockOwner || indent === raw.length)) return;
    blockOwner = Infinity;
    // @std/yaml keeps the spaces before a line break in quotes.
    const line = lines[index] = trimEnd(raw);
    if (/^\s*(?:#|$)/.test(line)) return;
    const isItemOfKey = indent === owner && /^ *-(?:\s|$)/.test(line) &&
      lines[anchorAt]?.[owner] !== "-";
    if (indent <= owner && !isItemOfKey) closeAnchor();
    anchorAt = -1;

    const isCloser = /^ *[\]}]/.test(line);
    if (brackets > 0 && (isCloser || indent > owner)) {
      // js-yaml alone refuses a closing bracket that is lined up with its key.
      if (isCloser) lines[index] = " ".repeat(Math.max(0, owner + 1 - indent)) + line;
      if (!/["']/.test(withoutText(line))) checkSpaces(withoutText(line), true, layer, index + 1);
      brackets = Math.max(0, brackets + bracketsOn(line));
      return;
    }
    // @std/yaml would take the line for one that is not indented.
    if (INDENTED_BY_TAB.test(line)) {
      throw layer.error("a tab is used to indent; use spaces", index + 1);
    }
    const bare = `${withoutText(line)} `;
    if (line[indent] === "\u00a0" && bare.includes(": ")) {
      throw layer.error("the indentation must be plain spaces", index + 1);
    }
    if (/^ *[-?:]\s|:\s/.test(bare)) owner = ownerColumn(bare);
    if (indent <= quoteOwner) {
      checkSpaces(bare, OPENS_FLOW.test(bare), layer, index + 1);
      quoteOwner = OPENS_QUOTE.test(bare) ? owner : Infinity;
    }
    brackets = OPENS_FLOW.test(bare) ? bracketsOn(line) : 0;
    if (BLOCK_HEADER.test(bare)) blockOwner = owner;
    else if (LONE_ANCHOR.test(line)) anchorAt = index;
  });
  closeAnchor();
  return lines.join("\n");
}
