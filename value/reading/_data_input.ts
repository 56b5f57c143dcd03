import { isPlainObject, sortOf } from "../../internal/objects.ts";
import type { Segment } from "../../internal/paths.ts";
import { refuse } from "../../internal/refusal.ts";
import { type Clues, Secret } from "../../internal/secrecy/mod.ts";
import { childOf, isSameNumber, type Provenance, type Unpacked } from "../../json/siblings.ts";
import { adopt, type Codec, convert, format, isBlank, prepare } from "../codecs/_codec.ts";
import { type Datum, infer } from "../codecs/_data_types.ts";
import { json, stringMap } from "../codecs/_json.ts";
import { string } from "../codecs/_text.ts";
import { DEFAULT_OPTIONS, type Options } from "../options.ts";
import {
  type Blueprint,
  type Entries,
  FAILED,
  type Failed,
  type Fields,
  Input,
  type OpenObject,
  type Shape,
  splitText,
} from "./_input.ts";

/** JavaScript data as an input. With no `options` it is strict about kinds, as JSON data needs. */
export class DataInput extends Input {
  readonly #value: unknown;
  readonly #options: Options | undefined;
  /** The type that a container stored the value as. */
  readonly #codec: Codec | undefined;
  #children: Map<Segment, DataInput> | undefined = undefined;
  #concealed: boolean;
  /** Set on all of a value that a JSON decoder hands over. */
  #origin: Provenance | undefined = undefined;
  /** What the string here holds, once `coerce` has taken it for a list or an object. */
  #unpacked: Unpacked | undefined = undefined;
  /** How many items were read of a list that had too many problems to go on. */
  #itemsRead: number | undefined = undefined;

  constructor(value: unknown, options?: Options, codec?: Codec, parent?: Input, segment?: Segment) {
    super(parent?.problems ?? [], parent, segment);
    this.#concealed = value instanceof Secret;
    this.#value = value instanceof Secret ? value.reveal() : value;
    this.#options = options;
    this.#codec = codec;
  }

  /** JSON data, with what its decoder knows about it if it has one. */
  static ofJson(value: unknown, origin: Provenance | undefined): DataInput {
    const input = new DataInput(value);
    input.#origin = origin;
    return input;
  }

