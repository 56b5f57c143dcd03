import { textDecoder, textEncoder } from "../../internal/encoding.ts";
import { refuseArgument } from "../describe/_check.ts";
import { type Callee, placeOfCall, warnOnce } from "../describe/_warning.ts";
import type { StreamName } from "../runtime/_interface.ts";

/** What an output holds of one stream. */
export interface Kept {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly truncated: boolean;
  /** Why bytes may be missing, though the caller set no limit. */
  readonly gap?: "uncaptured" | "defaultLimit" | undefined;
}

const GAP_WARNINGS = {
  uncaptured: "is empty whatever the command printed, since stdout was not captured. Use " +
    'stdout: "capture", with echo: true to show it as well, or call $`…`.text() at once. ' +
    "stdoutText() gives what was kept with no warning",
  defaultLimit: "gives only a part of stdout, since a loop read that stream, which limits its " +
    "capture to 1 MiB. Set maxStdoutBytes: to Infinity for all of it, or to the size that you mean",
};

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

/** Warns that what `member` gives is not what the child wrote to stdout. */
export function warnOfGap({ gap }: Kept, member: string, callee: Callee): void {
  if (gap) warnOnce(`${member}${placeOfCall(callee)} ${GAP_WARNINGS[gap]}`);
}

/** Has what was kept of a stream give its text in a template. */
export function showKeptAsText(name: StreamName, kept: Kept, keep: "head" | "tail"): void {
  showAsText(kept.bytes, (callee) => {
    if (name === "stdout") warnOfGap(kept, name, callee);
    return decodeKept(kept, keep, false);
  });
}

/**
 * Has `bytes` give their text in a template, as a Node `Buffer` does. A subclass would not be
 * deep-equal to a plain `Uint8Array`, so the method is their own, and hidden.
 */
export function showAsText<T extends Uint8Array>(bytes: T, read: (callee: Callee) => string): T {
  function toString(encoding = "utf8"): string {
    if (/^utf-?8$/i.test(encoding)) return read(toString);
    return refuseArgument("the encoding", '"utf8"', encoding, "; use Buffer.from(bytes)");
  }
  return Object.defineProperty(bytes, "toString", { value: toString, configurable: true });
}
