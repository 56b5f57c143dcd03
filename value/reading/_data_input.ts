import { isPlainObject, sortOf } from "../../internal/objects.ts";
import type { Segment } from "../../internal/paths.ts";
import { type Clues, Secret } from "../../internal/secrecy/mod.ts";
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
  #entered: Record<string, unknown> | undefined = undefined;
  #concealed: boolean;

  constructor(value: unknown, options?: Options, codec?: Codec, parent?: Input, segment?: Segment) {
    super(parent?.problems ?? [], parent, segment);
    this.#concealed = value instanceof Secret;
    this.#value = value instanceof Secret ? value.reveal() : value;
    this.#options = options;
    this.#codec = codec;
  }

  /** Whether the value is text that a conversion may split or parse, unlike a string in JSON. */
  get #isText(): boolean {
    return this.#codec === string;
  }

  form(shape: Shape): "missing" | "null" | "scalar" | "list" | "map" {
    const value = this.#value;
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
      if (codec.holds(value) && (!options || typeof value === "object")) {
        return adopt(codec, value as T);
      }
      const from = this.#datum();
      const fits = options
        ? from?.codec !== json || codec.name === "stringMap"
        : codec.inJson?.includes(typeof value);
      if (!from || !fits) return this.#mismatch(codec.name);
      if (
        !options && codec.family === "integer" && Number.isInteger(value) &&
        from.codec.family === "float" && value !== 0
      ) {
        return this.fail(
          "ConversionError",
          `may have been rounded; give it as text (${codec.name})`,
        );
      }
      return convert(from.value, from.codec, codec, options ?? DEFAULT_OPTIONS);
    } catch (error) {
      return this.refused(error, codec.name);
    }
  }

  items(item: Blueprint): readonly Input[] | Failed {
    const value = this.#value;
    if (Array.isArray(value)) return Array.from(value, (one, index) => this.#child(index, one));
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

  enter(): boolean {
    // As in a configuration, a section that is left out gets the defaults of its fields.
    const isLeftOut = this.#options && this.parent && (this.#value ?? null) === null;
    const object = isLeftOut ? {} : this.#object();
    if (object !== FAILED) this.#entered = object;
    return object !== FAILED;
  }

  field(name: string): Input {
    const object = this.#entered!;
    return this.#child(name, Object.hasOwn(object, name) ? object[name] : undefined);
  }

  plainField(name: string, codec: Codec): unknown {
    const value = this.#entered![name];
    if (this.#options || Object(value) === value || !codec.holds(value)) return undefined;
    try {
      return adopt(codec, value);
    } catch {
      return undefined;
    }
  }

  others(fields: Fields): Entries {
    const entries = this.#value === undefined ? [] : this.entries();
    return entries === FAILED ? [] : entries.filter(([name]) => !fields.has(name));
  }

  raw(): unknown {
    return this.#value;
  }

  at(segment: Segment): Input {
    return this.#children?.get(segment) ??
      this.#child(
        segment,
        Object(this.#value) === this.#value ? Object(this.#value)[segment] : undefined,
      );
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
    const value = this.#value;
    if (Array.isArray(value)) return Array.from(value, (_, index) => this.at(index));
    return isPlainObject(value) ? Object.keys(value).map((name) => this.at(name)) : [];
  }

  text(): string | undefined {
    const datum = this.#datum();
    if (!datum || datum.codec === json || datum.codec === stringMap) return undefined;
    return datum.codec.name === "duration"
      ? String(datum.value)
      : format(datum.codec, datum.value, DEFAULT_OPTIONS);
  }

  #datum(): Datum | undefined {
    const codec = this.#codec;
    return codec && codec !== json ? { codec, value: this.#value } : infer(this.#value);
  }

  #child(segment: Segment, value: unknown, codec?: Codec): DataInput {
    const child = new DataInput(value, this.#options, codec, this, segment);
    (this.#children ??= new Map()).set(segment, child);
    return child;
  }

  #object(): Record<string, unknown> | Failed {
    let value = this.#value;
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
