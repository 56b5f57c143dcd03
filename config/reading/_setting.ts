// One key of a configuration as an input for types: where look-up, substitution and conversion meet.
import { adopt, type Codec, convert, isBlank, prepare } from "../../value/codecs/_codec.ts";
import { json, stringMap } from "../../value/codecs/_json.ts";
import { string } from "../../value/codecs/_text.ts";
import { DEFAULT_OPTIONS, type Options } from "../../value/options.ts";
import {
  type Entries,
  FAILED,
  type Failed,
  Input,
  type Problem,
} from "../../value/reading/_input.ts";
import { secretsIn } from "../../value/reading/_message.ts";
import { formatPath, type Path, type Segment, sensitivityAt } from "../../value/reading/_path.ts";
import type { SensitivityLevel } from "../../value/secrets/names.ts";
import type { Descriptor, Fields, Shape } from "../../value/types/_descriptor.ts";
import type { OptionSets, Store } from "../_store.ts";
import { Cursor } from "../layers/_cursor.ts";
import { type Fault, forEachLeaf, Leaf, List, type Node, Section } from "../layers/_nodes.ts";
import { gapFault } from "../layers/_stack.ts";
import { fieldAt, flatEntries, isStrayFor, unclaimed, unreadAt } from "./_fields.ts";
import { nativeOf, nativeType, numberText } from "./_native.ts";
import { openList, openObject } from "./_open.ts";
import { plainOf } from "./_plain.ts";
import { expand, expands, type Expansion } from "./_substitute.ts";

/** What all the settings of one read share. */
export class Reading {
  readonly problems: Problem[] = [];
  /** The keys that no field claimed. */
  readonly unknown: Setting[] = [];
  /** The leaves that other values refer to. */
  readonly referenced: Set<Leaf> = new Set();
  isVolatile = false;

  constructor(
    readonly store: Store,
    readonly options: OptionSets = store.optionSets,
    readonly substitutes: boolean = store.substitutes,
  ) {}

  /** A read of the values as they are stored, whatever the configuration's options. */
  static verbatim(store: Store): Reading {
    return new Reading(store, {
      plain: DEFAULT_OPTIONS,
      friendly: DEFAULT_OPTIONS,
    }, false);
  }

  /** The setting at `path`, below `root`. */
  at(root: Cursor, path: Path): Setting {
    return path.reduce(
      (above, step) => above.below(step),
      new Setting(this, root),
    );
  }
}

const NOTHING = new Cursor([]);
const AS_LIST: Shape = { kind: "any" };
const isObjectShape = ({ kind }: Shape): boolean => kind === "object" || kind === "record";
const isBelowLevel = (node: Node): boolean => !(node instanceof Leaf);

export class Setting extends Input {
  /** Moves down past blanks, once a read has said what it wants. */
  cursor: Cursor;
  /** Why the value could not be had at all, and the node at fault. */
  fault: (Fault & { readonly node: Node }) | undefined = undefined;
  readonly #reading: Reading;
  #expansions: Map<Leaf, Expansion> | undefined = undefined;
  #fields: Fields | undefined = undefined;
  #below: Setting[] | undefined = undefined;

  constructor(
    reading: Reading,
    cursor: Cursor,
    parent?: Setting,
    segment?: Segment,
  ) {
    super(reading.problems, parent, segment);
    this.#reading = reading;
    this.cursor = cursor;
  }

