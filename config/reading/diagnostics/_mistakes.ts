// The warnings of a `bind`, apart from those for unknown keys.
import { maskText, showPath } from "../../../internal/secrecy/mod.ts";
import type { ConfigIssue, Origin } from "../../error.ts";
import { originAt } from "../../tree/_cursor.ts";
import { originOf } from "../../tree/_nodes.ts";
import { type Key, pathOf } from "../_key.ts";
import { showKey } from "../_names.ts";
import { deniedFields } from "./_grants.ts";
import type { Miss } from "./_missed.ts";
import type { Setting } from "../_setting.ts";

function mistake(key: string, message: string, origin: Origin | undefined): ConfigIssue {
  return { kind: "LikelyMistake", key, message, origin };
}

/** A key that is missing has no origin, but its section has. */
const originNear = ({ cursor, parent }: Key): Origin | undefined =>
  originAt(cursor) ?? (parent && originAt(parent.cursor));

/** `top` is what has been bound. */
export function mistakesOf(top: Setting, misses: readonly Miss[]): ConfigIssue[] {
  const { store, view, notes } = top.reading;
  const { layers } = store.stack;
  const renamed = view.moves.map(({ from, to, node }): ConfigIssue => {
    const message = `is now "${showPath(to)}"; the old name still works, but change it`;
    return { kind: "RenamedKey", key: showPath(from), message, origin: originOf(node) };
  });
  const slips = layers.flatMap(({ name: source, slips }) =>
    slips.map(({ key, line, message }): ConfigIssue => {
      const origin = line > 0 ? { source, line } : { source };
      return { kind: "LikelyMistake", key: maskText(key), message, origin };
    })
  );
  const missed = misses
    .map(({ path, message, leaf }) => mistake(showKey(top, path), message, originOf(leaf)));
  const noted = notes.filter(({ about }) => about === "mistake")
    .map(({ key, message }) => mistake(showKey(top, pathOf(key)), message!, originNear(key)));
  const all = [...renamed, ...slips, ...missed, ...deniedFields(top), ...noted];
  // A value may be read more than once.
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}
