import { textDecoder, textEncoder } from "../../internal/encoding.ts";
import { refuseArgument } from "../describe/_check.ts";
import type { StreamName } from "../runtime/_interface.ts";

/** V8 has no longer string, and runtimes differ in the error that says so. */
export const LONGEST_TEXT = 2 ** 29 - 24;

/** What an output holds of one stream. */
export interface Kept {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly truncated: boolean;
  /** Why bytes are missing though the caller set no limit, and what to write. */
  readonly gap?: string | undefined;
}

export function keptFrom(name: StreamName, data: unknown): Kept {
  if (typeof data === "string") return { bytes: textEncoder().encode(data), truncated: false };
  if (data instanceof Uint8Array) return { bytes: new Uint8Array(data), truncated: false };
  return refuseArgument(`"${name}"`, "text or a Uint8Array", data);
}

/** Leaves out a character that the limit cut in two. Throws what the decoder does. */
export function decodeKept(kept: Kept, keep: "head" | "tail", fatal: boolean): string {
  const { bytes, truncated } = kept;
  const lacksStart = truncated && keep === "tail";
  let start = 0;
  while (lacksStart && start < 3 && bytes[start]! >> 6 === 0b10) start++;
  // As a stream, the decoder holds back an unfinished last character.
  return textDecoder("utf-8", { fatal, ignoreBOM: true })
    .decode(bytes.subarray(start), { stream: truncated && !lacksStart });
}
