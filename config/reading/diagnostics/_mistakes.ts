// The warnings of a `bind`, apart from those for unknown keys.
import { showPath } from "../../../internal/secrecy/mod.ts";
import type { ConfigIssue } from "../../error.ts";
import { originAt } from "../../tree/_cursor.ts";
import { originOf } from "../../tree/_nodes.ts";
import { pathOf } from "../_key.ts";
import { showKey } from "../_names.ts";
import type { Setting } from "../_setting.ts";
import { nearMisses } from "./_typos.ts";

/** `top` is what has been bound. */
export function mistakesOf(top: Setting): ConfigIssue[] {
  const { view, notes } = top.reading;
  const renamed = view.moves.map(({ from, to, node }): ConfigIssue => {
    const message = `is now "${showPath(to)}"; the old name still works, but change it`;
    return { kind: "RenamedKey", key: showPath(from), message, origin: originOf(node) };
  });
  const noted = notes.filter(({ about }) => about === "mistake").map((note): ConfigIssue => ({
    kind: "LikelyMistake",
    key: showKey(top, pathOf(note.key)),
    message: note.message!,
    origin: originAt(note.key.cursor),
  }));
  const all = [...renamed, ...nearMisses(top), ...noted];
  // A value may be read more than once.
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}
