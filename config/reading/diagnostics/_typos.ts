// A name that is one typo away from a setting which nothing sets.
import { foldKey, type Path } from "../../../internal/paths.ts";
import { printable } from "../../../internal/text.ts";
import { isBlank } from "../../../value/siblings.ts";
import type { ConfigIssue } from "../../error.ts";
import type { Layer } from "../../tree/_layer.ts";
import { originOf } from "../../tree/_nodes.ts";
import { variablesFor } from "../../variables/_naming.ts";
import { showKey } from "../_names.ts";
import type { Setting } from "../_setting.ts";
import { defaultedPaths, fieldsRead, missingPaths } from "./_read.ts";
import type { UnknownKey } from "./_unknown.ts";
import { isNearMiss, isTypo } from "./_suggest.ts";

/** The work is the product of two counts, and no file that a person typed comes near this. */
const MOST_PAIRS = 1_000_000;

/** Those of `extras` that stand where a default would serve in silence. `top` has been bound. */
export function typosAmong(extras: readonly UnknownKey[], top: Setting): UnknownKey[] {
  const defaulted = extras.length > 0 ? defaultedPaths(top.reading) : [];
  // In a name of two letters, every change makes another word.
  const keys = defaulted.filter((path) => String(path.at(-1)).length > 2).map(foldKey);
  if (extras.length * keys.length > MOST_PAIRS) return [];
  return extras.filter(({ path }) => {
    const written = foldKey(path);
    return keys.some((key) => isTypo(written, key));
  });
}

/** `DB_HOTS` for `DB_HOST` in a `.env` file. With no prefix, the line may well be another program's. */
export function nearMisses(top: Setting): ConfigIssue[] {
  const { reading } = top;
  const files = reading.store.stack.layers.filter(({ scope }) => scope);
  const unset = files.length > 0 ? defaultedPaths(reading).concat(missingPaths(reading)) : [];
  if (unset.length === 0) return [];
  const used = reading.referenced();
  for (const { cursor } of fieldsRead(top)) for (const hit of cursor.hits) used.add(hit);

  const missesIn = (file: Layer): ConfigIssue[] => {
    const { scope, variables, options: { prefix, names = {} } } = file;
    // With the prefix, a line is an unknown key.
    const idle = [...scope!].filter(([name, line]) =>
      !used.has(line) && !isBlank(line.text!) && !Object.hasOwn(names, name) &&
      !(prefix && variables!.takes(name))
    );
    if (idle.length * unset.length > MOST_PAIRS / 10) return [];
    const missAt = (path: Path): ConfigIssue | [] => {
      for (const right of variablesFor(file, path)) {
        const [wrong, line] = idle.find(([name]) => isNearMiss(name, right)) ?? [];
        if (!line) continue;
        const message = `is not set, and ${printable(wrong!)} is not read; name it ${right}, ` +
          "or set the key if the variable is another program's";
        return { kind: "LikelyMistake", key: showKey(top, path), message, origin: originOf(line) };
      }
      return [];
    };
    return idle.length > 0 ? unset.flatMap(missAt) : [];
  };
  return files.flatMap(missesIn);
}
