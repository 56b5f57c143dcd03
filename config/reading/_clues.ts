// What a key and its values tell of their secrecy. `internal/secrecy` decides what follows from it.
import { parseKey, type Path, wordsOf } from "../../internal/paths.ts";
import { type Clues, levelOf, type SecretKeys, secretsIn } from "../../internal/secrecy/mod.ts";
import { Leaf, type Node } from "../tree/_layer.ts";
import { namesOf } from "../tree/_nodes.ts";
import { type Key, lineOf, pathOf } from "./_key.ts";
import type { Reading } from "./_reading.ts";
import type { Used } from "./references/_substitute.ts";
import { parseReference, piecesOf } from "./references/_syntax.ts";

/** `node` if it is a value, and each value whose text it was split or parsed from. */
function leavesBehind(node: Node | undefined): Leaf[] {
  const leaves: Leaf[] = [];
  for (let at = node; at; at = at.layer.within) if (at instanceof Leaf) leaves.push(at);
  return leaves;
}

/** Whether `text` is declared secret at `path`, or has a secret's fallback: `${db.pin:-4821}`. */
export function isDeclaredAt(path: Path, text: string, secretKeys: SecretKeys): boolean {
  if (secretKeys.has(path, text)) return true;
  if (secretKeys.ids.size === 0) return false;
  for (const piece of piecesOf(text)) {
    if (typeof piece === "string" || "reason" in piece) continue;
    const { written, operator, text: fallback } = parseReference(piece);
    if (operator === "-" && fallback && secretKeys.has(parseKey(written), "")) return true;
  }
  return false;
}

/** The clues to `text`, the value of `key`, less what was substituted into it. */
export function writtenClues(key: Key, text: string | undefined, secretKeys: SecretKeys): Clues {
  const path = pathOf(key);
  const { value } = key.cursor;
  const own = value instanceof Leaf ? value : undefined;
  let isDeclared = isDeclaredAt(path, text ?? own?.text ?? "", secretKeys);
  // Where no layer names a variable's key any more, its words may have run into one name.
  if (own?.name) isDeclared ||= secretKeys.has(wordsOf(path.join(".")), "");
  const names: Path[] = [path];
  // What holds for a key holds below it too. The top of a layer is no value, so it tells nothing.
  for (const node of lineOf(key).flatMap(({ parent, cursor }) => parent ? cursor.hits : [])) {
    // A URL that was cut at a comma can no longer be masked by its form.
    const { cutText } = node.layer;
    if (cutText !== undefined) isDeclared ||= secretsIn(cutText).length > 0;
    for (const leaf of leavesBehind(node)) {
      isDeclared ||= leaf.isSecret;
      names.push(...namesOf(leaf));
    }
  }
  return { names, isDeclared, isSealed: own?.isSecret === true && own.isLiteral };
}

/** Whether what a reference has `used` is a secret. `whole` is the text that it went into. */
function isSecretUse(used: Used, clues: Clues, whole: string): boolean {
  const { name, text, variable, isDecrypted } = used;
  const names = [...clues.names!, parseKey(name), ...variable ? namesOf(variable) : []];
  const isDeclared = clues.isDeclared || variable?.isSecret === true;
  if (isDecrypted || levelOf(text, { ...clues, names, isDeclared })) return true;
  // The text around it can keep a secret's form from being seen.
  return secretsIn(text ?? "").some((one) => !secretsIn(whole).includes(one));
}

/** The references, at `key` and above, that brought in a secret. */
export function secretsUsed(key: Key, reading: Reading, cluesAt: (key: Key) => Clues): Used[] {
  const found: Used[] = [];
  for (const at of lineOf(key)) {
    for (const leaf of leavesBehind(at.cursor.value ?? at.cursor.live[0])) {
      if (leaf.text === null) continue;
      const { text } = reading.textOf(leaf, at);
      for (const used of reading.usedBy(leaf, at)) {
        if (isSecretUse(used, cluesAt(used.key), text)) found.push(used);
      }
    }
  }
  return found;
}
