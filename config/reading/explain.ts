// Values as a person may see them: masked, with their origins.
import { formatPath, type Path } from "../../internal/paths.ts";
import {
  type Clues,
  isDistinct,
  isWorthSeeking,
  maskText,
  secretsIn,
} from "../../internal/secrecy/mod.ts";
import {
  FAILED,
  type Input,
  lacksValue,
  placeAt,
  type SchemaPlace,
  type Shape,
  showDefault,
  topOf,
} from "../../value/siblings.ts";
import type { Origin } from "../error.ts";
import { type Cursor, forEachKey, originAt } from "../tree/_cursor.ts";
import { isDataShape, isSectionShape, shapesIn } from "../tree/_shapes.ts";
import { Leaf, List, Section } from "../tree/_layer.ts";
import { nativeType } from "../tree/_native.ts";
import { originOf } from "../tree/_nodes.ts";
import { writtenClues } from "./_clues.ts";
import { keyOfPath } from "./_key.ts";
import { asParent, stepsOf } from "./_locate.ts";
import { showKey, showName } from "./_names.ts";
import { parsesValues } from "./_parsing.ts";
import { plainOf } from "./_plain.ts";
import { faultReason } from "./diagnostics/_report.ts";
import { sealFault } from "./_sealed.ts";
import type { Setting } from "./_setting.ts";

/** A key's value, where it came from, and what it overrides. It shows no secret. */
export interface Explanation {
  /** The full key. */
  readonly key: string;
  /** The value as masked text: JSON for a list or a section, and `null` for no value. */
  readonly value: string;
  /** Where the value came from. The source of a schema's default is `"default"`. */
  readonly origin: Origin;
  /** The values of lower layers that it hides, nearest first. */
  readonly overrides: readonly {
    readonly value: string;
    readonly origin: Origin;
  }[];
  /** Why a read would fail to get its text. `value` is then the text as written. */
  readonly problem?: string;
}

/** The scalar of `setting`, masked. `problems` gets the reason if it cannot be expanded. */
function masked(setting: Setting, problems: string[]): string | null {
  const leaf = setting.cursor.value as Leaf;
  if (leaf.text === null) return null;
  const text = setting.text();
  if (text !== undefined) {
    const fault = sealFault(leaf, setting.expanded()!, setting);
    if (fault) problems.push(fault.reason);
    return maskText(text, setting.clues());
  }
  problems.push(faultReason(setting.expanded()!.fault!, setting));
  // A reference to a secret does not make the text around it one.
  return /^\$\{[\w.-]+\}$/.test(leaf.text)
    ? leaf.text
    : maskText(leaf.text, cluesLessReferences(setting));
}

const cluesLessReferences = (setting: Setting): Clues => ({
  ...setting.clues(),
  ...setting.writtenClues(),
});

/** The data at `setting`, masked. Numbers and booleans keep their type if JSON keeps their digits. */
export function maskedData(setting: Setting, problems: string[] = []): unknown {
  return plainOf<Setting>(setting, (one) => {
    const text = masked(one, problems);
    if (text === null) return text;
    const leaf = one.cursor.value as Leaf;
    const { family } = nativeType(leaf);
    const isParsed = parsesValues(leaf, one.expanded()!);
    if ((isParsed || family === "bool") && /^(?:true|false)$/.test(text)) return text === "true";
    const mayBeNumber = isParsed || family === "integer" || family === "float";
    return mayBeNumber && JSON.stringify(Number(text)) === text ? Number(text) : text;
  }, { show: showName, open: (member) => member.untyped() });
}

function shown(setting: Setting, problems: string[]): string {
  const data = maskedData(setting, problems);
  return typeof data === "string" ? data : JSON.stringify(data);
}

/** The values of lower layers that `setting` hides, nearest first. */
function overridden(setting: Setting): Setting[] {
  const { hits, live } = setting.cursor;
  return hits.flatMap((node, index) => {
    const isHidden = !live.includes(node) && !(node instanceof Leaf && node.isRemoved);
    return isHidden ? setting.showing(node instanceof Leaf ? hits.slice(index) : [node]) : [];
  });
}

/** `path` is the key as the row spells it. */
export function explain(setting: Setting, path: Path = setting.path): Explanation {
  const { cursor, key: { type } } = setting;
  const problems: string[] = [];
  const takesLast = type?.shape.kind === "scalar" && !isDataShape(type.shape) &&
    cursor.value instanceof List && cursor.value.isRepeat;
  const value = shown(takesLast ? setting.members().at(-1)! : setting, problems);
  const overrides = overridden(setting).flatMap((below) => {
    const node = below.cursor.hits[0]!;
    const isImplied = node instanceof Section && node.isImplied;
    return isImplied ? [] : { value: shown(below, []), origin: originOf(node) };
  });
  const explanation = { key: showKey(setting, path), value, origin: originAt(cursor)!, overrides };
  return problems.length > 0 ? { ...explanation, problem: problems[0]! } : explanation;
}

/** The rows of a listing, by the key that a read uses. */
type Rows = Map<string, Explanation>;

/** The setting that a read finds for a key as it is written. Only the sections on the way are kept. */
function settingFor(top: Setting, path: Path): Setting {
  const steps = stepsOf(path, top.key.type);
  const last = steps.pop();
  const parent = steps.reduce((above, step) => above.enter(step), top);
  return last ? parent.step(last).untyped() : parent;
}

