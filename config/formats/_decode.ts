// Bytes to text, for files as editors and shells really save them.
import { textDecoder } from "../../internal/encoding.ts";
import { loadError } from "../error.ts";

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = textDecoder(encoding, { fatal: true });
  try {
    // Node 20 takes windows-1252 for Latin-1, unless it is asked to stream.
    return encoding === "utf-8"
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  return a === 0xef && b === 0xbb && c === 0xbf ? "utf-8" : undefined;
}

/** Every format is held together by `=`, `:` and line feeds, which UTF-16 pairs with a zero byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (!bytes.includes(0)) return undefined;
  const isSyntax = (byte: number): boolean =>
    byte === 0x0a || byte === 0x3a || byte === 0x3d || byte === 0x7b || byte === 0x23;
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if (bytes[at + 1] === 0 && isSyntax(bytes[at]!)) little++;
    if (bytes[at] === 0 && isSyntax(bytes[at + 1]!)) big++;
  }
  return little > big ? "utf-16le" : big > little ? "utf-16be" : undefined;
}

/** One stray byte must not turn every other accent of a UTF-8 file into two Latin-1 characters. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = textDecoder().decode(bytes);
  return text.replace(/[\0-\x7f\ufffd]+/g, "").length >= text.split("\ufffd").length - 1;
}

function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return text;
}

export function checkEncoding(encoding: string): void {
  try {
    textDecoder(encoding);
  } catch {
    throw new TypeError(`Cannot use the encoding "${encoding}": name one such as "windows-1252"`);
  }
}

/** A byte-order mark outranks `encoding`. `orLatin1` is the rule of `.properties`. */
export function decodeFile(bytes: Uint8Array, source: string, { encoding, orLatin1 }: {
  encoding?: string | undefined;
  orLatin1?: boolean;
} = {}): string {
  const known = markedEncoding(bytes) ?? encoding ?? unmarkedUtf16(bytes);
  const text = decode(bytes, known ?? "utf-8") ??
    (orLatin1 && !known && !isMostlyUtf8(bytes) ? latin1(bytes) : undefined);
  if (text !== undefined && !text.includes("\0")) return text;
  const lossy = text ?? textDecoder(known).decode(bytes);
  const line = normalize(lossy.slice(0, lossy.search(/[\0\ufffd]|$/))).split("\n").length;
  const cause = text === undefined
    ? `it is not valid ${(known ?? "utf-8").toUpperCase()}`
    : "it holds a NUL character, as binary and UTF-32 files do";
  const remedy = 'save it as UTF-8, or name its code page in the encoding option ("windows-1252")';
  throw loadError("ParseError", { source, line }, `${cause}; ${remedy}`);
}

/** Text with no byte-order mark and with line feeds alone, which is what the formats expect. */
export function normalize(text: string): string {
  const bare = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return bare.includes("\r") ? bare.replace(/\r\n?/g, "\n") : bare;
}
