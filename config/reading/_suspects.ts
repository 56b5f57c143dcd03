// A value that is right, though its owner may like to know of it. Each message follows the key.
import { levelOf, secretsIn } from "../../internal/secrecy/mod.ts";
import { Leaf } from "../tree/_layer.ts";
import { isDataShape } from "../tree/_shapes.ts";
import type { Key, Text } from "./_key.ts";
import type { KeyInput, Reading } from "./_reading.ts";

/** `SALT=ab#cd`, which is `ab` to dotenv, so that the secret changes when an app moves over. */
export function hashInSecret(leaf: Leaf, own: Text, input: KeyInput): string | undefined {
  if (!own.text.includes("#")) return undefined;
  const written = [leaf, ...input.reading.usedBy(leaf, input.key).map((used) => used.leaf)];
  if (!written.some((one) => one?.hasBareHash)) return undefined;
  const isInSecret = levelOf(undefined, input.clues()) ||
    secretsIn(own.text).some((one) => one.includes("#"));
  if (!isInSecret) return undefined;
  return "keeps the # in its .env line and all after it, where dotenv would cut the value; " +
    "cut it there to keep dotenv's value, or put it in quotes if all of it is meant";
}

/** `docker run --env-file` does not take the quotes off. To `t.json` they make a string. */
export function quotesInVariable(field: Key, reading: Reading): string | undefined {
  const { value } = field.cursor;
  if (!(value instanceof Leaf) || value.text === null) return undefined;
  // A document has a variable only through a reference.
  if (!value.layer.rules.isText && value.text[0] !== "$") return undefined;
  const { layer, name, text, isPointer } = reading.textOf(value, field).source ?? value;
  if (layer.kind !== "environment" || isPointer || isDataShape(field.type!.shape)) return undefined;
  if (!/^"[^"]*"$|^'[^']*'$/.test(text!)) return undefined;
  // `keelson run` hands on the line `A='"a"'`, which has said that the quotes are meant.
  const lines = reading.store.stack.layers.flatMap(({ scope }) => scope?.get(name!) ?? []);
  if (lines.some((line) => reading.textOf(line, field).text === text)) return undefined;
  return "is wrapped in quotes, which stay a part of its value; take them off the variable, " +
    "or set the key in a file if they are meant";
}
