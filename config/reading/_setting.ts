// One key of a configuration as an input for types: how it reads as a value, a list or a section.
import { isIndex, type Path, type Segment } from "../../internal/paths.ts";
import type { Clues } from "../../internal/secrecy/mod.ts";
import {
  adopt,
  ANY,
  type Blueprint,
  type Codec,
  type Details,
  type Entries,
  FAILED,
  type Failed,
  type Fields,
  Input,
  json,
  type OpenObject,
  type Problem,
  secretPaths,
  type Shape,
  string,
  stringMap,
  type Trial,
} from "../../value/siblings.ts";
import { Cursor } from "../tree/_cursor.ts";
import { isSectionShape } from "../tree/_shapes.ts";
import { fieldAt } from "../tree/_spelling.ts";
import { gapFault } from "../layers/_stack.ts";
import type { Store } from "../layers/_store.ts";
import type { Query } from "../layers/_view.ts";
import { type Fault, Leaf, List, type Node } from "../tree/_layer.ts";
import { Below } from "./_below.ts";
import { secretsUsed, writtenClues } from "./_clues.ts";
import { flatEntries, unclaimed, unreadAt } from "./_fields.ts";
import { noteHolders } from "./_holders.ts";
import { withHome } from "./_home.ts";
import { type Key, pathOf, type Text } from "./_key.ts";
import { asParent, keyBelow, type Step, stepsToQuery, topOfView } from "./_locate.ts";
import { mergedKey } from "./_parsing.ts";
import { plainOf } from "./_plain.ts";
import { type Manner, Reading, VERBATIM } from "./_reading.ts";
import {
  type Form,
  formOf,
  isUnfilled,
  openList,
  openSection,
  resolve,
  soleIndex,
  UNTYPED,
} from "./_resolve.ts";
import {
  broken,
  type NativeOptions,
  readAs,
  readNative,
  readText,
  repeatFault,
} from "./_scalars.ts";
import { withoutSkipped } from "./_skipping.ts";
import { absolutePath, type Used } from "./references/_substitute.ts";
import { quotesInVariable } from "./_suspects.ts";

export class Setting extends Input {
  /** Resolved for its type. Only a trial that is kept replaces it. */
  #key: Key;
  /** The settings below that have been asked for. */
  #below: Below<Setting> | undefined = undefined;

  constructor(readonly reading: Reading, key: Key, parent?: Input) {
    super(reading.problems, parent, key.name);
    this.#key = key;
  }

  /** Starts a read of what `query` asks for. That read declares the secrets of its type. */
  static of(store: Store, query: Query, manner?: Manner): Setting {
    const { path, type } = query;
    for (const secret of type ? secretPaths(type, path) : []) store.secretKeys.add(secret);
    const view = store.viewToRead(query);
    const reading = new Reading(store, view, manner);
    const key = withoutSkipped(topOfView(view), view.root.at(path.slice(0, 1)), reading);
    const top = new Setting(reading, key);
    return stepsToQuery(view).reduce((above, step) => above.step(step), top);
  }

  get key(): Key {
    return this.#key;
  }

  get cursor(): Cursor {
    return this.#key.cursor;
  }

