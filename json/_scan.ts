// Checks the grammar and builds nothing. `JSON.parse` can neither say where a value ends nor, in
// the same words on every runtime, where it breaks.
import type { SyntaxFault } from "./_fault.ts";
import { skipBlank } from "./_text.ts";
import { faultAt, scanScalar, scanString } from "./_tokens.ts";
import type { DecodeRules } from "./options.ts";

/** One byte for each open bracket. Scans share this start, as most never need more. */
const SHALLOW: Uint8Array = /* @__PURE__ */ new Uint8Array(64);

function doubled(bytes: Uint8Array): Uint8Array {
  const larger = new Uint8Array(bytes.length * 2);
  larger.set(bytes);
  return larger;
}

/** The offset after the value that starts at `offset`, or its first fault. Any depth is fine. */
export function scanValue(
  text: string,
  offset: number,
  settings: DecodeRules,
): number | SyntaxFault {
  const colours = settings.extract;
  let inObject = SHALLOW;
  let depth = 0;
  for (;;) {
    if (depth > 0 && inObject[depth - 1]) {
      const next = scanKey(text, offset, settings);
      if (typeof next !== "number") return next;
      offset = next;
    }

    const char = text[offset];
    if (char === "{" || char === "[") {
      const closer = char === "{" ? "}" : "]";
      offset = skipBlank(text, offset + 1, colours);
      if (text[offset] !== closer) {
        if (depth === inObject.length) inObject = doubled(inObject);
        inObject[depth++] = char === "{" ? 1 : 0;
        continue;
      }
      offset++;
    } else {
      const next = scanScalar(text, offset, settings);
      if (typeof next !== "number") return next;
      offset = next;
    }

    for (;; offset++, depth--) {
      if (depth === 0) return offset;
      const closer = inObject[depth - 1] ? "}" : "]";
      offset = skipBlank(text, offset, colours);
      if (text[offset] === ",") break;
      if (text[offset] !== closer) return faultAt(text, offset, `expected "," or "${closer}"`);
    }
    offset = skipBlank(text, offset + 1, colours);
  }
}

/** Scans a key and its colon, up to the start of the member's value. */
export function scanKey(text: string, offset: number, settings: DecodeRules): number | SyntaxFault {
  if (text[offset] !== '"') return faultAt(text, offset, "expected a key in double quotes");
  const end = scanString(text, offset, settings);
  if (typeof end !== "number") return end;
  const colon = skipBlank(text, end, settings.extract);
  if (text[colon] !== ":") return faultAt(text, colon, `expected ":"`);
  return skipBlank(text, colon + 1, settings.extract);
}

/** The first fault of a text that should be one value from `start` on, if it has one. */
export function findFault(
  text: string,
  start: number,
  settings: DecodeRules,
): SyntaxFault | undefined {
  const end = scanValue(text, skipBlank(text, start, false), settings);
  if (typeof end !== "number") return end;
  const rest = skipBlank(text, end, false);
  return rest < text.length ? faultAt(text, rest, "more text follows the value") : undefined;
}
