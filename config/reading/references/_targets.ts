// What the name in `${name}` stands for. The first of these rules that gives a value wins.
//
// 1. A key. `${db.host}` is what the read has for `db.host`. A name of one word must be spelt as a
//    key is, so a key `home` does not answer `${HOME}`.
// 2. In the value of that very name, what the value replaces: `PATH=${PATH}:/opt/bin`.
// 3. The setting that a variable was aimed at. With the prefix `APP_`, `${APP_HOST}` follows
//    `--host prod`. It does not follow `host: ${APP_HOST}.internal`, which is built from it.
// 4. The variable's own value, or that of its `_FILE` twin. With no prefix, `${PASSWORD}` is not
//    changed by a file's `password`.
//
// Rules 3 and 4 ask the top layer first. Where no `envSource` is listed, the real `DB_HOST` comes
// before the line `DB_HOST=localhost` of a `.env` file with the prefix `APP_`.
import { formatPath, parseKey } from "../../../internal/paths.ts";
import { Cursor } from "../../tree/_cursor.ts";
import { fieldsOf } from "../../tree/_shapes.ts";
import { type Layer, Leaf, Section } from "../../tree/_layer.ts";
import { isListed } from "../../tree/_nodes.ts";
import type { Key } from "../_key.ts";
import { isSkipped } from "../_skipping.ts";
import {
  heightOf,
  isVariableName,
  keyAt,
  keyFedBy,
  keyOfVariable,
  type Lookup,
  plainKey,
  processLayer,
  type Target,
  valueAt,
  variableIn,
} from "./_finding.ts";

/**
 * What `name` stands for in the value `from`, best first. A later one serves only if the earlier
 * ones are built from the variable, or lead back to a value that is being expanded.
 */
export function* targetsOf(name: string, from: Leaf, lookup: Lookup): Generator<Target> {
  const key = keyNamed(name, lookup);
  const own = ownKey(name, from, key, lookup);
  const value = key && key !== own && valueOfKey(name, key, lookup);
  if (value) yield value;
  if (own) yield* replacedBy(from, own, lookup);
  yield* asVariable(name, from, { key, own }, lookup);
}

/** The keys that a name stands for. */
interface Keys {
  /** The one that it spells. */
  readonly key: Key | undefined;
  /** That of the value in which it stands, if it is that value's own name. */
  readonly own: Key | undefined;
}

/** Rules 3 and 4. */
function* asVariable(name: string, from: Leaf, keys: Keys, lookup: Lookup): Generator<Target> {
  for (const layer of layersToAsk(name, from, keys, lookup)) {
    const variable = variableIn(layer, name, lookup);
    if (!variable || isSkipped(variable, keyOfVariable(name), lookup)) continue;
    const setting = keyFedBy(name, layer, lookup);
    if (setting && isAimed(name, layer)) {
      if (isCleared(setting)) return;
      const winner = valueAt(setting, lookup);
      if (winner?.leaf) yield { ...winner, variable };
    }
    // Its own value is still as secret as the setting that it feeds.
    const place = setting ?? keyOfVariable(name);
    yield { key: { ...place, cursor: new Cursor([variable]) }, leaf: variable, variable };
  }
}

/** Whether `name` can only be a key: it has several levels, or the schema or `renamed` spells it. */
function isKnownKey(name: string, { view: { query } }: Lookup): boolean {
  const isInSchema = query.path.length === 0 && query.type && fieldsOf(query.type.shape).has(name);
  const isOldName = query.renamings?.some(({ from }) => formatPath(from) === name);
  return parseKey(name).length > 1 || Boolean(isInSchema || isOldName);
}

/** Rule 1: the key that `name` spells, if any. */
function keyNamed(name: string, lookup: Lookup): Key | undefined {
  const path = parseKey(name);
  if (isKnownKey(name, lookup)) return keyAt(path, lookup);

  const written = plainKey(path, lookup);
  if (written.cursor.isEmpty) return undefined;
  // `APP_HOME`, `--home` and a variable `home` only match `${HOME}`. A file or `names` may have it.
  const isInFile = written.cursor.hits.some((hit) =>
    isListed(hit) || (!hit.layer.rules.isShared && hit.layer.kind !== "flags")
  );
  if (!isInFile && isVariableName(name)) return undefined;

  // Beside `user` in the same file, `USER` is a value of its own and no other spelling.
  const key = keyAt(path, lookup);
  const [exact, read] = [written.cursor.value, key.cursor.value];
  const isBesideField = exact !== undefined && exact !== read && exact.layer === read?.layer;
  return isBesideField ? written : key;
}

function valueOfKey(name: string, key: Key, lookup: Lookup): Target | undefined {
  const target = valueAt(key, lookup);
  if (!target) return undefined;
  // The schema may have a section `user`, while a layer has one value of that name.
  const written = target.leaf ? undefined : valueAt(plainKey(parseKey(name), lookup), lookup);
  return written?.leaf ? written : target;
}

const isVariableNamed = (name: string, leaf: Leaf): boolean =>
  leaf.layer.scope !== undefined && leaf.name === name;

/** Rule 2: the key of `from`, if `name` is its own name. `key` is the one that `name` spells. */
function ownKey(name: string, from: Leaf, key: Key | undefined, lookup: Lookup): Key | undefined {
  if (key && heightOf(from, key) >= 0) return key;
  if (!isVariableNamed(name, from)) return undefined;
  const aimedAt = isAimed(name, from.layer) ? keyFedBy(name, from.layer, lookup) : undefined;
  return aimedAt ?? keyOfVariable(name, from);
}

/** An earlier line of the same `.env` file, and then the layer below. */
function* replacedBy(from: Leaf, own: Key, lookup: Lookup): Generator<Target> {
  if (from.earlier) yield { key: own, leaf: from.earlier, variable: from.earlier };
  const height = heightOf(from, own);
  if (height < 0) return;
  const below = own.cursor.hits.slice(height + 1).filter((hit) => !(hit instanceof Section));
  const target = valueAt({ ...own, cursor: new Cursor(below) }, lookup);
  if (target) yield target;
}

/** Rule 3: the variable has its source's prefix, or is in `names`. */
function isAimed(name: string, { isUnprefixed, variables }: Layer): boolean {
  return !isUnprefixed || variables?.listedKey(name) !== undefined;
}

function isCleared({ cursor }: Key): boolean {
  return !cursor.exists || (cursor.value instanceof Leaf && cursor.value.text === null);
}

/** The layers that may have the variable `name`, in order. */
function layersToAsk(name: string, from: Leaf, { key, own }: Keys, { stack }: Lookup): Layer[] {
  const { layers } = stack;
  const ownLevel = layers.indexOf(from.layer);
  const sources = layers.filter((layer, level) => {
    // A `.env` value may name a mounted file as it would a variable.
    if (layer.kind === "folder") return from.layer.scope !== undefined && !key;
    // In `A=${A}:x`, this file's A and those of higher files build on the value, and are not it.
    const line = layer.scope?.get(name);
    if (!own || !line || level < ownLevel) return true;
    return !isVariableNamed(name, from) && heightOf(line, own) < 0;
  }).reverse();
  if (layers.some(({ options }) => options.isProcess)) return sources;

  const listsEnvironment = layers.some(({ kind }) => kind === "environment");
  const leavesLineOut = ({ scope, variables }: Layer): boolean =>
    scope?.has(name) === true && variables?.takes(name) === false;
  const first = listsEnvironment ? -1 : sources.findIndex(leavesLineOut);
  return sources.toSpliced(first < 0 ? sources.length : first, 0, processLayer(from));
}
