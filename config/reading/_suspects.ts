// What a read may notice about the value in hand: it is valid, but unlikely to be what was meant.
// Each message follows the key, and says the effect and the way to keep it.
import { wordsOf } from "../../internal/paths.ts";
import { levelOf, secretsIn } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import { ANY, type Blueprint, type Input, isBlank } from "../../value/siblings.ts";
import { isDataShape } from "../tree/_shapes.ts";
import { loadsEnvFiles } from "../runtime/_current.ts";
import { Leaf, List, type Node } from "../tree/_layer.ts";
import { isAccidental, isListed, isSealedText, variableNode } from "../tree/_nodes.ts";
import { listedFor } from "../tree/_variables.ts";
import { type Key, pathOf, type Text, type Texts } from "./_key.ts";
import type { KeyInput } from "./_reading.ts";
import { optionsFor } from "./_resolve.ts";

const isSecretKey = (input: Input): boolean => Boolean(levelOf(undefined, input.clues()));

export function mistakeInText(leaf: Leaf, own: Text, input: KeyInput): string | undefined {
  // With `substitute: false`, every text is meant as it stands.
  if (!input.reading.substitutes) return hashInSecret(leaf, own, input);
  return stillSealed(leaf, own.text, input) ?? bareVariable(leaf) ?? shellOperator(leaf, own) ??
    hashInSecret(leaf, own, input);
}

const ENCRYPTED = "holds encrypted text that is used as it is";

/** What `text` is and how to open it, if it only stands for a secret. */
function sealOf(text: string, input: Input): string | undefined {
  if (text.startsWith("ENC[AES256_GCM,")) return `${ENCRYPTED}; decrypt its file with sops first`;
  // `encrypted:true` is an ordinary value, unless it is a secret's.
  if (text.startsWith("encrypted:") && (/^\w+:[\w+/]{100}/.test(text) || isSecretKey(input))) {
    return `${ENCRYPTED}; start the program with dotenvx run`;
  }
  if (text.startsWith("op://") && isSecretKey(input)) {
    return "holds a reference to 1Password that is used as it is; start the program with op run";
  }
  if (!text.includes("enc:v") || !/enc:v\d+:[\w-]{8}/.test(text)) return undefined;
  if (isSealedText(text)) {
    return `${ENCRYPTED}; wrap its source in decryptSource (for keelson's FILEs, set KEELSON_KEY)`;
  }
  return `${ENCRYPTED}; give the encrypted part a key of its own under decryptSource, and refer to that`;
}

function stillSealed(leaf: Leaf, text: string, input: Input): string | undefined {
  const { layer, isLiteral, isSecret } = leaf;
  const isDecrypted = isLiteral && isSecret;
  if (isDecrypted || layer.within || layer.options.substitute === false) return undefined;
  const seal = sealOf(text, input);
  const owner = layer.rules.substitutes ? "" : " for the Config";
  return seal && `${seal}, or keep it with substitute: false${owner}`;
}

/** `SALT=ab#cd`, which is `ab` to dotenv, so that the secret changes when an app moves over. */
function hashInSecret(leaf: Leaf, own: Text, input: KeyInput): string | undefined {
  if (!own.text.includes("#")) return undefined;
  const written = [leaf, ...input.reading.usedBy(leaf, input.key).map((used) => used.leaf)];
  if (!written.some((one) => one?.hasBareHash)) return undefined;
  const isInSecret = isSecretKey(input) || secretsIn(own.text).some((one) => one.includes("#"));
  if (!isInSecret) return undefined;
  return "keeps the # in its .env line and all after it, where dotenv would cut the value; " +
    "cut it there to keep dotenv's value, or put it in quotes if all of it is meant";
}

/** `$NAME` without braces, in a `.env` file that sets `NAME`. */
function bareVariable({ layer, isLiteral, text }: Leaf): string | undefined {
  if (!layer.scope || isLiteral || !layer.substitutes) return undefined;
  const name = text!.match(/(?<=(?<![$\\])\$)[A-Za-z_]\w*/g)?.find((one) => layer.scope!.has(one));
  return name && `keeps $${name} as it is, though the file sets ${name}; ` +
      `write \${${name}} for its value, or single quotes for the text`;
}

