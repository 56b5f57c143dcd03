// The names in a secret record may be the secret, as where it maps tokens to roles.
import type { Path } from "../../internal/paths.ts";
import { REDACTED } from "../../internal/secrecy/mod.ts";
import type { Entries, Input } from "../reading/_input.ts";

const hidden = new WeakSet<Input>();

/** For a `record` that could not be read, whose problems may name its `entries`. */
export function hideNamesIfSecret(record: Input, entries: Entries): void {
  if (record.clues().isDeclared) entries.forEach(([, entry]) => hidden.add(entry));
}

/** The path of `input`, with a mask for each hidden name. */
export function maskedPath(input: Input): Path {
  const path = [...input.path];
  for (let at: Input | undefined = input; at; at = at.parent) {
    if (hidden.has(at)) path[at.path.length - 1] = REDACTED;
  }
  return path;
}
