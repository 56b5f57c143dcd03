// A secret is masked under every key that holds it. If `hook: ${ALERT_HOOK}` is secret, so is that
// variable, which is a key of its own where its source has no prefix.
import { parseKey, type Path } from "../../internal/paths.ts";
import { levelOf, secretsIn } from "../../internal/secrecy/mod.ts";
import type { Store } from "../layers/_store.ts";
import type { Leaf } from "../tree/_layer.ts";
import { forEachLeaf, mayRefer } from "../tree/_nodes.ts";
import { writtenClues } from "./_clues.ts";
import { type Key, keyOfPath, pathOf } from "./_key.ts";
import { Reading } from "./_reading.ts";
import type { Used } from "./references/_substitute.ts";

/** Those of the references of `leaf` that hold its secret, if it is one. */
function holdersOf(leaf: Leaf, key: Key, reading: Reading): readonly Used[] {
  const { secretKeys } = reading.store;
  // `db: ${DB}` may turn out to be JSON text, with a secret further down.
  if (!levelOf(undefined, writtenClues(key, "{}", secretKeys))) return [];
  const { text } = reading.textOf(leaf, key);
  const clues = writtenClues(key, text, secretKeys);
  if (!levelOf(text || undefined, clues)) return [];

  const all = reading.usedBy(leaf, key).filter((used) => used.text);
  const shown = all.filter((used) =>
    !levelOf(used.text, writtenClues(used.key, used.text, secretKeys))
  );
  // In `pg://app:${DB_PASSWORD}@${DB_HOST}` the secret part is known, and the host may show. In
  // `https://hooks.example/${CHANNEL}`, any variable may be why the type is `t.secret`.
  const parts = secretsIn(text);
  const mayBeAnyPart = clues.isDeclared === true && shown.length === all.length &&
    parts.length === 0;
  const isSecretPart = ({ text: own, leaf, variable }: Used): boolean => {
    if (own === text || parts.some((part) => part.includes(own!))) return true;
    return mayBeAnyPart && (variable ?? leaf)?.layer.rules.isShared === true;
  };
  return shown.filter(isSecretPart);
}

/** Makes the keys and the variables secret that a secret refers to. Only a diagnostic needs this. */
export function noteHolders(store: Store): void {
  const { stack, secretKeys, holdersNoted: noted } = store;
  if (!store.substitutes || (noted?.stack === stack && noted.keys === secretKeys.ids.size)) return;
  const reading = new Reading(store, stack.view());
  const visit = (leaf: Leaf, path: Path): void => {
    if (!mayRefer(leaf) || leaf.isPointer) return;
    for (const holder of holdersOf(leaf, keyOfPath(path, leaf), reading)) {
      secretKeys.add(pathOf(holder.key));
      secretKeys.add(parseKey(holder.name));
    }
  };
  for (const root of reading.view.root.hits) forEachLeaf(root, visit);
  store.holdersNoted = { stack, keys: secretKeys.ids.size };
}
