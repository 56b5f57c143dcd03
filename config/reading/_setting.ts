// One key of a configuration as an input for types: how it reads as a value, a list or a section.
import { isIndex, type Path, type Segment } from "../../internal/paths.ts";
import {
  adopt,
  ANY,
  type Blueprint,
  type Codec,
  convert,
  type Entries,
  FAILED,
  type Failed,
  type Fields,
  isBlank,
  json,
  type Options,
  prepare,
  secretPaths,
  type Shape,
  string,
  stringMap,
  type Trial,
} from "../../value/siblings.ts";
import { Cursor } from "../layers/_cursor.ts";
import { gapFault } from "../layers/_stack.ts";
import { Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { nativeOf, nativeType, numberText } from "../tree/_native.ts";
import { forEachLeaf } from "../tree/_nodes.ts";
import { fieldAt, flatEntries, isStrayFor, unclaimed, unreadAt } from "./_fields.ts";
import { KeyText } from "./_key_text.ts";
import { isJsonText, openList, openObject } from "./_open.ts";
import { plainOf } from "./_plain.ts";
import { Reading } from "./_reading.ts";
import { BLANK_SECRET, isKeptSecret, isUnfilled } from "./_suspects.ts";

const NOTHING = new Cursor([]);
const isObjectShape = ({ kind }: Shape): boolean => kind === "object" || kind === "record";
const isBelowLevel = (node: Node): boolean => !(node instanceof Leaf);

/** Whether a flag with nothing after it is a value for `codec`. */
function takesSwitch({ family, name, schema }: Codec): boolean {
  return family === "bool" || name === "json" || /(?:^|,)true(?:,|$)/.test(String(schema.enum));
}

export class Setting extends KeyText {
  #fields: Fields | undefined = undefined;
  #below: Map<Segment, Setting> | undefined = undefined;

  /** The setting at `path`, as a read of `type` sees it. That read declares the type's secrets. */
  static of(reading: Reading, path: Path, type?: Blueprint, isSchema = false): Setting {
    const { stack, secretKeys } = reading.store;
    for (const secret of type ? secretPaths(type, path) : []) secretKeys.add(secret);
    const query = type || path.length > 0
      ? { path, shape: type?.shape ?? ANY, isSchema }
      : undefined;
    return Setting.below(reading, stack.root(query), path);
  }

  /** The setting at `path`, where `root` is the top of the configuration. */
  static below(reading: Reading, root: Cursor, path: Path): Setting {
    return path.reduce((above, step) => above.at(step), new Setting(reading, root));
  }

  override trial(type: Blueprint): Trial {
    const { notes, problems } = this.reading;
    const [noted, failed] = [notes.length, problems.length];
    const fork = new Setting(this.reading, this.cursor, this.parent, this.segment);
    const beside = unreadAt(this.cursor, type.shape);
    if (beside) this.showing(beside.hits).leaveUnread();
    const value = type.read(fork);
    const own = { notes: notes.splice(noted), problems: problems.splice(failed) };
    const keep = (): void => {
      for (const note of own.notes) notes.push(note);
      for (const problem of own.problems) problems.push(problem);
      Object.assign(this, { cursor: fork.cursor, fault: fork.fault, opened: fork.opened });
      [this.#fields, this.#below] = [fork.#fields, fork.#below];
    };
    const missesTop = beside?.hits.includes(this.cursor.live[0]!);
    const unread = missesTop
      ? Infinity
      : own.notes.filter(({ about }) => about === "unread").length;
    return { value, problems: own.problems, unread, keep };
  }

  protected storedAt(path: Path): Setting {
    return Setting.of(Reading.verbatim(this.reading.store), path);
  }

  #step(segment: Segment, cursor: Cursor): Setting {
    const child = new Setting(this.reading, cursor, this, segment);
    (this.#below ??= new Map()).set(segment, child);
    return child;
  }

  /** One step down by an exact name. An index also reaches into text that reads as a list. */
  at(segment: Segment): Setting {
    const known = this.#below?.get(segment);
    if (known) return known;
    const isItem = typeof segment === "number" && this.cursor.value instanceof Leaf;
    const { length } = this.problems;
    const items = isItem ? this.items() : FAILED;
    this.problems.length = length;
    return (items !== FAILED && items[segment as number]) ||
      this.#step(segment, this.cursor.at([segment]));
  }

  members(): Setting[] {
    const { cursor } = this;
    if (cursor.live.length === 1 && cursor.live[0] instanceof Leaf) return [];
    const named = cursor.entries().map(([name, below]) =>
      new Setting(this.reading, below, this, name)
    );
    if (!cursor.isList) return named;
    return cursor.items().items.map((item, index) => new Setting(this.reading, item, this, index))
      .concat(named);
  }

  /** This key with `hits` for its values, and no less secret than it is with its own. */
  showing(hits: readonly Node[]): Setting {
    return new Setting(this.reading, new Cursor(hits), this);
  }

  /** The key of every field that the read has asked for, here and below. */
  knownPaths(): Path[] {
    const { path } = this;
    const own = Array.from(this.#fields?.keys() ?? [], (name): Path => [...path, name]);
    return own.concat([...this.#below?.values() ?? []].flatMap((child) => child.knownPaths()));
  }

  form(shape: Shape): "missing" | "null" | "scalar" | "list" | "map" {
    let { value } = this.cursor;
    while (value instanceof Leaf && value.text !== null && this.#isPassedOver(value, shape)) {
      this.cursor = this.cursor.without(value);
      value = this.cursor.value;
    }
    if (value instanceof Leaf) return value.text === null ? "null" : "scalar";
    if (this.cursor.isList) return "list";
    if (this.cursor.sections.every((one) => isStrayFor(shape, one))) this.cursor = NOTHING;
    return this.cursor.exists ? "map" : "missing";
  }

  /** A section of nothing but blank variables, as in an example file not filled in, is not there. */
  override isAbsent(shape: Shape): boolean {
    if (super.isAbsent(shape)) return true;
    if (shape.kind !== "object" || !this.cursor.live.every((node) => node.layer.rules.isText)) {
      return false;
    }
    let isEmpty = true;
    for (const node of this.cursor.live) {
      forEachLeaf(node, (leaf) => isEmpty &&= isBlank(leaf.text ?? ""));
    }
    return isEmpty;
  }

  scalar<T>(codec: Codec<T>): T | Failed {
    const shape = { kind: "scalar", codec } as const;
    const form = this.form(shape);
    if (form === "null" && codec.name === "json") return null as T;
    if (form === "missing" || form === "null") return this.#absent(form);
    try {
      if (form !== "scalar") return this.#fromSeveral(codec, form);
      const leaf = this.cursor.value as Leaf;
      const text = this.textOf(leaf);
      if (text === FAILED) return FAILED;
      const options = this.#optionsFor(leaf, shape);
      if (leaf.isBare && text === "true" && !takesSwitch(codec)) {
        return this.broken({ kind: "ConversionError", reason: "needs a value" }, leaf);
      }
      const isJson = codec.name === json.name || codec.name === stringMap.name;
      if (isJson && !this.mayOpen(leaf, text)) return FAILED;
      // A file's `note: hello` is JSON data, not JSON text, and so is `note: "[draft] hi"`.
      if (codec.name === "json" && !this.isText(leaf) && !isJsonText(text)) {
        return adopt(codec, this.raw() as T);
      }
      if (leaf.value !== undefined) return convert(leaf.value, leaf.codec!, codec, options);
      return codec.parse(
        prepare(codec.family === "float" ? numberText(leaf, text) : text, options),
        options,
      );
    } catch (error) {
      return this.refused(error, codec.name);
    }
  }

  /** Notes what a read of `shape` passes over at this key. */
  #noteUnread(shape: Shape, name?: string, fields?: Fields): this {
    const unread = unreadAt(this.cursor, shape, name, fields);
    if (unread) this.showing(unread.hits).leaveUnread();
    return this;
  }

  items(type?: Blueprint): Setting[] | Failed {
    const form = this.form(ANY);
    if (form === "missing" || form === "null") return this.#absent(form);
    try {
      const { items, gap } = this.cursor.items((leaf) => {
        if (leaf.isBare) return [leaf];
        const text = this.faultOf(leaf) ? FAILED : this.textOf(leaf);
        if (text === FAILED) return [leaf]; // the item's own read reports it
        const options = this.#optionsFor(leaf, ANY);
        const isMissing = options.blank === "missing" && isBlank(text);
        return isMissing || !this.mayOpen(leaf, text)
          ? []
          : openList(leaf, text, options, this.isText(leaf));
      });
      if (this.fault?.kind === "LimitExceeded") return FAILED;
      if (gap) {
        const { limits } = this.reading.store;
        return this.broken(gapFault(gap.index, items.length, limits.values), gap.node);
      }
      if (form === "map" && items.length === 0) return [this.#step(0, this.cursor)];
      const all = items.map((item, index) => this.#step(index, item));
      if (!type) return all;
      for (const [name, entry] of this.cursor.entries()) {
        const isMeant = entry.live.some(({ layer }) => layer.variables && !layer.isAmbient);
        if (isMeant && !isIndex(name)) this.#step(name, entry).leaveUnread();
      }
      return all.map((item) => item.#noteUnread(type.shape));
    } catch (error) {
      return this.refused(error, "list");
    }
  }

  entries(item: Blueprint): Entries | Failed {
    const form = this.#openSection({ kind: "record", item });
    if (form !== "map") return form === FAILED ? FAILED : this.#absent(form);
    const isNested = isObjectShape(item.shape) || item.shape.kind === "any" || item.name === "json";
    return (isNested ? this.cursor.entries() : flatEntries(this.cursor))
      .map(([name, cursor]) => [name, this.#step(name, cursor)] as const)
      .map(([name, entry]) => [name, isNested ? entry.#noteUnread(item.shape) : entry] as const)
      .filter(([, entry]) => entry.form(item.shape) !== "missing")
      .filter(([, entry]) =>
        item.parts.fallback || item.parts.isNullable || entry.form(item.shape) !== "null" ||
        item.name === "json"
      );
  }

  enter(fields: Fields, hasRest: boolean): boolean {
    if (this.#openSection({ kind: "object", fields }) === FAILED) return false;
    this.#fields = fields;
    if (!hasRest) { for (const [, other] of this.others(fields)) other.leaveUnread(); }
    return true;
  }

  field(name: string, fields: Fields): Setting {
    const found = fieldAt(this.cursor, name, fields);
    const type = fields.get(name)!;
    const field = this.#step(name, found).#noteUnread(type.shape, name, fields);
    if (!found.exists && type.parts.fallback) {
      this.reading.notes.push({ about: "default", path: field.path, cursor: found, type });
    } else if (isUnfilled(found, type) && isKeptSecret(field, type)) field.warn(BLANK_SECRET);
    return field;
  }

  plainField(name: string, codec: Codec): unknown {
    const { live } = this.cursor;
    const section = live[0];
    if (live.length !== 1 || !(section instanceof Section) || section.dotted) return undefined;
    const leaf = section.children.get(name);
    if (
      !(leaf instanceof Leaf) || leaf.fault || leaf.value !== undefined || leaf.isBare ||
      leaf.isPointer
    ) return undefined;
    const { text } = leaf;
    if (!text || text.includes("$") || text.includes("enc:") || text.trim() !== text) {
      return undefined;
    }
    try {
      return codec.parse(
        text,
        this.reading.options[leaf.layer.rules.isText ? "friendly" : "plain"],
      );
    } catch {
      return undefined;
    }
  }

  others(fields: Fields): (readonly [string, Setting])[] {
    return unclaimed(this.cursor, fields).map(([name, cursor]) => [name, this.#step(name, cursor)]);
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
    const text = this.textOf(leaf);
    const codec = nativeType(leaf);
    if (text === FAILED || codec === string) return text;
    try {
      return datesAsText && !codec.family && leaf.value === undefined ? text : nativeOf(leaf).value;
    } catch (error) {
      return this.refused(error, codec.name);
    }
  }

  #optionsFor(leaf: Leaf, shape: Shape): Options {
    const { plain, friendly } = this.reading.options;
    return this.isText(leaf) && (shape.kind !== "scalar" || shape.codec !== string)
      ? friendly
      : plain;
  }

  #isPassedOver(leaf: Leaf, shape: Shape): boolean {
    const expansion = this.expansionOf(leaf);
    if (leaf.fault || expansion?.fault) return false;
    const text = expansion ? expansion.text : leaf.text!;
    // The shell's own USER must not spoil a section named `user`.
    if (leaf.layer.isAmbient && isObjectShape(shape) && !/^\s*\{/.test(text)) return true;
    if (!isBlank(text) || (leaf.layer.within && leaf.layer.rules.isText)) return false;
    return this.#optionsFor(leaf, shape).blank === "missing";
  }

  /** Makes sure that there is a section here or nothing, and opens JSON text as one. */
  #openSection(shape: Shape): "missing" | "null" | "map" | Failed {
    const form = this.form(shape);
    if (form === "missing" || form === "null" || form === "map") return form;
    const { value, live } = this.cursor;
    if (value instanceof List) return this.fail("TypeMismatch", "is a list, not a section of keys");
    const text = value ? this.textOf(value) : "";
    if (text === FAILED) return FAILED;
    if (/^\s*\{/.test(text)) {
      try {
        if (!this.mayOpen(value!, text)) return FAILED;
        const section = openObject(value!, text);
        this.cursor = new Cursor(this.cursor.hits.flatMap((hit) => hit === value ? section : hit));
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
        [name, this.#step(name, cursor)] as const
      )
        .filter(([, entry]) => entry.form(ANY) !== "null")
        .map(([name, entry]) => [name, entry.scalar(string)] as const);
      return entries.some(([, text]) => text === FAILED) ? FAILED : new Map(entries) as T;
    }
    if (form === "map") {
      return this.fail("TypeMismatch", `is a section of keys, not one value (${codec.name})`);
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
    return this.fail("NoValue", form === "null" ? "has no value" : "is missing");
  }
}
