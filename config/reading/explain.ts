// Values as a person may see them: masked, with their origins.
import { FAILED } from "../../value/reading/_input.ts";
import { maskName, showPath } from "../../value/reading/_message.ts";
import { formatPath, type Path, sensitivityAt } from "../../value/reading/_path.ts";
import { mask, maskText } from "../../value/secrets/_mask.ts";
import { REDACTED } from "../../value/secrets/secret.ts";
import { showDefault } from "../schema/_defaults.ts";
import type { Descriptor } from "../../value/types/_descriptor.ts";
import type { Store } from "../_store.ts";
import type { Origin } from "../error.ts";
import { Cursor, forEachKey } from "../layers/_cursor.ts";
import { Leaf, originOf, Section } from "../layers/_nodes.ts";
import { nativeType } from "./_native.ts";
import { plainOf } from "./_plain.ts";
import { faultReason, originAt } from "./_report.ts";
import { Reading } from "./_reading.ts";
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

/** Text with its references still in it, where the fallback of a sensitive name is a secret. */
function maskWritten(text: string): string {
  return text.replace(
    /(\$\{([\w.-]+):-?)(?!\?)[^}]+/g,
    (whole, start, name) => sensitivityAt([name]) ? start + REDACTED : whole,
  );
}

/** The scalar of `setting`, masked. `problems` gets the reason if it cannot be expanded. */
function masked(setting: Setting, problems: string[]): string | null {
  const leaf = setting.cursor.value as Leaf;
  if (leaf.text === null) return null;
  const text = setting.text();
  const level = setting.sensitivity();
  if (text === undefined) {
    problems.push(faultReason(setting.faultOf(leaf)!, setting));
    if (/^\$\{[\w.-]+\}$/.test(leaf.text)) return leaf.text;
    // A reference to a secret does not make the text around it one.
    const isOwn = leaf.sensitivity ?? sensitivityAt(setting.path);
    return isOwn ? mask(leaf.text, level!) : maskText(maskWritten(leaf.text), { lines: true });
  }
  return level ? mask(text, level) : maskText(maskWritten(text), { lines: true });
}

/** The data at `setting`, masked. Numbers and booleans keep their type if JSON keeps their digits. */
export function maskedData(setting: Setting, problems: string[] = []): unknown {
  let previous = "";
  return plainOf<Setting>(setting, (one) => {
    const text = masked(one, problems);
    // In a list of arguments, a flag's value is the next item.
    const level = typeof one.segment === "number" && one.segment > 0 &&
      /^--[\w.-]+$/.test(previous) && sensitivityAt([previous]);
    previous = text ?? "";
    if (text === null || level) return text && mask(text, level as "secret");
    const { family } = nativeType(one.cursor.value as Leaf);
    if (family === "bool" && /^(?:true|false)$/.test(text)) return text === "true";
    const isNumber = (family === "integer" || family === "float") &&
      JSON.stringify(Number(text)) === text;
    return isNumber ? Number(text) : text;
  }, maskName);
}

function shown(setting: Setting, problems: string[]): string {
  const data = maskedData(setting, problems);
  return typeof data === "string" ? data : JSON.stringify(data);
}

export function explain(setting: Setting, store: Store): Explanation {
  const { cursor, parent, segment } = setting;
  const problems: string[] = [];
  const value = shown(setting, problems);
  const overrides = cursor.hits.flatMap((node, index) => {
    const isHidden = !cursor.live.includes(node) &&
      !(node instanceof Leaf && node.isRemoved);
    if (!isHidden || (node instanceof Section && node.isImplied)) return [];
    const hits = node instanceof Leaf ? cursor.hits.slice(index) : [node];
    const below = new Setting(new Reading(store), new Cursor(hits), parent, segment);
    const isSecret = setting.sensitivity() === "secret";
    return { value: isSecret ? REDACTED : shown(below, []), origin: originOf(node) };
  });
  const explanation = {
    key: showPath(setting.path),
    value,
    origin: originAt(cursor)!,
    overrides,
  };
  return problems.length > 0 ? { ...explanation, problem: problems[0]! } : explanation;
}

/** Marks the schema's secrets, and gives a row for each default that would be used. */
function applySchema(type: Descriptor, setting: Setting, rows: Explanation[]): void {
  const { shape, parts } = type;
  if (parts.isSecret) setting.conceal();
  const isAbsent = setting.isAbsent(shape);
  if (isAbsent && parts.fallback) {
    const value = showDefault(type, setting.path);
    const key = formatPath(setting.path);
    if (value !== undefined) {
      rows.push({ key, value, origin: { source: "default" }, overrides: [] });
    }
  } else if (shape.kind === "object") {
    for (const [name, field] of setting.enter(shape.fields, true) ? shape.fields : []) {
      const inner = parts.isSecret ? field.with({ isSecret: true }) : field;
      applySchema(inner, setting.field(name, shape.fields), rows);
    }
  } else if ("item" in shape && !isAbsent) {
    const found = shape.kind === "list" ? setting.items() : setting.entries(shape.item);
    for (const one of found === FAILED ? [] : found) {
      applySchema(shape.item, (one instanceof Setting ? one : one[1]) as Setting, rows);
    }
  }
}

export function explainAll(store: Store, path: Path, type: Descriptor | undefined): Explanation[] {
  const root = store.stack.root(type && { path, shape: type.shape, isSchema: true });
  const defaults: Explanation[] = [];
  if (type) applySchema(type, Setting.at(new Reading(store), root, path), defaults);
  const rows = new Map<string, Explanation>();
  const reading = new Reading(store);
  forEachKey(root.at(path), path, (keyPath, cursor) => {
    const setting = keyPath.reduce(
      (above, step) => new Setting(reading, cursor, above, step),
      new Setting(reading, cursor),
    );
    rows.set(formatPath(keyPath), explain(setting, store));
  });
  for (const row of defaults) rows.set(row.key, row);
  return [...rows.values()];
}
