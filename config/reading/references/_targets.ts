// What the name in `${name}` stands for. The first of these rules that gives a value wins.
//
// 1. A key. `${db.host}` is what the read has for `db.host`. A name of one word must be spelt as a
//    key is, so a key `home` does not answer `${HOME}`.
// 2. In the value of that very name, what the value replaces: `PATH=${PATH}:/opt/bin`.
// 3. The setting that a variable was aimed at. With the prefix `APP_`, `${APP_HOST}` follows
//    `--host prod`. It does not follow `host: ${APP_HOST}.internal`, which is built from it.
// 4. The variable's own value, or that of its `_FILE` twin. With no prefix, `${PASSWORD}` is not
//    changed by a file's `password`.
// 5. A variable or a flag that only matches the name, as `APP_HOME` and `--home` match `${HOME}`.
// 6. In `URL=${URL}/v2` with no prefix, the `url` of the layer below, which that line replaces.
//
// Rules 3 and 4 ask the top layer first. Where no `envSource` is listed, the real `DB_HOST` comes
// before the line `DB_HOST=localhost` of a `.env` file with the prefix `APP_`.
import { formatPath, parseKey } from "../../../internal/paths.ts";
import { Cursor } from "../../tree/_cursor.ts";
import { fieldsOf } from "../../tree/_shapes.ts";
import { type Layer, Leaf, type Node, Section } from "../../tree/_layer.ts";
import { withoutFile } from "../../tree/_variables.ts";
import { type Key, pathOf } from "../_key.ts";
import { isSkipped } from "../_skipping.ts";
import {
  heightOf,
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
  const comesLast = key !== undefined && onlyMatches(name, key, lookup);
  const first = keysFor(name, from, comesLast ? undefined : key, lookup);
  yield* asKey(name, from, first, lookup);
  yield* asVariable(name, from, first, lookup);
  // `PORT=${PORT:-80}` must not lead to an `APP_PORT`, which may well be `${PORT}`.
  if (isVariableNamed(name, from)) {
    const fed = keyFedBy(name, from.layer, lookup);
    if (fed) yield* replacedBy(from, fed, lookup);
  } else if (comesLast) yield* asKey(name, from, keysFor(name, from, key, lookup), lookup);
}

/** The keys that a name stands for. */
interface Keys {
  /** The one that it spells. */
  readonly key: Key | undefined;
  /** That of the value in which it stands, if it is that value's own name. */
  readonly own: Key | undefined;
}

function keysFor(name: string, from: Leaf, key: Key | undefined, lookup: Lookup): Keys {
  return { key, own: ownKey(name, from, key, lookup) };
}

/** Rules 1 and 2. */
function* asKey(name: string, from: Leaf, { key, own }: Keys, lookup: Lookup): Generator<Target> {
  const value = key && key !== own && valueOfKey(name, key, lookup);
  if (value) yield value;
  if (own) yield* replacedBy(from, own, lookup);
}

/** Rules 3 and 4. */
function* asVariable(name: string, from: Leaf, keys: Keys, lookup: Lookup): Generator<Target> {
  for (const layer of layersToAsk(name, from, keys, lookup)) {
    const variable = variableIn(layer, name, lookup);
    if (!variable || isSkipped(variable, keyOfVariable(name), lookup)) continue;
    const setting = keyFedBy(name, layer, lookup);
    if (setting && isAimed(name, layer, setting)) {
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

/** Rule 5: a variable or a flag sets `key`, and no layer spells it as `name`. */
function onlyMatches(name: string, { cursor }: Key, lookup: Lookup): boolean {
  const style = cursor.live[0]?.layer.variables?.style;
  if ((style !== "variable" && style !== "flag") || isKnownKey(name, lookup)) return false;
  return lookup.stack.view().root.at([name]).isEmpty;
}

/** Rule 1: the key that `name` spells, if any. */
function keyNamed(name: string, lookup: Lookup): Key | undefined {
  const path = parseKey(name);
  if (isKnownKey(name, lookup)) return keyAt(path, lookup);

  const written = plainKey(path, lookup);
  if (written.cursor.isEmpty) return undefined;
  const variables = unaimedVariables(name, written, lookup);
  if (variables) return { ...written, cursor: new Cursor(variables) };

  // Beside `user` in the same file, `USER` is a value of its own and no other spelling.
  const key = keyAt(path, lookup);
  const [exact, read] = [written.cursor.value, key.cursor.value];
  const isBesideField = exact !== undefined && exact !== read && exact.layer === read?.layer;
  return isBesideField ? written : key;
}

/**
 * Without a prefix, `HOME` is a key just by being a variable, and a field `home` takes it. If no file
 * has the key `HOME`, rule 4 holds for it: this gives its values, less those of other spellings.
 */
function unaimedVariables(name: string, { cursor }: Key, lookup: Lookup): Node[] | undefined {
  const isInFile = ({ layer }: Node): boolean => !layer.variables && !layer.rules.isShared;
  const isVariable = (hit: Node): boolean =>
    hit instanceof Leaf && hit.layer.isAmbient &&
    (hit.isPointer ? withoutFile(hit.name!) : hit.name) === name;
  const layer = cursor.hits.find(isVariable)?.layer;
  if (!layer || cursor.hits.some(isInFile) || keyAimedAt(name, layer, lookup)) return undefined;
  // A mounted file stands for the variable, as a `_FILE` twin does.
  return cursor.hits.filter((hit) => isVariable(hit) || hit.layer.kind === "folder");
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
  return keyAimedAt(name, from.layer, lookup) ?? keyOfVariable(name, from);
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

/** Rule 3: the variable that feeds `setting` has a prefix, is in `names`, or is spelt as the key. */
function isAimed(name: string, { isAmbient, variables }: Layer, setting: Key): boolean {
  if (!isAmbient || variables?.listedKey(name) !== undefined) return true;
  return formatPath(pathOf(setting)) === name;
}

function keyAimedAt(name: string, layer: Layer, lookup: Lookup): Key | undefined {
  const setting = keyFedBy(name, layer, lookup);
  return setting && isAimed(name, layer, setting) ? setting : undefined;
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
