// Keys as a diagnostic shows them. In a secret record, such as tokens with their roles, the names of
// the entries may be the secret.
import type { Path } from "../../internal/paths.ts";
import { maskText, REDACTED, showPath } from "../../internal/secrecy/mod.ts";
import { Leaf } from "../tree/_layer.ts";
import { type Key, lineOf } from "./_key.ts";
import type { Setting } from "./_setting.ts";

/** Whether `key` is read as a record from text that was encrypted, or is otherwise secret by source. */
function isOpenedSecret({ type, cursor }: Key): boolean {
  return type?.shape.kind === "record" &&
    cursor.live.some((node) => (node instanceof Leaf ? node : node.layer.within)?.isSecret);
}

/** The name of a member of `section`. */
export function showName(name: string, { key, path, reading }: Setting): string {
  const isHidden = isOpenedSecret(key) || reading.store.secretKeys.hidesNamesIn(path);
  return isHidden ? REDACTED : maskText(name);
}

/** The key of `setting`, or a `path` below it. */
export function showKey(setting: Setting, path: Path = setting.path): string {
  const { secretKeys } = setting.reading.store;
  const nearest = path.slice(setting.path.length)
    .reduce<Setting>((above, step) => above.taken().get(step) ?? above, setting);
  const opened = lineOf(nearest.key).filter(({ parent }) => parent && isOpenedSecret(parent));
  return showPath(path.map((step, depth) => {
    const isHidden = opened.some(({ name }) => name === step) ||
      secretKeys.hidesNamesIn(path.slice(0, depth));
    return isHidden && typeof step === "string" ? REDACTED : step;
  }));
}