/** What a read takes at `setting`. Where only a section will do, JSON text is opened. */
function cursorRead({ key, reading }: Setting): Cursor {
  const isSection = key.type !== undefined && shapesIn(key.type.shape).every(isSectionShape);
  return isSection ? asParent(key, reading).cursor : key.cursor;
}

/** Adds a row for each value at or below `written`, which stands at `start` below `top`. */
function addValues(rows: Rows, top: Setting, written: Cursor, start: Path): void {
  forEachKey(written, start, (path, cursor) => {
    const setting = settingFor(top, path);
    const read = cursorRead(setting);
    // The read may take another value than this one, with keys of its own.
    if (path !== start && read.valueToOpen !== cursor.valueToOpen) {
      return addValues(rows, top, read, path);
    }
    if (!read.value && !read.isList()) return;
    // Of several spellings, the row has the schema's, or else the first.
    const [id, full] = [formatPath(setting.path), [...top.path, ...path]];
    if (!rows.has(id) || formatPath(full) === id) rows.set(id, explain(setting, full));
  }, "valueToOpen");
}

/** Adds a row for each default that a read of `place` would use. */
function addDefaults(rows: Rows, place: SchemaPlace, setting: Setting): void {
  const { shape, parts } = place.type;
  const isAbsent = lacksValue(place.type, setting);
  if (isAbsent && parts.fallback) {
    const value = showDefault(place);
    if (value === undefined) return;
    const key = showKey(setting);
    rows.set(formatPath(setting.path), {
      key,
      value,
      origin: { source: "default" },
      overrides: [],
    });
  } else if (shape.kind === "any" && shape.branches && !isAbsent) {
    // Of a union, only the branch that the data has chosen can give defaults.
    const type = shape.branches.find((one) =>
      !setting.isAbsent(one.shape) &&
      setting.trial(one).problems.every(({ kind }) => kind === "NoValue")
    );
    if (type) addDefaults(rows, { ...place, type }, setting);
  } else if (!isAbsent || (shape.kind === "object" && !parts.isNullable)) {
    for (const one of inputsBelow(setting, shape)) {
      addDefaults(rows, placeAt(place, one.segment!)!, one as Setting);
    }
  }
}

/** The fields, the items or the entries that a read of `shape` goes on to. */
function inputsBelow(setting: Setting, shape: Shape): Input[] {
  if (shape.kind === "object") {
    const object = setting.object(shape.fields, true);
    return object === FAILED ? [] : [...shape.fields.keys()].map((name) => object.field(name));
  }
  if (shape.kind === "record") {
    const entries = setting.entries(shape.item);
    return entries === FAILED ? [] : entries.map(([, entry]) => entry);
  }
  const items = shape.kind === "list" ? setting.items(shape.item) : FAILED;
  return items === FAILED ? [] : items;
}

export function explainAll(top: Setting): Explanation[] {
  const rows: Rows = new Map();
  addValues(rows, top, cursorRead(top), []);
  const { type } = top.key;
  if (type) addDefaults(rows, topOf(type, top.path), top);
  return [...rows.values()];
}

/** Hears of a secret that is all or a part of `text`, the value of `leaf`. */
export type OnSecret = (secret: string, holder: { leaf: Leaf; text: string; path: Path }) => void;

/** The text of every secret of a configuration, in every layer. */
export function everySecret(top: Setting, onSecret?: OnSecret): Set<string> {
  const { stack, fetched, secretKeys } = top.reading.store;
  const found = new Set<string>();
  const add = (leaf: Leaf, text: string, clues: Clues): void => {
    const { layer } = leaf;
    const isOfSystem = layer.kind === "environment" && layer.isUnprefixed;
    for (const secret of secretsIn(text, clues)) {
      if (isOfSystem && !isDistinct(secret)) continue;
      found.add(secret);
      onSecret?.(secret, { leaf, text, path: clues.names![0]! });
    }
  };
  const visit = (setting: Setting, isHidden = false): void => {
    const leaf = setting.cursor.value;
    if (leaf instanceof Leaf && leaf.text !== null) {
      add(leaf, setting.text() ?? leaf.text, cluesLessReferences(setting));
      for (const used of setting.secretsUsed()) {
        if (!used.text) continue;
        found.add(used.text);
        const path = used.name ? [used.name] : setting.path;
        onSecret?.(used.text, { leaf: used.leaf ?? leaf, text: used.text, path });
      }
    }
    const members = setting.members();
    const hidesNames = members.length > 0 && secretKeys.hidesNamesIn(setting.path);
    for (const member of members) {
      const name = String(member.segment);
      if (hidesNames && isWorthSeeking(name)) found.add(name);
      visit(member);
    }
    for (const below of isHidden ? [] : overridden(setting)) visit(below, true);
  };
  visit(top);
  for (const [name, leaf] of stack.layers.flatMap(({ scope }) => [...scope ?? []])) {
    add(leaf, leaf.text!, { names: [[name]], isDeclared: leaf.isSecret });
  }
  for (const { path, leaf, text } of fetched.values()) {
    add(leaf, text, writtenClues(keyOfPath(path, leaf), text, secretKeys));
  }
  return found;
}