  step(segment: Segment, cursor: Cursor): Setting {
    const child = new Setting(this.#reading, cursor, this, segment);
    (this.#below ??= []).push(child);
    return child;
  }

  /** One step down by an exact name. An index also reaches into text that reads as a list. */
  below(segment: Segment): Setting {
    const isItem = typeof segment === "number" &&
      this.cursor.value instanceof Leaf;
    const { length } = this.problems;
    const items = isItem ? this.items() : FAILED;
    this.problems.length = length;
    return (items !== FAILED && items[segment as number]) ||
      this.step(segment, this.cursor.child(segment));
  }

  at(segment: Segment): Setting {
    return this.#below?.find((child) => child.segment === segment) ??
      this.below(segment);
  }

  /** The key of every field that the read has asked for, here and below. */
  knownPaths(): Path[] {
    const { path } = this;
    const own = Array.from(this.#fields?.keys() ?? [], (name): Path => [...path, name]);
    return own.concat(this.#below?.flatMap((child) => child.knownPaths()) ?? []);
  }

  form(shape: Shape): "missing" | "null" | "scalar" | "list" | "map" {
    let { value } = this.cursor;
    while (
      value instanceof Leaf && value.text !== null &&
      this.#isPassedOver(value, shape)
    ) {
      this.cursor = this.cursor.without(value);
      value = this.cursor.value;
    }
    if (value instanceof Leaf) return value.text === null ? "null" : "scalar";
    if (this.cursor.isList) return "list";
    if (this.cursor.sections.every((one) => isStrayFor(shape, one))) {
      this.cursor = NOTHING;
    }
    return this.cursor.exists ? "map" : "missing";
  }

  scalar<T>(codec: Codec<T>): T | Failed {
    const shape = { kind: "scalar", codec } as const;
    const form = this.form(shape);
    if (form === "missing" || form === "null") return this.#absent(form);
    try {
      if (form !== "scalar") return this.#fromSeveral(codec, form);
      const leaf = this.cursor.value as Leaf;
      const text = this.#textOf(leaf);
      if (text === FAILED) return FAILED;
      const options = this.#optionsFor(leaf, shape);
      if (
        codec.name === "json" && !this.#isText(leaf) && !/^\s*[[{"]/.test(text)
      ) {
        return adopt(codec, this.raw() as T); // a file's `note: hello` is JSON data, not JSON text
      }
      if (leaf.value !== undefined) {
        return convert(leaf.value, leaf.codec!, codec, options);
      }
      return codec.parse(
        prepare(
          codec.family === "float" ? numberText(leaf, text) : text,
          options,
        ),
        options,
      );
    } catch (error) {
      return this.refused(error, codec.name);
    }
  }

  items(): Setting[] | Failed {
    const form = this.form(AS_LIST);
    if (form === "missing" || form === "null") return this.#absent(form);
    try {
      const { items, gap } = this.cursor.items((leaf) => {
        const text = this.faultOf(leaf) ? FAILED : this.#textOf(leaf);
        if (text === FAILED) return [leaf]; // the item's own read reports it
        const options = this.#optionsFor(leaf, AS_LIST);
        const isMissing = options.blank === "missing" && isBlank(text);
        return isMissing ? [] : openList(leaf, text, options, this.#isText(leaf));
      });
      if (gap) {
        const { limits } = this.#reading.store;
        return this.#broken(
          gapFault(gap.index, items.length, limits.values),
          gap.node,
        );
      }
      if (form === "map" && items.length === 0) {
        return [this.step(0, this.cursor)];
      }
      return items.map((item, index) => this.step(index, item));
    } catch (error) {
      return this.refused(error, "list");
    }
  }

  entries(item: Descriptor): Entries | Failed {
    const form = this.#openSection({ kind: "record", item });
    if (form !== "map") return form === FAILED ? FAILED : this.#absent(form);
    const entries = isObjectShape(item.shape) || item.shape.kind === "any" ||
        item.name === "json"
      ? this.cursor.entries()
      : flatEntries(this.cursor);
    return entries.map(([name, cursor]) => [name, this.step(name, cursor)] as const)
      .filter(([, entry]) => entry.form(item.shape) !== "missing")
      .filter(([, entry]) =>
        item.parts.fallback || entry.form(item.shape) !== "null" ||
        item.name === "json"
      );
  }

  enter(fields: Fields, hasRest: boolean): boolean {
    if (this.#openSection({ kind: "object", fields }) === FAILED) return false;
    this.#fields = fields;
    if (!hasRest) {
      for (const [, other] of this.others(fields)) {
        this.#reading.unknown.push(other);
      }
    }
    return true;
  }

  field(name: string, fields: Fields): Setting {
    const found = fieldAt(this.cursor, name, fields);
    const unread = unreadAt(found, fields.get(name)!.shape, name, fields);
    if (unread) this.#reading.unknown.push(new Setting(this.#reading, unread, this, name));
    return this.step(name, found);
  }

  plainField(name: string, codec: Codec): unknown {
    const { live } = this.cursor;
    const section = live[0];
    if (live.length !== 1 || !(section instanceof Section) || section.dotted) return undefined;
    const leaf = section.children.get(name);
    if (!(leaf instanceof Leaf) || leaf.fault || leaf.value !== undefined) return undefined;
    const { text } = leaf;
    if (!text || text.includes("${") || text.trim() !== text) return undefined;
    try {
      return codec.parse(text, this.#reading.options[leaf.layer.isText ? "friendly" : "plain"]);
    } catch {
      return undefined;
    }
  }

  others(fields: Fields): (readonly [string, Setting])[] {
    return unclaimed(this.cursor, fields).map((
      [name, cursor],
    ) => [name, this.step(name, cursor)]);
  }

  raw(): unknown {
    const { length } = this.problems;
    // Other libraries know no Temporal, but can all read a date's text.
    const data = plainOf<Setting>(this, (setting) => setting.native(true));
    return this.problems.length > length ? FAILED : data;
  }

  /** The scalar here as its format's own type, with its references expanded. */
  native(datesAsText = false): unknown {
    const leaf = this.cursor.value as Leaf;
    if (leaf.text === null) return null;
    const text = this.#textOf(leaf);
    const codec = nativeType(leaf);
    if (text === FAILED || codec === string) return text;
    try {
      return datesAsText && !codec.family && leaf.value === undefined ? text : nativeOf(leaf).value;
    } catch (error) {
      return this.refused(error, codec.name);
    }
  }

  override isBroken(): boolean {
    return this.fault !== undefined;
  }

  conceal(): void {
    // On the leaves, so that `explain` and a printout know it after this read too.
    for (const node of this.cursor.hits) {
      forEachLeaf(node, (leaf) => {
        for (let at: Leaf | undefined = leaf; at; at = at.layer.within) {
          at.isSecret = true;
        }
      });
    }
  }

  /** How far a diagnostic hides the value here, or `undefined` if it may show it. */
  sensitivity(): SensitivityLevel | undefined {
    if (this.#isMarked()) return "secret";
    const { value } = this.cursor;
    const name = value instanceof Leaf ? value.name : undefined;
    return sensitivityAt(this.path) ??
      (name === undefined ? undefined : sensitivityAt([name]));
  }

  isSecret(): boolean {
    return this.sensitivity() !== undefined;
  }

  secrets(): readonly string[] {
    const found: string[] = [];
    const copy = new Setting(
      new Reading(this.#reading.store),
      this.cursor,
      this.parent as Setting,
      this.segment,
    );
    plainOf<Setting>(copy, (setting) => {
      const text = setting.text();
      if (text !== undefined) {
        found.push(...setting.isSecret() ? [text] : secretsIn(text));
      }
    });
    return found;
  }

  text(): string | undefined {
    const leaf = this.cursor.value;
    if (!(leaf instanceof Leaf) || leaf.text === null || this.faultOf(leaf)) {
      return undefined;
    }
    return this.#expansionOf(leaf)?.text ?? leaf.text;
  }

  faultOf(leaf: Leaf): Fault | undefined {
    return leaf.fault ?? this.#expansionOf(leaf)?.fault;
  }

  /** Whether the value is secret by its type, its source, or what was substituted into it. */
  #isMarked(): boolean {
    for (const node of this.cursor.hits) {
      if (
        node instanceof Leaf &&
        (node.isSecret || this.#expansions?.get(node)?.isSecret)
      ) {
        return true;
      }
      for (let piece = node; piece.layer.within; piece = piece.layer.within) {
        if (this.#isPartOfSecret(piece.layer.within, piece.layer.isText)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the text that this value was split or parsed from is secret. */
  #isPartOfSecret(whole: Leaf, isSplit: boolean): boolean {
    let expansion: Expansion | undefined;
    for (
      let at: Input | undefined = this as Input;
      at && !expansion;
      at = at.parent
    ) {
      expansion = (at as Setting).#expansions?.get(whole);
    }
    // A URL that was cut at a comma can no longer be masked by its form.
    return whole.isSecret || expansion?.isSecret === true ||
      (isSplit && secretsIn(expansion?.text ?? whole.text!).length > 0);
  }

  #expansionOf(leaf: Leaf): Expansion | undefined {
    const reading = this.#reading;
    if (!reading.substitutes || !expands(leaf)) return undefined;
    let expansion = this.#expansions?.get(leaf);
    if (!expansion) {
      const name = leaf.name ?? formatPath(this.path);
      expansion = expand(reading.store, { leaf, hits: this.cursor.hits, name });
      (this.#expansions ??= new Map()).set(leaf, expansion);
      reading.isVolatile ||= expansion.isVolatile;
      for (const used of expansion.used) reading.referenced.add(used);
    }
    return expansion;
  }

  #textOf(leaf: Leaf): string | Failed {
    const expansion = this.#expansionOf(leaf);
    const fault = leaf.fault ?? expansion?.fault;
    return fault ? this.#broken(fault, leaf) : expansion ? expansion.text : leaf.text!;
  }

  #isText(leaf: Leaf): boolean {
    return leaf.layer.isText || this.#expansions?.get(leaf)?.isText === true;
  }

  #optionsFor(leaf: Leaf, shape: Shape): Options {
    const { plain, friendly } = this.#reading.options;
    return this.#isText(leaf) &&
        (shape.kind !== "scalar" || shape.codec !== string)
      ? friendly
      : plain;
  }

  #isPassedOver(leaf: Leaf, shape: Shape): boolean {
    const expansion = this.#expansionOf(leaf);
    if (leaf.fault || expansion?.fault) return false;
    const text = expansion ? expansion.text : leaf.text!;
    // The shell's own USER must not spoil a section named `user`.
    if (leaf.layer.isAmbient && isObjectShape(shape) && !/^\s*\{/.test(text)) {
      return true;
    }
    if (!isBlank(text) || (leaf.layer.within && leaf.layer.isText)) {
      return false;
    }
    return this.#optionsFor(leaf, shape).blank === "missing";
  }

  /** Makes sure that there is a section here or nothing, and opens JSON text as one. */
  #openSection(shape: Shape): "missing" | "null" | "map" | Failed {
    const form = this.form(shape);
    if (form === "missing" || form === "null" || form === "map") return form;
    const { value, live } = this.cursor;
    if (value instanceof List) {
      return this.fail("TypeMismatch", "is a list, not a section of keys");
    }
    const text = value ? this.#textOf(value) : "";
    if (text === FAILED) return FAILED;
    if (/^\s*\{/.test(text)) {
      try {
        const section = openObject(value!, text);
        this.cursor = new Cursor(
          this.cursor.hits.flatMap((hit) => hit === value ? section : hit),
        );
      } catch (error) {
        return this.refused(error, shape.kind);
      }
    } else if (!live.some(isBelowLevel)) {
      return this.fail("TypeMismatch", "is one value, not a section of keys");
    }
    return "map";
  }

  /** Reads a list or a section as one value, where that has a meaning. */
  #fromSeveral<T>(codec: Codec<T>, form: "list" | "map"): T | Failed {
    if (codec.name === json.name) {
      const data = this.raw();
      return data === FAILED ? FAILED : adopt(codec, data as T);
    }
    if (codec.name === stringMap.name && !(this.cursor.value instanceof List)) {
      const entries = flatEntries(this.cursor).map(([name, cursor]) =>
        [name, this.step(name, cursor)] as const
      )
        .filter(([, entry]) => entry.form(AS_LIST) !== "null")
        .map(([name, entry]) => [name, entry.scalar(string)] as const);
      return entries.some(([, text]) => text === FAILED) ? FAILED : new Map(entries) as T;
    }
    if (form === "map") {
      return this.fail(
        "TypeMismatch",
        `is a section of keys, not one value (${codec.name})`,
      );
    }
    const items = this.items();
    if (items === FAILED) return FAILED;
    const { value } = this.cursor;
    if (items.length === 1 || (value instanceof List && value.isRepeat)) {
      return items.at(-1)!.scalar(codec);
    }
    return this.fail(
      "TypeMismatch",
      `is a list of ${items.length} values, not one value (${codec.name})`,
    );
  }

  #absent(form: "missing" | "null"): Failed {
    return this.fail(
      "NoValue",
      form === "null" ? "has no value" : "is missing",
    );
  }

  #broken(fault: Fault, node: Node): Failed {
    this.fault = { ...fault, node };
    return this.fail("ConversionError", fault.reason);
  }
}