  /** The value, or what it holds if it has been unpacked. */
  get #data(): unknown {
    return this.#unpacked ? this.#unpacked.value : this.#value;
  }

  /** Whether the value is text that a conversion may split or parse, unlike a string in JSON. */
  get #isText(): boolean {
    return this.#codec === string;
  }

  form(shape: Shape): "missing" | "null" | "scalar" | "list" | "map" {
    const value = this.#as(shape.kind);
    if (value === undefined) return "missing";
    if (value === null) return shape.kind === "scalar" && shape.codec === json ? "scalar" : "null";
    if (typeof value === "string" && this.#options?.blank === "missing" && isBlank(value)) {
      return "missing";
    }
    return Array.isArray(value) ? "list" : isPlainObject(value) ? "map" : "scalar";
  }

  scalar<T>(codec: Codec<T>): T | Failed {
    const value = this.#value;
    const options = this.#options;
    const isJsonText = this.#codec === json && codec.name === "string";
    if (!isJsonText && this.isAbsent({ kind: "scalar", codec })) return this.#absent();
    try {
      if (isJsonText) return convert(value, json, codec, options!);
      if (codec.name === "json" && (!this.#codec || this.#codec === json)) {
        return adopt(codec, value as T);
      }
      if (codec.name === "oneOf" && this.#origin?.unpack) return adopt(codec, this.#choice(codec));
      if (codec.holds(value) && (!options || typeof value === "object")) {
        return adopt(codec, value as T);
      }
      const exact = this.#origin && this.#fromText(codec);
      if (exact !== undefined) return exact;
      const from = this.#datum();
      const fits = options
        ? from?.codec !== json || codec.name === "stringMap"
        : codec.inJson?.includes(typeof value);
      if (!from || !fits) return this.#mismatch(codec.name);
      if (!options && Number.isFinite(value) && codec.mayBeRounded?.(value as number)) {
        refuse("may have been rounded; give it as text");
      }
      return convert(from.value, from.codec, codec, options ?? DEFAULT_OPTIONS);
    } catch (error) {
      return this.refused(error, codec.name);
    }
  }

  items(item: Blueprint): Iterable<Input> | Failed {
    const value = this.#as("list");
    if (Array.isArray(value)) {
      return this.#origin && value.length > this.#origin.maxIssues
        ? this.#untilTooMany(value, item, this.#origin.maxIssues)
        : Array.from(value, (one, index) => this.#child(index, one));
    }
    if (this.isAbsent(item.shape)) return this.#absent();
    const options = this.#options;
    if (!options) return this.#mismatch("a list");
    if (typeof value !== "string") return [this.#child(0, value, this.#codec)];
    try {
      const forItems = options.split ? { ...options, blank: "preserve" as const } : options;
      return splitText(prepare(value, options), options)
        .map((text, index) => new DataInput(text, forItems, string, this, index));
    } catch (error) {
      return this.refused(error, "list");
    }
  }

  entries(): Entries | Failed {
    const object = this.#object();
    if (object === FAILED) return FAILED;
    return Object.entries(object).map(([name, value]) => [name, this.#child(name, value)]);
  }

  object(fields: Fields, hasRest: boolean): OpenObject | Failed {
    // As in a configuration, a section that is left out gets the defaults of its fields.
    const isLeftOut = this.#options && this.parent && (this.#value ?? null) === null;
    const data = isLeftOut ? {} : this.#object();
    if (data === FAILED) return FAILED;
    const field = (name: string): Input =>
      this.#child(name, Object.hasOwn(data, name) ? data[name] : undefined);
    const otherNames = (): string[] => Object.keys(data).filter((name) => !fields.has(name));
    const unknown = !hasRest && this.#origin?.refusesUnknownKeys ? otherNames() : [];
    if (unknown.length === 0) {
      return { field, others: () => otherNames().map((name) => [name, field(name)]) };
    }
    // The read ends here, but whoever mends the data needs the problems of the fields too.
    fields.forEach((type, name) => type.read(field(name)));
    for (const name of unknown.slice(0, this.#origin!.maxIssues + 1)) {
      // This kind quotes no value, which may be a secret under a misspelt key.
      field(name).fail("NoValue", "is an unknown key", { isUnknownKey: true });
    }
    return FAILED;
  }

  raw(): unknown {
    return this.#value;
  }

  at(segment: Segment): Input {
    const data = this.#data;
    return this.#children?.get(segment) ??
      this.#child(segment, Object(data) === data ? Object(data)[segment] : undefined);
  }

  conceal(): void {
    this.#concealed = true;
  }

  protected ownClues(): Clues {
    let at: Input | undefined = this as Input;
    while (at instanceof DataInput && !at.#concealed) at = at.parent;
    return { isDeclared: at !== undefined };
  }

  members(): readonly Input[] {
    const value = this.#data;
    if (Array.isArray(value)) {
      return Array.from({ length: this.#itemsRead ?? value.length }, (_, index) => this.at(index));
    }
    return isPlainObject(value) ? Object.keys(value).map((name) => this.at(name)) : [];
  }

  text(): string | undefined {
    const datum = this.#datum();
    if (!datum || datum.codec === json || datum.codec === stringMap) return undefined;
    return datum.codec.name === "duration"
      ? String(datum.value)
      : format(datum.codec, datum.value, DEFAULT_OPTIONS);
  }

  /** The value for a read of this kind, for which `coerce` takes the JSON text of one too. */
  #as(kind: Shape["kind"]): unknown {
    const value = this.#value;
    if (typeof value !== "string" || kind === "scalar" || kind === "any") return value;
    const unpacked = this.#unpacked ?? this.#origin?.unpack?.(value);
    if (!(kind === "list" ? Array.isArray : isPlainObject)(unpacked?.value)) return value;
    this.#unpacked = unpacked;
    return this.#data;
  }

  /** The data here, with each number as the text that its decoder read. */
  #written(): unknown {
    if (this.#unpacked) return this.#unpacked.origin.written();
    const parent = this.parent as DataInput | undefined;
    return parent ? childOf(parent.#written(), this.segment!) : this.#origin!.written();
  }

  /** Reads a number from its digits where a float loses some, or a string as `coerce` allows. */
  #fromText<T>(codec: Codec<T>): T | undefined {
    const value = this.#value;
    const { family } = codec;
    if (typeof value === "number") {
      const needsDigits = family === "decimal" ||
        (family === "integer" && Math.abs(value) > Number.MAX_SAFE_INTEGER);
      return needsDigits ? codec.parse(this.#written() as string, DEFAULT_OPTIONS) : undefined;
    }
    if (typeof value !== "string" || codec.inJson?.includes("string")) return undefined;
    const held = this.#origin!.unpack?.(value)?.value;
    if (codec.name === "stringMap" && isPlainObject(held)) {
      return convert(held, json, codec, DEFAULT_OPTIONS);
    }
    if (typeof held === "boolean") return family === "bool" ? held as T : undefined;
    const isNumber = held !== undefined && typeof held !== "object";
    if (!isNumber || (family !== "integer" && family !== "float")) return undefined;
    const number = codec.parse(value, DEFAULT_OPTIONS);
    return isSameNumber(format(codec, number, DEFAULT_OPTIONS), value)
      ? number
      : refuse("has more digits than a float of this size can keep");
  }

  /** With `coerce`, a string stands for the choice that it spells, unless it is one itself. */
  #choice<T>(codec: Codec<T>): T {
    const choices = codec.schema.enum as T[];
    const value = this.#value as T;
    return choices.includes(value) ? value : choices.find((one) => `${one}` === value) ?? value;
  }

  /** The items, until they have more problems than anyone will be shown. */
  *#untilTooMany(values: readonly unknown[], item: Blueprint, most: number): Iterable<Input> {
    const { problems } = this;
    this.#itemsRead = undefined;
    let limit = problems.length + most;
    for (let index = 0; index < values.length; index++) {
      const child = this.#child(index, values[index]);
      yield child;
      if (problems.length <= limit) continue;
      // A type that leaves the verdict to another validator has problems without failing, and its
      // list must stay whole.
      const count = problems.length;
      const fails = item.read(child) === FAILED;
      problems.length = count;
      if (fails) return void (this.#itemsRead = index + 1);
      limit = Infinity;
    }
  }

  #datum(): Datum | undefined {
    const codec = this.#codec;
    return codec && codec !== json ? { codec, value: this.#value } : infer(this.#value);
  }

  #child(segment: Segment, value: unknown, codec?: Codec): DataInput {
    const child = new DataInput(value, this.#options, codec, this, segment);
    child.#origin = this.#origin;
    (this.#children ??= new Map()).set(segment, child);
    return child;
  }

  #object(): Record<string, unknown> | Failed {
    let value = this.#as("object");
    if (value === undefined || value === null) return this.#absent();
    if (this.#isText) value = this.scalar(json);
    if (value instanceof Map && this.#options) value = Object.fromEntries(value);
    return value === FAILED || isPlainObject(value) ? value : this.#mismatch("an object");
  }

  #absent(): Failed {
    return this.fail("NoValue", this.#value === undefined ? "is missing" : "has no value");
  }

  #mismatch(wanted: string): Failed {
    return this.fail("TypeMismatch", `is ${sortOf(this.#value)}, not ${wanted}`);
  }
}