  override get path(): Path {
    return pathOf(this.#key);
  }

  /** The settings directly below that the read has taken. */
  taken(): ReadonlyMap<Segment, Setting> {
    return this.#below?.byName() ?? new Map();
  }

  /** The same place under another key. The settings below are shared, so that either finds them. */
  #with(key: Key): Setting {
    if (key === this.#key) return this;
    const other = new Setting(this.reading, key, this.parent);
    other.#below = this.#below ??= new Below();
    return other;
  }

  #child(name: Segment, cursor: Cursor, type?: Blueprint): Setting {
    const key = { parent: this.#key, name, cursor, type };
    return new Setting(this.reading, resolve(key, this.reading), this);
  }

  #take(child: Setting): Setting {
    (this.#below ??= new Below()).add(child);
    return child;
  }

  /** One step down, as a reference takes it. */
  step(step: Step): Setting {
    const parent = this.#with(asParent(this.#key, this.reading, step.name));
    const { cursor } = keyBelow(parent.#key, step, this.reading);
    return parent.#child(step.name, cursor, step.type);
  }

  /** The same, but kept, for a key that will be asked for again. */
  enter(step: Step): Setting {
    return this.#below?.byName().get(step.name) ?? this.#take(this.step(step));
  }

  at(name: Segment): Setting {
    return this.enter({ name });
  }

  members(): Setting[] {
    const { cursor } = this;
    const named = cursor.entries().map(([name, below]) => this.#child(name, below));
    if (!cursor.isList()) return named;
    return cursor.items().items.map((item, index) => this.#child(index, item)).concat(named);
  }

  /** Reads other values at this key. They stay as secret as the key is. */
  showing(hits: readonly Node[]): Setting {
    const key = { parent: this.#key, name: undefined, cursor: new Cursor(hits), type: undefined };
    return new Setting(this.reading, key, this);
  }

  override as(shape: Shape): Setting {
    if (shape === this.#key.type?.shape) return this;
    return this.#with(resolve(this.#key, this.reading, shape));
  }

  /** This setting as a read with no type finds it, to which a blank variable is unset too. */
  untyped(): Setting {
    return this.#key.type && this.#key.type.shape !== ANY ? this : this.as(UNTYPED);
  }

  form(shape: Shape): Form {
    return formOf(this.as(shape).#key, shape);
  }

  /** A section of nothing but blank variables is not there. */
  override isAbsent(shape: Shape): boolean {
    if (super.isAbsent(shape)) return true;
    if (shape.kind !== "object") return false;
    const own = this.as(shape);
    const { live } = own.cursor;
    if (live.every(isUnfilled)) return true;
    // The blanks of `.env.test` may hide each line that `.env` has for the section.
    return isUnfilled(live[0]!) && own.members().every((one) => one.isAbsent(shape));
  }

  override trial(type: Blueprint): Trial {
    const { notes, problems } = this.reading;
    const [noted, failed] = [notes.length, problems.length];
    const key = resolve(this.#key, this.reading, type.shape);
    const fork = new Setting(this.reading, key, this.parent);
    const beside = this.#noteUnread(this.cursor, type.shape);
    const value = type.read(fork);
    const own = { notes: notes.splice(noted), problems: problems.splice(failed) };
    const keep = (): void => {
      for (const note of own.notes) notes.push(note);
      for (const problem of own.problems) problems.push(problem);
      this.#key = key;
      this.#below = fork.#below;
    };
    const missesTop = beside.includes(this.cursor.live[0]!);
    const unread = own.notes.filter(({ about }) => about === "unread").length;
    return { value, problems: own.problems, unread, missesTop, keep };
  }

  scalar<T>(codec: Codec<T>): T | Failed {
    const declared = this.#key.type?.shape;
    const isDeclared = declared?.kind === "scalar" && declared.codec === codec;
    const shape = isDeclared ? declared : { kind: "scalar", codec } as const;
    const own = this.as(shape);
    const form = formOf(own.#key, shape);
    if (form === "null" && codec.name === "json") return null as T;
    if (form === "missing" || form === "null") return own.#absent(form);
    try {
      if (form !== "scalar") return own.#fromSeveral(codec, form);
      return readAs(own, own.cursor.value as Leaf, codec);
    } catch (error) {
      return own.refused(error, codec.name);
    }
  }

  /** Reads a list or a section as one value, where that has a meaning. */
  #fromSeveral<T>(codec: Codec<T>, form: "list" | "map"): T | Failed {
    if (codec.name === json.name) {
      const data = this.data({ datesAsText: true, parses: true });
      return data === FAILED ? FAILED : adopt(codec, data as T);
    }
    if (codec.name === stringMap.name && !(this.cursor.value instanceof List)) {
      const entries = flatEntries(this.cursor)
        .map(([name, cursor]) => this.#take(this.#child(name, cursor).as(ANY)))
        .filter((entry) => !entry.isAbsent(ANY))
        .map((entry) => [entry.segment, entry.scalar(string)] as const);
      return entries.some(([, text]) => text === FAILED) ? FAILED : new Map(entries) as T;
    }
    const mismatch = (found: string): Failed =>
      this.fail("TypeMismatch", `is ${found}, not one value (${codec.name})`);
    if (form === "map") return mismatch("a section of keys");
    const items = this.items();
    if (items === FAILED) return FAILED;
    const index = soleIndex(this.cursor, items.length);
    if (index === undefined) return mismatch(`a list of ${items.length} values`);
    return items[index]!.scalar(codec);
  }

  items(type?: Blueprint): Setting[] | Failed {
    const own = this.as(ANY);
    if (own !== this) return own.items(type);
    const form = formOf(this.#key, ANY);
    if (form === "missing" || form === "null") return this.#absent(form);
    const { items, gap, fault } = openList(this.#key, this.reading);
    if (fault) return this.#unopened(fault, "list");
    if (gap) {
      const { limits } = this.reading.store;
      return broken(this, gapFault(gap.index, items.length, limits.values), gap.node);
    }
    // A section is a list of one.
    const cursors = form === "map" && items.length === 0 ? [this.cursor] : items;
    const all = cursors.map((item, index) => this.#take(this.#child(index, item, type)));
    if (!type || cursors !== items) return all;
    const repeat = repeatFault(this, type.shape);
    if (repeat) return broken(this, repeat, this.cursor.value!);
    for (const [name, entry] of this.cursor.entries()) {
      const isMeant = entry.live.some(({ layer }) => layer.variables && !layer.isUnprefixed);
      if (isMeant && !isIndex(name)) this.#child(name, entry).leaveUnread();
    }
    all.forEach((item, index) => item.#noteUnread(items[index]!, type.shape));
    return all;
  }

  entries(item: Blueprint): Entries | Failed {
    const shape = { kind: "record", item } as const;
    const own = this.#asSection(shape);
    if (own === FAILED) return FAILED;
    const form = formOf(own.#key, shape);
    if (form === "missing" || form === "null") return own.#absent(form);
    const isJson = item.name === "json";
    const isNested = isSectionShape(item.shape) || item.shape.kind === "any" || isJson;
    const takesNull = item.parts.fallback || item.parts.isNullable || isJson;
    const entries: [string, Setting][] = [];
    for (const [name, cursor] of isNested ? own.cursor.entries() : flatEntries(own.cursor)) {
      const entry = own.#child(name, cursor, item);
      if (isNested) entry.#noteUnread(cursor, item.shape);
      const form = entry.form(item.shape);
      if (form === "missing" || (form === "null" && !takesNull)) continue;
      entries.push([name, own.#take(entry)]);
    }
    return entries;
  }

  object(fields: Fields, hasRest: boolean): OpenObject | Failed {
    const own = this.#asSection({ kind: "object", fields });
    if (own === FAILED) return FAILED;
    const others = (): Setting[] =>
      unclaimed(own.#key, fields, hasRest).map(([name, cursor]) => own.#child(name, cursor));
    for (const other of hasRest ? [] : others()) other.leaveUnread();
    return {
      field: (name) => own.#field(name, fields),
      others: () => others().map((other) => [other.segment as string, own.#take(other)]),
    };
  }

  #field(name: string, fields: Fields): Setting {
    const found = fieldAt(this.cursor, name, fields);
    const type = fields.get(name)!;
    const field = this.#take(this.#child(name, found, type));
    field.#noteUnread(found, type.shape, name, fields);
    if (!field.cursor.exists && type.parts.fallback) {
      this.reading.notes.push({ about: "default", key: field.#key });
    }
    const mistake = quotesInVariable(field.#key, this.reading);
    if (mistake) field.warn(mistake);
    return field;
  }

  /** This setting as a section or as nothing, with JSON text opened. Anything else is a problem. */
  #asSection(shape: Shape): Setting | Failed {
    const own = this.as(shape);
    const { value, hasSections } = own.cursor;
    if (value instanceof List) return own.fail("TypeMismatch", "is a list, not a section of keys");
    if (value ? value.text === null : !hasSections) return own;
    if (value && readText(own, value) === FAILED) return FAILED;
    const { key, fault } = openSection(own.#key, this.reading);
    if (fault) return own.showing([own.cursor.valueToOpen!]).#unopened(fault, shape.kind);
    if (key !== own.#key || hasSections) return own.#with(key);
    return own.fail("TypeMismatch", "is one value, not a section of keys");
  }

  raw(): unknown {
    return this.data({ datesAsText: true });
  }

  /** What is here and below as plain data, or `FAILED`. */
  data(options: NativeOptions): unknown {
    const { length } = this.problems;
    const data = plainOf<Setting>(this, (one) => readNative(one, options), {
      open(member) {
        const one = member.untyped();
        return options.parses ? one.#with(mergedKey(one.#key, one.reading)) : one;
      },
    });
    return this.problems.length > length ? FAILED : data;
  }

  /** The scalar here with its references expanded, if there is one. */
  expanded(): Text | undefined {
    const { value } = this.cursor;
    const isScalar = value instanceof Leaf && value.text !== null;
    return isScalar ? this.reading.textOf(value, this.#key) : undefined;
  }

  text(): string | undefined {
    const own = this.expanded();
    return own?.fault ? undefined : own?.text;
  }

  override isUntyped(): boolean {
    return this.cursor.live.some(({ layer }) => layer.rules.isText) ||
      this.expanded()?.isUntyped === true;
  }

  override isSetting(): boolean {
    return true;
  }

  override isVariable(): boolean {
    const layer = this.cursor.value?.layer;
    return layer?.variables !== undefined && !layer.isUnprefixed;
  }

  override resolvePath(path: string): string {
    const { value } = this.cursor;
    return absolutePath(
      withHome(path),
      this.expanded()?.source ?? (value instanceof Leaf ? value : undefined),
    );
  }

  override fail(kind: Problem["kind"], reason: string, details?: Details): Failed {
    this.reading.report({ kind, input: this, reason, ...details }, this.#key);
    return FAILED;
  }

  #absent(form: "missing" | "null"): Failed {
    return this.fail("NoValue", form === "null" ? "has no value" : "is missing");
  }

  #unopened(fault: Fault, wanted: string): Failed {
    if (fault.kind === "LimitExceeded") return broken(this, fault, this.cursor.live[0]!);
    return this.fail("ConversionError", `${fault.reason} (${wanted})`);
  }

  override leaveUnread(): void {
    this.reading.notes.push({ about: "unread", key: this.#key });
  }

  /** Notes, and gives, what a read of `shape` leaves of all that is `found` at this key. */
  #noteUnread(found: Cursor, shape: Shape, name?: string, fields?: Fields): readonly Node[] {
    const unread = unreadAt(found, shape, name, fields);
    if (unread.length > 0) {
      const key = { ...this.#key, cursor: new Cursor(unread) };
      this.reading.notes.push({ about: "unread", key });
    }
    return unread;
  }

  warn(message: string): void {
    this.reading.notes.push({ about: "mistake", key: this.#key, message });
  }

  conceal(): void {
    this.reading.store.secretKeys.add(this.path);
  }

  /** The clues to the value here, less what was substituted into it. */
  writtenClues(): Clues {
    noteHolders(this.reading.store);
    return writtenClues(this.#key, this.text(), this.reading.store.secretKeys);
  }

  protected ownClues(): Clues {
    const clues = this.writtenClues();
    return this.secretsUsed().length > 0 ? { ...clues, isDeclared: true } : clues;
  }

  /** The references, here and above, that brought in a secret. */
  secretsUsed(): Used[] {
    const { store, view } = this.reading;
    // All that a reference has used in turn is listed with it, so each is judged as it was written.
    const cluesAt = (key: Key): Clues => settingAt(new Reading(store, view, VERBATIM), key).clues();
    return secretsUsed(this.#key, this.reading, cluesAt);
  }
}

function settingAt(reading: Reading, key: Key): Setting {
  return new Setting(reading, key, key.parent && settingAt(reading, key.parent));
}
