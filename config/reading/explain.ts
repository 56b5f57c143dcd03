// Values as a person may see them: masked, with their origins.
import { formatPath, type Path } from "../../internal/paths.ts";
import {
  type Clues,
  isDistinct,
  maskText,
  secretsIn,
  showPath,
} from "../../internal/secrecy/mod.ts";
import {
  type Blueprint,
  FAILED,
  type Input,
  lacksValue,
  placeAt,
  type SchemaPlace,
  showDefault,
  topOf,
} from "../../value/siblings.ts";
import type { Origin } from "../error.ts";
import { forEachKey } from "../layers/_cursor.ts";
import type { Store } from "../layers/_store.ts";
import { Leaf, Section } from "../tree/_layer.ts";
import { nativeType } from "../tree/_native.ts";
import { originOf } from "../tree/_nodes.ts";
import { plainOf } from "./_plain.ts";
import { Reading } from "./_reading.ts";
import { faultReason, originAt } from "./_report.ts";
import { Setting } from "./_setting.ts";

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
  /** Why a read would fail to expand it. `value` is then the text as written. */
  readonly problem?: string;
}

/** The scalar of `setting`, masked. `problems` gets the reason if it cannot be expanded. */
function masked(setting: Setting, problems: string[]): string | null {
  const leaf = setting.cursor.value as Leaf;
  if (leaf.text === null) return null;
  const text = setting.text();
  if (text !== undefined) return maskText(text, setting.clues());
  problems.push(faultReason(setting.faultOf(leaf)!, setting));
  // A reference to a secret does not make the text around it one.
  return /^\$\{[\w.-]+\}$/.test(leaf.text) ? leaf.text : maskText(leaf.text, writtenClues(setting));
}

/** The clues to a value, less what was substituted into it. */
const writtenClues = (setting: Setting): Clues => ({ ...setting.clues(), ...setting.keyClues() });

/** The data at `setting`, masked. Numbers and booleans keep their type if JSON keeps their digits. */
export function maskedData(setting: Setting, problems: string[] = []): unknown {
  return plainOf<Setting>(setting, (one) => {
    const text = masked(one, problems);
    if (text === null) return text;
    const { family } = nativeType(one.cursor.value as Leaf);
    if (family === "bool" && /^(?:true|false)$/.test(text)) return text === "true";
    const isNumber = (family === "integer" || family === "float") &&
      JSON.stringify(Number(text)) === text;
    return isNumber ? Number(text) : text;
  }, (name) => maskText(name));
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

export function explain(setting: Setting): Explanation {
  const { cursor } = setting;
  const problems: string[] = [];
  const value = shown(setting, problems);
  const overrides = overridden(setting).flatMap((below) => {
    const node = below.cursor.hits[0]!;
    const isImplied = node instanceof Section && node.isImplied;
    return isImplied ? [] : { value: shown(below, []), origin: originOf(node) };
  });
  const explanation = {
    key: showPath(setting.path),
    value,
    origin: originAt(cursor)!,
    overrides,
  };
  return problems.length > 0 ? { ...explanation, problem: problems[0]! } : explanation;
}

/** A row for each default that a read of `place` would use. */
function defaultRows(place: SchemaPlace, setting: Setting): Explanation[] {
  const { shape, parts } = place.type;
  const isAbsent = lacksValue(place.type, setting);
  if (isAbsent && parts.fallback) {
    const [key, value] = [showPath(setting.path), showDefault(place)];
    return value === undefined
      ? []
      : [{ key, value, origin: { source: "default" }, overrides: [] }];
  }
  // Of a union, only the branch that the data has chosen can give defaults.
  if (shape.kind === "any" && shape.branches && !isAbsent) {
    const type = shape.branches.find((one) =>
      setting.trial(one).problems.every(({ kind }) => kind === "NoValue")
    );
    return type ? defaultRows({ ...place, type }, setting) : [];
  }
  let below: readonly Input[] = [];
  if (
    shape.kind === "object" && !(isAbsent && parts.isNullable) && setting.enter(shape.fields, true)
  ) {
    below = [...shape.fields.keys()].map((name) => setting.field(name, shape.fields));
  } else if ("item" in shape && !isAbsent) {
    const found = shape.kind === "list" ? setting.items() : setting.entries(shape.item);
    if (found !== FAILED) below = found.map((one) => one instanceof Setting ? one : one[1]);
  }
  return below.flatMap((one) => defaultRows(placeAt(place, one.segment!)!, one as Setting));
}

export function explainAll(store: Store, path: Path, type: Blueprint | undefined): Explanation[] {
  const open = (): Setting => Setting.of(new Reading(store), path, type, type !== undefined);
  const defaults = type ? defaultRows(topOf(type, path), open()) : [];
  const rows = new Map<string, Explanation>();
  const reading = new Reading(store);
  const top = open();
  forEachKey(top.cursor, [], (below, cursor) => {
    const parent = below.slice(0, -1).reduce((above, step) => above.at(step), top);
    rows.set(
      formatPath([...path, ...below]),
      explain(new Setting(reading, cursor, parent, below.at(-1))),
    );
  });
  for (const row of defaults) rows.set(row.key, row);
  return [...rows.values()];
}

/** The text of every secret of a configuration, in every layer. */
export function everySecret(reading: Reading): Set<string> {
  const found = new Set<string>();
  const visit = (setting: Setting, isHidden = false): void => {
    const leaf = setting.cursor.value;
    if (leaf instanceof Leaf && leaf.text !== null) {
      for (const secret of secretsIn(setting.text() ?? leaf.text, writtenClues(setting))) {
        if (leaf.layer.kind !== "environment" || !leaf.layer.isAmbient || isDistinct(secret)) {
          found.add(secret);
        }
      }
      for (const { text } of setting.secretsUsed()) if (text) found.add(text);
    }
    for (const member of setting.members()) visit(member);
    for (const below of isHidden ? [] : overridden(setting)) visit(below, true);
  };
  visit(Setting.of(reading, []));
  for (const [name, leaf] of reading.store.stack.layers.flatMap(({ scope }) => [...scope ?? []])) {
    const clues = { names: [[name]], isDeclared: leaf.isSecret };
    for (const secret of secretsIn(leaf.text!, clues)) found.add(secret);
  }
  return found;
}
