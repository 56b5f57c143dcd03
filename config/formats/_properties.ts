// `.properties`, as `java.util.Properties` reads them.
import { parseKey } from "../../internal/paths.ts";
import { insert, textLeaf } from "../tree/_building.ts";
import type { Layer } from "../tree/_layer.ts";

const ESCAPES: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function continues(line: string): boolean {
  let at = line.length;
  while (line[at - 1] === "\\") at--;
  return (line.length - at) % 2 === 1;
}

function endOfKey(entry: string): number {
  let at = 0;
  while (at < entry.length && !"=: \t\f".includes(entry[at]!)) {
    at += entry[at] === "\\" ? 2 : 1;
  }
  return at;
}

/** Java would take these lines for keys with no value, which nobody means. */
function checkIsEntry(entry: string, layer: Layer, line: number): void {
  if (/^\[[^=:]+\]\s*(?:[#;].*)?$/.test(entry)) {
    const cause = "it looks like the header of a section, but .properties has none; " +
      "start each key below with the section's name, or end this line with = if it is a key";
    throw layer.error(cause, line);
  }
  if (/^(?:```|~~~)\w*\s*$/.test(entry)) {
    throw layer.error("it is a Markdown code fence; remove the line", line);
  }
}

const SPRING_PART = "it starts another document for Spring, but here the keys after it would win " +
  "whatever the profile; give each profile a file of its own, or write # --- if a comment is meant";

export function readProperties(text: string, layer: Layer): void {
  let entry = "";
  let start = 0;
  /** The line of the latest `#---`. It is a comment, unless a repeated key or a profile follows. */
  let separator = 0;
  const keyLines = text.includes("---") ? new Map<string, number>() : undefined;

  const unescape = (part: string): string =>
    part.replace(/\\(u[\da-fA-F]{4}|[^])/g, (_, code: string) => {
      if (code === "u") throw layer.error("\\u needs four hex digits; write \\ as \\\\", start);
      return code.length > 1
        ? String.fromCharCode(parseInt(code.slice(1), 16))
        : ESCAPES[code] ?? code;
    });

  for (let at = 0, number = 1; at < text.length; number++) {
    const raw = text.slice(at, at = text.indexOf("\n", at) + 1 || text.length);
    const line = raw.replace("\n", "").replace(/^[ \t\f]+/, "");
    if (entry === "") {
      if (/^[#!]---\s*$/.test(raw)) separator = number;
      if (line[0] === "#" || line[0] === "!" || line === "") continue;
      start = number;
    }
    const goesOn = continues(line);
    entry += goesOn ? line.slice(0, -1) : line;
    if (goesOn && at < text.length) continue;
    checkIsEntry(entry, layer, start);
    const end = endOfKey(entry);
    const value = unescape(entry.slice(end).replace(/^[ \t\f]*[=:]?[ \t\f]*/, ""));
    const key = unescape(entry.slice(0, end));
    const isRepeat = (keyLines?.get(key) ?? Infinity) < separator;
    if (isRepeat || (separator > 0 && key.startsWith("spring.config.activate."))) {
      throw layer.error(SPRING_PART, separator);
    }
    keyLines?.set(key, start);
    insert(layer.root, parseKey(key), textLeaf(layer, value, start));
    entry = "";
  }
}