/** `${X:+--verbose}` outside a `.env` file, where all after the colon is the fallback. */
function shellOperator({ layer, text }: Leaf, expanded: Text): string | undefined {
  if (expanded.text === text || layer.rules.isShellLike) return undefined;
  const sign = /(?<!\$)\$\{[\w.-]+:([+=])/.exec(text!)?.[1];
  return sign &&
    `has a shell's \${NAME:${sign}…}, but outside a .env file the ${sign} is the start of ` +
      `a fallback; move it to a .env file, or write \${NAME:-${sign}…} if that is meant`;
}

/** `--deny a,b --deny c`: one flag is split at commas, but a repeated one is not. */
export function mistakeInList(key: Key, { shape }: Blueprint, texts: Texts): string | undefined {
  const { value } = key.cursor;
  if (!(value instanceof List) || !value.isRepeat) return undefined;
  if (shape.kind !== "scalar" || isDataShape(shape)) return undefined;
  const wouldSplit = value.items.some((item) => {
    const own = texts.textOf(item as Leaf, key);
    const { split, delimiters } = optionsFor(own, ANY, texts);
    return split && delimiters.some((mark) => own.text.includes(mark));
  });
  if (!wouldSplit) return undefined;
  return "is repeated, so a value with a comma stays one item; repeat the flag for each item, " +
    "or give one JSON list if the comma is a part of it";
}

export const BLANK_SECRET = "is a required secret, but blank, as in an example not filled in; " +
  "give it a value, or give its type a default if it may be empty";

const EMPTY_SECRET = "is blank, which gives an empty Secret and not undefined; " +
  'give its source skipBlank: true, or its type .default("") if that is meant';

/** `input` is the field at `key`. */
export function mistakeInField(key: Key, input: Input, texts: Texts): string | undefined {
  const { value } = key.cursor;
  if (!(value instanceof Leaf) || value.text === null) return undefined;
  // These are all mistakes in a variable, which a document has only through a reference.
  if (!value.layer.rules.isText && value.text[0] !== "$") return undefined;
  const own = texts.textOf(value, key);
  if (own.fault || !own.isUntyped) return undefined;
  const type = key.type!;
  return (isBlank(own.text) ? blankSecret(value, type, input) : undefined) ??
    inQuotes(own.source ?? value, type) ??
    otherName(value, key) ?? readByBun(key, texts);
}

/** `leaf` reads as a blank. */
function blankSecret(leaf: Leaf, { shape, parts }: Blueprint, input: Input): string | undefined {
  if (shape.kind !== "scalar" || shape.codec.name !== "string") return undefined;
  // `${REDIS_PASSWORD:}` says itself that it may be empty.
  if (/:-?\}+$/.test(leaf.text!)) return undefined;
  if (parts.fallback) {
    // Single quotes keep a blank even under `skipBlank`.
    const isTruthy = parts.isSecret && parts.fallback.value === undefined && !leaf.isLiteral;
    return isTruthy ? EMPTY_SECRET : undefined;
  }
  if (parts.isSecret) return BLANK_SECRET;
  // A name such as NEXT_PUBLIC_MAPS_KEY is masked to be safe, but nothing is signed with it.
  const words = wordsOf(`${leaf.name ?? ""}_${input.path.join("_")}`);
  const isPublic = words.some((word) => /^(?:public|publishable)$/i.test(word));
  return !isPublic && isSecretKey(input) ? BLANK_SECRET : undefined;
}

/** `docker run --env-file` does not take the quotes off. To `t.json` they make a string. */
function inQuotes({ layer, text, isPointer }: Leaf, { shape }: Blueprint): string | undefined {
  if (layer.kind !== "environment" || isPointer || isDataShape(shape)) return undefined;
  if (!/^"[^"]*"$|^'[^']*'$/.test(text!)) return undefined;
  return "is wrapped in quotes, which stay a part of its value; take them off the variable, " +
    "or set the key in a file if they are meant";
}

/** A value from another variable than the first that `names` gives the key. */
function otherName(leaf: Leaf, key: Key): string | undefined {
  const { layer, name, text } = leaf;
  if (!layer.options.names || name === undefined) return undefined;
  const path = pathOf(key);
  const [first] = listedFor(layer.options, path);
  if (isAccidental(leaf, path)) {
    return `comes from ${printable(name)}, which only happens to match, as ${first} is not set; ` +
      "pass namesOnly: true, or add it to names if it is meant";
  }
  const rival = first !== undefined && isListed(leaf) ? variableNode(layer, first) : undefined;
  if (!(rival instanceof Leaf) || rival.text === text || isBlank(rival.text ?? "")) {
    return undefined;
  }
  return `comes from ${printable(name)}, though names has ${first} first, and that differs; ` +
    "unset one of them, or list it first if it is meant to win";
}

/** Bun puts its own reading of `.env` files in the environment, which then wins over ours. */
function readByBun(key: Key, texts: Texts): string | undefined {
  const winner = key.cursor.value as Leaf;
  if (!winner.layer.options.isProcess || !loadsEnvFiles()) return undefined;
  const isInFile = (hit: Node): hit is Leaf =>
    hit instanceof Leaf && hit.name === winner.name && hit.layer.scope !== undefined;
  const [own, ...lower] = key.cursor.hits.filter(isInFile).map((leaf) =>
    texts.textOf(leaf, key).text
  );
  const actual = winner.text!;
  if (own === undefined || own === actual) return undefined;
  // A variable that really overrides the file is neither cut at `#` or `$`, nor a lower file's.
  const cut = own.search(/[#$]/);
  const isCut = cut >= 0 && actual.length < own.length && actual.startsWith(own.slice(0, cut));
  if (!isCut && !lower.includes(actual)) return undefined;
  return "has the value that Bun itself read from a .env file, which differs from the one listed " +
    "here; run Bun with --no-env-file, and then a variable that you set is taken as meant";
}
