import { type Exact, formatExact } from "../internal/numbers.ts";
import { isPlainObject, sortOf } from "../internal/objects.ts";
import { checkNames } from "../internal/options.ts";

/** How {@linkcode encodeJson} lays out its text. */
export interface JsonEncodeOptions {
  /**
   * One level of indentation: a number of spaces up to 10, or a string of spaces and tabs. With
   * none, the text is one line.
   *
   * @default {0}
   */
  indent?: number | string;
}

/** An array or an object that is being written. */
interface Frame {
  /** What the caller's data has here, before any `toJSON`. */
  readonly given: unknown;
  readonly data: Readonly<Record<string | number, unknown>>;
  /** Absent for an array. */
  readonly keys: readonly string[] | undefined;
  readonly length: number;
  /** The index of the item or key that is being written. */
  index: number;
  isEmpty: boolean;
}

/**
 * Writes JSON that decodes to the same data. A `bigint` and a `Decimal` become numbers with all of
 * their digits, a `Map` with string keys an object, and a `Uint8Array` a list of numbers. As with
 * `JSON.stringify`, `toJSON` is called, so a `Secret` stays masked, and a member that is `undefined`
 * is left out.
 *
 * @example Send decoded data on
 * ```ts
 * import { decodeJson, encodeJson } from "@keelson/kit/json";
 * import { t } from "@keelson/kit/value";
 * import { assertEquals } from "@std/assert";
 *
 * const text = '{"id":9007199254740993,"price":19.90}';
 * const order = decodeJson(text, t.object({ id: t.int64, price: t.bigDecimal }));
 * assertEquals(encodeJson(order), text);
 * ```
 *
 * @returns The JSON text.
 * @throws {TypeError} For a bad option, and for what JSON cannot hold: `NaN`, an infinity, a cycle,
 * an invalid `Date`, a function, a `Set`, or `undefined` other than as a member. The error's `path`
 * then has the keys and indexes that lead to it.
 */
export function encodeJson(value: unknown, options: JsonEncodeOptions = {}): string {
  const indent = indentOf(options);
  // No recursion, since the decoder takes any depth.
  const frames: Frame[] = [];
  const open = new Set<unknown>();
  const lineBreak = () => indent && `\n${indent.repeat(frames.length)}`;
  const refuse = (what: string): never => {
    const error = new TypeError(`Cannot encode JSON: the data has ${what} (see error.path)`);
    // Keys are data too, so printing the error leaves them out.
    const path = frames.map(({ keys, index }) => keys?.[index] ?? index);
    throw Object.defineProperty(error, "path", { value: path });
  };

  /** The text of a scalar, or the bracket that opens a container. */
  const begin = (given: unknown): string => {
    const data = typeof given === "object" && given !== null ? dataOf(given, refuse) : given;
    if (typeof data !== "object" || data === null) return scalarText(data) ?? refuse(nameOf(data));
    if (isDecimal(data)) return formatExact(data);
    const isList = Array.isArray(data) || data instanceof Uint8Array;
    if (!isList && Object.prototype.toString.call(data) !== "[object Object]") refuse(nameOf(data));
    if (open.has(given)) refuse("a value that contains itself");
    open.add(given);
    const keys = isList ? undefined : Object.keys(data);
    const { length } = keys ?? data as unknown[];
    frames.push({ given, data: data as Frame["data"], keys, length, index: -1, isEmpty: true });
    return isList ? "[" : "{";
  };

  let json = begin(value);
  for (let frame; (frame = frames.at(-1));) {
    if (++frame.index === frame.length) {
      open.delete(frames.pop()!.given);
      json += (frame.isEmpty ? "" : lineBreak()) + (frame.keys ? "}" : "]");
      continue;
    }
    const key = frame.keys?.[frame.index];
    const item = frame.data[key ?? frame.index];
    if (item === undefined && key !== undefined) continue;
    json += frame.isEmpty ? lineBreak() : `,${lineBreak()}`;
    frame.isEmpty = false;
    if (key !== undefined) json += JSON.stringify(key) + (indent ? ": " : ":");
    json += begin(item);
  }
  return json;
}

function indentOf(options: JsonEncodeOptions): string {
  checkNames("it", options, ["indent"], "encode JSON");
  const { indent = 0 } = options;
  if (typeof indent === "string" && /^[ \t]*$/.test(indent)) return indent;
  if (typeof indent === "number" && Number.isInteger(indent) && indent >= 0 && indent <= 10) {
    return " ".repeat(indent);
  }
  throw new TypeError(
    `Cannot encode JSON: "indent" must be a whole number from 0 to 10, or spaces and tabs`,
  );
}

/** What stands for an object in JSON. */
function dataOf(given: object, refuse: (what: string) => never): unknown {
  if (isDecimal(given) || given instanceof Uint8Array) return given;
  if (given instanceof Date && Number.isNaN(given.getTime())) refuse("an invalid Date");
  const { toJSON } = given as { toJSON?: unknown };
  if (typeof toJSON === "function") return toJSON.call(given);
  if (!(given instanceof Map)) return given;
  for (const key of given.keys()) {
    if (typeof key !== "string") refuse("a Map with a key that is not a string");
  }
  return Object.fromEntries(given);
}

function scalarText(value: unknown): string | undefined {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint" || typeof value === "boolean" || value === null) return `${value}`;
  if (typeof value !== "number" || !Number.isFinite(value)) return undefined;
  if (Object.is(value, -0)) return "-0";
  // Plain digits would decode as a bigint, and claim to be exact.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : `${value}`;
}

function nameOf(value: unknown): string {
  return `${typeof value === "number" ? "NaN or an infinity" : sortOf(value)}, which JSON lacks`;
}

/** `json` cannot import `Decimal`, so this goes by its members. Plain data may have them too. */
function isDecimal(value: object): value is Exact {
  const { unscaled, scale } = value as Partial<Exact>;
  return typeof unscaled === "bigint" && Number.isInteger(scale) && scale! >= 0 &&
    !isPlainObject(value);
}
