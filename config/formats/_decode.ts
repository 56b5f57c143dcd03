// Bytes to text.
import { textDecoder } from "../../internal/encoding.ts";
import { loadError } from "../error.ts";

const REMEDY = "save it as UTF-8, or name what it is in the encoding option: " +
  '"utf-16le" if Windows PowerShell 5 wrote it, or a code page such as "windows-1252"';

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = textDecoder(encoding, { fatal: true });
  try {
    if (decoder.encoding !== "windows-1252") return decoder.decode(bytes);
    // Node 20 takes this one for Latin-1, which has no €, unless it is asked to stream.
    return decoder.decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

export function checkEncoding(encoding: string): void {
  try {
    textDecoder(encoding);
  } catch {
    throw new TypeError(`Cannot use the encoding "${encoding}": name one such as "windows-1252"`);
  }
}

export function decodeFile(
  bytes: Uint8Array,
  source: string,
  encoding = "utf-8",
  remedy = REMEDY,
): string {
  // A code page would read the mark as letters, and put them in front of the first key.
  const isMarkedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (isMarkedUtf8 && textDecoder(encoding).encoding !== "utf-8") {
    throw loadError("ParseError", { source }, "it is marked as UTF-8; drop the encoding option");
  }
  const text = decode(bytes, encoding);
  // UTF-16 with no mark can be valid UTF-8, with a NUL beside each letter.
  if (text !== undefined && !text.includes("\0")) return text;
  const lossy = textDecoder(encoding).decode(bytes);
  const line = normalize(lossy.slice(0, lossy.search(/[\0\ufffd]|$/))).split("\n").length;
  const cause = text ? "it holds a NUL character" : `it is not valid ${encoding.toUpperCase()}`;
  throw loadError("ParseError", { source, line }, `${cause}; ${remedy}`);
}

/** Text with no byte-order mark and with line feeds alone, which is what the formats expect. */
export function normalize(text: string): string {
  const bare = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return bare.includes("\r") ? bare.replace(/\r\n?/g, "\n") : bare;
}
