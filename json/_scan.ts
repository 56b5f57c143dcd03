// The one reader of JSON's structure. `JSON.parse` can neither say where a value ends nor, in the
// same words on every runtime, where it breaks.
import type { ScanFault } from "./_fault.ts";
import { type Grammar, skipGap } from "./_grammar.ts";
import { scanKey, scanScalar, unexpected } from "./_tokens.ts";

/** Is told each token as a scan passes it, so it may hear the start of a value that then breaks. */
export interface Visitor {
  /** An object or an array starts. */
  open(start: number): void;
  key(start: number, end: number): void;
  scalar(start: number, end: number): void;
  /** The innermost object or array ends. */
  close(): void;
}

/** One byte for each open bracket. Few scans need more. */
const SHALLOW = 32;

function doubled(bytes: Uint8Array): Uint8Array {
  const larger = new Uint8Array(bytes.length * 2);
  larger.set(bytes);
  return larger;
}

/** The offset after the value that starts at `offset`, or its first fault. Any depth is fine. */
export function scanValue(
  text: string,
  offset: number,
  grammar: Grammar,
  visitor?: Visitor,
): number | ScanFault {
  let inObject: Uint8Array = new Uint8Array(SHALLOW);
  let depth = 0;
  for (;;) {
    if (depth > 0 && inObject[depth - 1]) {
      const end = scanKey(text, offset, grammar);
      if (typeof end !== "number") return end;
      visitor?.key(offset, end);
      const colon = skipGap(text, end, grammar);
      if (text[colon] !== ":") return unexpected(text, colon, ":", grammar);
      offset = skipGap(text, colon + 1, grammar);
    }

    const char = text[offset];
    if (char === "{" || char === "[") {
      visitor?.open(offset);
      if (depth === inObject.length) inObject = doubled(inObject);
      inObject[depth++] = char === "{" ? 1 : 0;
      offset = skipGap(text, offset + 1, grammar);
      if (text[offset] !== (char === "{" ? "}" : "]")) continue;
    } else {
      const end = scanScalar(text, offset, grammar);
      if (typeof end !== "number") return end;
      visitor?.scalar(offset, end);
      offset = end;
    }

    for (;; offset++, depth--) {
      if (depth === 0) return offset;
      const closer = inObject[depth - 1] ? "}" : "]";
      offset = skipGap(text, offset, grammar);
      if (text[offset] === ",") {
        offset = skipGap(text, offset + 1, grammar);
        if (!grammar.commented || text[offset] !== closer) break;
      }
      if (text[offset] !== closer) return unexpected(text, offset, closer, grammar);
      visitor?.close();
    }
  }
}

/** Scans a text that should be one value from `start` on, and gives its first fault if any. */
export function findFault(
  text: string,
  start: number,
  grammar: Grammar,
  visitor?: Visitor,
): ScanFault | undefined {
  const end = scanValue(text, skipGap(text, start, grammar), grammar, visitor);
  if (typeof end !== "number") return end;
  const rest = skipGap(text, end, grammar);
  return rest < text.length ? unexpected(text, rest, "end", grammar) : undefined;
}
