// A `.env` file as entries whose values can be replaced, with every other byte left as it is.
import { Buffer } from "node:buffer";
import { decodeFile, normalize } from "../../formats/_decode.ts";
import { readEnv } from "../../formats/_env.ts";
import { DEFAULT_LIMITS } from "../../options.ts";
import { Layer } from "../../tree/_layer.ts";
import type { Original } from "./_writer.ts";

export interface Entry {
  readonly name: string;
  readonly line: number;
  /** The value with its quotes and escapes. */
  readonly written: string;
  /** The value without them, and with its references unexpanded. */
  readonly text: string;
  /** Where `written` starts in the normalized text. */
  readonly start: number;
}

/** Every assignment of the file in its order, also one that a later line overrides. */
export function entriesOf({ name, bytes }: { name: string; bytes: Uint8Array }): Entry[] {
  const whole = normalize(decodeFile(bytes, name));
  const entries: Entry[] = [];
  const layer = new Layer(name, "dotenv", DEFAULT_LIMITS);
  layer.hooks.onEntry = ({ name, line, text }, start, end) =>
    entries.push({ name: name!, line, text: text!, written: whole.slice(start, end), start });
  readEnv(whole, layer);
  return entries;
}

/** The bytes of `file` with new `values`, which need no quotes and are in the file's order. */
export function withValues(file: Original, values: ReadonlyMap<Entry, string>): Buffer {
  const text = file.bytes.toString();
  // An entry's place counts no byte-order mark, and one character for CRLF.
  let [normal, own] = [0, text.startsWith("\ufeff") ? 1 : 0];
  const advanceTo = (place: number): number => {
    for (; normal < place; normal++) own += text.startsWith("\r\n", own) ? 2 : 1;
    return own;
  };
  let changed = "";
  let done = 0;
  for (const [{ start, written }, value] of values) {
    const quote = /^(["'`])[^]*\1$/.exec(written)?.[1] ?? "";
    changed += text.slice(done, advanceTo(start)) + quote + value + quote;
    done = advanceTo(start + written.length);
    // In `A= # note` the blank ends at the `#`, which starts a comment only after a space.
    if (written === "" && text[done] === "#") changed += " ";
  }
  return Buffer.from(changed + text.slice(done));
}
