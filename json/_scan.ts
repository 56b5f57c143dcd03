// The one reader of JSON's structure. `JSON.parse` can neither say where a value ends nor, in the
// same words on every runtime, where it breaks.
import type { ScanFault } from "./_fault.ts";
import { type Grammar, skipGap } from "./_grammar.ts";
import { scanKey, scanScalar, unexpected } from "./_tokens.ts";

/** Called for each token as a scan passes it, even if the scan later finds a fault. */
export interface Visitor {
  /** An object or an array starts. */
  open?(start: number): void;
  key?(start: number, end: number): void;
  scalar?(start: number, end: number): void;
  /** The innermost object or array ends. */
  close?(): void;
}

const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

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
  /** The bracket that closes the innermost open container, or 0 outside of all. */
  let closer = 0;
  // One byte for each open bracket, since a text may consist of nothing else.
  let outer: Uint8Array = new Uint8Array(16);
  let depth = 0;
  for (;;) {
    if (closer === CLOSE_OBJECT) {
      const end = scanKey(text, offset, grammar);
      if (typeof end !== "number") return end;
      visitor?.key?.(offset, end);
      const colon = skipGap(text, end, grammar);
      if (text.charCodeAt(colon) !== COLON) return unexpected(text, colon, ":", grammar);
      offset = skipGap(text, colon + 1, grammar);
    }

    const code = text.charCodeAt(offset);
    if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      visitor?.open?.(offset);
      if (depth === outer.length) outer = doubled(outer);
      outer[depth++] = closer;
      // In ASCII, each closing bracket is two after its opener.
      closer = code + 2;
      offset = skipGap(text, offset + 1, grammar);
      if (text.charCodeAt(offset) !== closer) continue;
    } else {
      const end = scanScalar(text, offset, grammar);
      if (typeof end !== "number") return end;
      visitor?.scalar?.(offset, end);
      offset = end;
    }

    for (;; offset++, closer = outer[--depth]!) {
      if (closer === 0) return offset;
      offset = skipGap(text, offset, grammar);
      if (text.charCodeAt(offset) === COMMA) {
        offset = skipGap(text, offset + 1, grammar);
        if (!grammar.commented || text.charCodeAt(offset) !== closer) break;
      }
      if (text.charCodeAt(offset) !== closer) {
        return unexpected(text, offset, closer === CLOSE_OBJECT ? "}" : "]", grammar);
      }
      visitor?.close?.();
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
