import fc from "fast-check";
import process from "node:process";
import { FENCE } from "./support.ts";

/** JSON_SEED and JSON_RUNS, a factor, are for a longer search than the suite's. */
export const check = (runs, ...property) =>
  fc.assert(fc.property(...property), {
    seed: Number(process.env.JSON_SEED ?? 7),
    numRuns: runs * Number(process.env.JSON_RUNS ?? 1),
  });

const MARKS = [
  ...[FENCE, `${FENCE}json\n`, "~~~", "`", "<think>", "</think>", "\x1b[31m", "\x1b", "\ufeff"],
  ...["{", "}", "[", "]", '"', "'", "\\", ",", ":", " ", "\n", "\r", "\t", "\0", "é", "😀", "x"],
  ...['{"n":1}', "[1]", '"a":', "true", "-", "0", ".5", "e999", "9007199254740993", "__proto__"],
];
export const text = (maxLength) =>
  fc.array(fc.constantFrom(...MARKS), { maxLength, size: "max" }).map((marks) => marks.join(""));

export const { value, container } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text(5),
    fc.constantFrom(null, true, false),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 130n }).chain((n) => fc.constantFrom(n, -n)),
    tie("container"),
  ),
  container: fc.oneof(
    fc.array(tie("value"), { maxLength: 4 }),
    fc.array(fc.tuple(text(3), tie("value")), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

/** Writes JSON with `gap` between the tokens, and with raw control characters if `raw`. */
export function write(value, style) {
  const { gap, raw } = style;
  if (typeof value === "string") {
    return raw ? `"${value.replace(/["\\]/g, "\\$&")}"` : JSON.stringify(value);
  }
  if (Object.is(value, -0)) return "-0";
  if (typeof value === "number" && Math.abs(value) >= 2 ** 53) return value.toExponential();
  if (typeof value !== "object" || value === null) return String(value);
  const list = (parts) => gap + parts.join(`,${gap}`) + gap;
  if (Array.isArray(value)) return `[${list(value.map((item) => write(item, style)))}]`;
  const members = Object.entries(value).map((pair) => pair.map((part) => write(part, style)));
  return `{${list(members.map((pair) => pair.join(`:${gap}`)))}}`;
}

export const styleWith = (...gaps) =>
  fc.record({ gap: fc.constantFrom("", " ", "\n  ", "\r\n", ...gaps), raw: fc.boolean() });

export const outcome = (run) => {
  try {
    return { value: run() };
  } catch (error) {
    return { error };
  }
};
