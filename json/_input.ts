import { textDecoder, textEncoder } from "../internal/encoding.ts";
import { cutOffAt, invalidJson } from "./_fault.ts";
import { JsonDecodeError } from "./error.ts";

/** The input as text, with its byte-order mark still in place. */
export function readInput(input: string | Uint8Array | ArrayBuffer, maxLength: number): string {
  const data = typeof input === "string" ? input : bytesOf(input);
  if (data.length > maxLength) {
    throw new JsonDecodeError(
      "InputTooLarge",
      `Cannot decode JSON: the input's length, ${data.length}, is above maxLength, ${maxLength}`,
    );
  }
  if (typeof data === "string") return data;
  const text = textDecoder("utf-8", { ignoreBOM: true }).decode(data);
  checkReplacements(text, data);
  return text;
}

function bytesOf(input: unknown): Uint8Array {
  // By tag, because `instanceof` fails for bytes from another realm, such as a test sandbox.
  const tag = Object.prototype.toString.call(input).slice(8, -1);
  if (tag === "Uint8Array") return input as Uint8Array;
  if (tag === "ArrayBuffer") return new Uint8Array(input as ArrayBuffer);
  throw new TypeError(`Cannot decode JSON: the input must be a string or UTF-8 bytes, not ${tag}`);
}

/** Throws at the first U+FFFD in `text` that stands for bad bytes and not for itself. */
function checkReplacements(text: string, bytes: Uint8Array): void {
  if (!text.includes("\ufffd")) return;
  const encoded = textEncoder().encode(text);
  let differs = 0;
  while (differs < encoded.length && encoded[differs] === bytes[differs]) differs++;
  if (differs === encoded.length) return;
  while ((encoded[differs]! & 0xc0) === 0x80) differs--;

  const offset = textDecoder("utf-8", { ignoreBOM: true })
    .decode(bytes.subarray(0, differs)).length;
  const startsCharacter = bytes[differs]! >= 0xc2 && bytes[differs]! <= 0xf4;
  throw invalidJson(
    text,
    startsCharacter && offset === text.length - 1
      ? cutOffAt(offset)
      : { offset, reason: "the bytes are not UTF-8", truncated: false },
  );
}
