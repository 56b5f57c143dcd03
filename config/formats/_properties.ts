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

/** Spring parts a file at each line `#---`, and reads a part only where its profile is active. */
class SpringParts {
  readonly #earlier = new Set<string>();
  #current: string[] = [];
  /** The separator above the current part, until it has been reported. */
  #separator: { readonly key: string; readonly line: number } | undefined = undefined;

  constructor(readonly layer: Layer) {}

  noteComment(comment: string, line: number): void {
    if (!/^[#!]---\s*$/.test(comment)) return;
    for (const key of this.#current) this.#earlier.add(key);
    this.#current = [];
    this.#separator = { key: comment.trim(), line };
  }

  /** A separator that changes nothing may be a mere ornament. */
  noteKey(key: string): void {
    this.#current.push(key);
    if (!this.#separator) return;
    if (!this.#earlier.has(key) && !key.startsWith("spring.config.activate.")) return;
    const message = "starts another document for Spring, but is a comment here, so the keys " +
      "after it win whatever the profile; give each profile a file of its own, " +
      "or write # --- if a comment is meant";
    this.layer.slips.push({ ...this.#separator, message });
    this.#separator = undefined;
  }
}

export function readProperties(text: string, layer: Layer): void {
  let entry = "";
  let start = 0;
  const parts = new SpringParts(layer);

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
      const isComment = line[0] === "#" || line[0] === "!";
      if (isComment) parts.noteComment(raw, number);
      if (isComment || line === "") continue;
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
    const key = unescape(entry.slice(0, end));
    parts.noteKey(key);
    insert(layer.root, parseKey(key), textLeaf(layer, value, start));
    entry = "";
  }
}
