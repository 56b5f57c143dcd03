// What a read of a whole schema asks for, the same for `bind` and for `explainAll`.
import { isPlainObject } from "../../internal/objects.ts";
import { parseKey, type Path } from "../../internal/paths.ts";
import { levelOf } from "../../internal/secrecy/mod.ts";
import { ANY, type Blueprint, placeAt, secretPaths, topOf, UNNAMED } from "../../value/siblings.ts";
import type { Renaming } from "../layers/_renaming.ts";
import type { Store } from "../layers/_store.ts";
import { refuseOldKeyInJson } from "./_old_keys.ts";
import type { Purpose } from "../variables/_arranging.ts";
import { Setting } from "./_setting.ts";

/** Starts a read of the schema `type`, which stands at `path`. */
export function openSchema(
  store: Store,
  path: Path,
  type: Blueprint,
  renamed: unknown,
  purpose: Purpose = {},
): Setting {
  const renamings = renamed === undefined ? [] : renamingsOf(renamed, type, path);
  const top = Setting.of(store, { path, type, isSchema: true, renamings, ...purpose });
  const { secretKeys } = store;
  for (const { from, to, type } of renamings) {
    // Either name may be the one that says that the value is secret.
    const isSecret = [from, to].some((key) =>
      levelOf(undefined, { names: [key], isDeclared: secretKeys.has(key, "") })
    );
    for (const key of isSecret ? [from, to] : secretPaths(type, from)) secretKeys.add(key);
  }
  for (const renaming of renamings) refuseOldKeyInJson(top, renaming);
  return top;
}

/** Checks the `renamed` option. Its keys are those below `path`, as the schema's are. */
function renamingsOf(renamed: unknown, schema: Blueprint, path: Path): Renaming[] {
  if (!isPlainObject(renamed) || !Object.values(renamed).every((key) => typeof key === "string")) {
    throw new TypeError('Cannot use the option "renamed": it takes old keys and their new ones');
  }
  return Object.entries(renamed as Record<string, string>).map(([from, to]) => {
    const type = typeAt(schema, parseKey(to));
    if (!type) {
      throw new TypeError(`Cannot use the option "renamed": the schema has no key "${to}"`);
    }
    return { from: [...path, ...parseKey(from)], to: [...path, ...parseKey(to)], type };
  });
}

function typeAt(type: Blueprint | undefined, [step, ...rest]: Path): Blueprint | undefined {
  if (!type || type === UNNAMED) return undefined;
  // Below a place that takes anything, any key may be.
  if (step === undefined || type.shape === ANY) return type;
  return typeAt(placeAt(topOf(type), step)?.type, rest);
}
