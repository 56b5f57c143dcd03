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

export function readProperties(text: string, layer: Layer): void {
  let entry = "";
  let start = 0;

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
      if (line === "" || line[0] === "#" || line[0] === "!") continue;
      start = number;
    }
    const goesOn = continues(line);
    entry += goesOn ? line.slice(0, -1) : line;
    if (goesOn && at < text.length) continue;
    if (entry[0] === "[" && /^\[[^\]=:]+\]\s*$/.test(entry)) {
      const message =
        "looks like the header of a section, but .properties has none, so the keys after it " +
        "stand at the top; start each with the section's name, or end this line with = if it is a key";
      layer.slips.push({ key: entry.trim(), line: start, message });
    }
    if (/^```\w*\s*$/.test(entry)) {
      const message =
        "is a Markdown code fence, and is read as a key; remove the line, or end it with =";
      layer.slips.push({ key: entry.trim(), line: start, message });
    }
    const end = endOfKey(entry);
    const value = unescape(entry.slice(end).replace(/^[ \t\f]*[=:]?[ \t\f]*/, ""));
    insert(layer.root, parseKey(unescape(entry.slice(0, end))), textLeaf(layer, value, start));
    entry = "";
  }
}
