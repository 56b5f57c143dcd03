// Text that only stands for a secret. Taken as it is, it would make a key of what is in the repository.
import { levelOf } from "../../internal/secrecy/mod.ts";
import type { Fault, Leaf } from "../tree/_layer.ts";
import { isAtOwnName, isSealedText, maySeal } from "../tree/_nodes.ts";
import type { Text } from "./_key.ts";
import type { KeyInput } from "./_reading.ts";

/** What `text` is and how to open it, if it only stands for a secret. */
function sealOf(text: string, isSecret: () => boolean): string | undefined {
  if (text.includes("ENC[AES256_GCM,")) return "is encrypted by sops; decrypt its file first";
  // `encrypted:true` is an ordinary value, unless it is a secret's.
  if (text.startsWith("encrypted:") && (/^\w+:[\w+/]{100}/.test(text) || isSecret())) {
    return "is encrypted by dotenvx; start the program with dotenvx run";
  }
  if (text.startsWith("op://") && isSecret()) {
    return "is a reference to 1Password; start the program with op run";
  }
  if (!/enc:v\d+:[\w-]{8}/.test(text)) return undefined;
  return isSealedText(text)
    ? "is encrypted; wrap its source in decryptSource"
    : "has an encrypted part; give that part a key of its own that is decrypted, and refer to it";
}

/** Whether the text of `leaf` is what decryption gave, or is meant as it stands. */
function isMeant({ layer, isLiteral, isSecret }: Leaf): boolean {
  return (isLiteral && isSecret) || layer.within !== undefined ||
    layer.options.substitute === false;
}

/** Why `own`, the text of `leaf`, cannot be the value of `input`, if it is still sealed. */
export function sealFault(leaf: Leaf, own: Text, input: KeyInput): Fault | undefined {
  const { reading, key } = input;
  if (!maySeal(own.text) || !reading.substitutes || isMeant(leaf)) return undefined;
  // `toObject` has the whole environment, in which another program's `op://…` stops nothing.
  const isUnasked = !key.type && reading.view.query.path.length === 0 &&
    key.cursor.hits.length === 1;
  if (isUnasked && leaf.layer.options.isProcess && isAtOwnName(leaf, String(key.name))) {
    return undefined;
  }
  const used = reading.usedBy(leaf, key).filter(({ text }) => text && maySeal(text));
  const sealed = used.filter((one) => !one.isDecrypted && !(one.leaf && isMeant(one.leaf)));
  if (used.length > 0 && sealed.length === 0 && !maySeal(leaf.text!)) return undefined;
  const isSecret = (): boolean => levelOf(undefined, input.clues()) !== undefined;
  const seal = [...sealed.map(({ text }) => text!), own.text]
    .map((text) => sealOf(text, isSecret)).find(Boolean);
  if (!seal) return undefined;
  const hasOption = !["flags", "folder"].includes((sealed[0]?.leaf ?? leaf).layer.kind);
  const remedy = hasOption ? "pass" : "give the Config";
  const reason = `${seal}, or ${remedy} substitute: false to take the text as it is`;
  return { kind: "ConversionError", reason };
}
