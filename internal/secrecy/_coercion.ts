// `Bearer ${token}` sends the mask where the value was meant, and nothing else would say so.
import { printable } from "../text.ts";
import { formSpans } from "./_forms.ts";
import { maskSpans, REDACTED } from "./levels.ts";

/** `console.log("%s", token)` makes text of it too, and that is printing. */
const CONSOLE = /^ +at \w*console\./im;
const RUNTIME = /^(?:node|ext):/;
const LIBRARY = /[\\/]node_modules[\\/]/;

let hasWarned = false;

/** `file:line:column` of the nearest call in `stack` that the user wrote. */
function placeIn(stack: string): string | undefined {
  const frames = stack.match(/(?<=^ +at ).+:\d+:\d+\)?$/gm) ?? [];
  const places = frames.map((frame) => /\((.+)\)$/.exec(frame)?.[1] ?? frame)
    .filter((place) => !RUNTIME.test(place));
  // Where an HTTP client makes a header of it, the line to mend is the one that called the client.
  const place = places.find((one) => !LIBRARY.test(one)) ?? places[0];
  // The URL of a module may have a token in it.
  return place && printable(maskSpans(place, formSpans(place, undefined, true)));
}

/** Warns once in a process that the call of `callee` which is under way makes text of a secret. */
export function warnOfCoercion(callee: object): void {
  if (hasWarned) return;
  const trace: { stack?: unknown } = {};
  Object(Error).captureStackTrace?.(trace, callee);
  const stack = String(trace.stack);
  if (CONSOLE.test(stack)) return;
  hasWarned = true;
  const place = placeIn(stack);
  const where = place ? ` at ${place}` : "";
  console.warn(
    `Warning: a Secret was used as text${where}, which gives "${REDACTED}". ` +
      "Call reveal() for its value, or toString() if you mean the mask",
  );
}
