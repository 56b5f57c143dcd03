// Warnings of what keeps its result, though the writer most likely expects another.
import { maskText } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";

/** A function that the user's code called. */
export type Callee = (...args: never) => unknown;

const given = new Set<string>();

export function warn(message: string): void {
  console.warn(`Warning: ${message}`);
}

/** Warns, unless it has said the same before. */
export function warnOnce(message: string): void {
  if (!given.has(message)) warn(message);
  given.add(message);
}

/** ` at file:line:column` of the call of `callee` that is under way, or nothing if that is unknown. */
export function placeOfCall(callee: Callee): string {
  const trace: { stack?: string } = {};
  Object(Error).captureStackTrace?.(trace, callee);
  const frame = /^ +at (.+)/m.exec(String(trace.stack))?.[1];
  if (frame === undefined) return "";
  return ` at ${printable(maskText(/\((.+)\)$/.exec(frame)?.[1] ?? frame))}`;
}
