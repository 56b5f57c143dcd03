// `enc:v1:` and base64url of nonce (12 bytes), ciphertext and tag (16 bytes), with AES-256-GCM.
// `node:crypto` serves every runtime here, since Web Crypto has no synchronous form.
import { builtin } from "../../internal/builtins.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { ConfigError } from "../error.ts";
import type { Fault } from "../tree/_layer.ts";

/** What {@linkcode generateKey} gave, or its 32 bytes, bare or in a `Secret`. */
export type EncryptionKey =
  | string
  | Uint8Array
  | Secret<string>
  | Secret<Uint8Array>;

const PREFIX = "enc:v1:";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function bytesOf(key: EncryptionKey, place?: string): Uint8Array {
  const { Buffer } = builtin("buffer");
  const bare = key instanceof Secret ? key.reveal() : key;
  const isText = typeof bare === "string" && /^[\w+/-]{43}=?$/.test(bare.trim());
  // In Jest with jsdom, a `Buffer` is not an instance of the global `Uint8Array`.
  const bytes = isText ? new Uint8Array(Buffer.from(bare.trim(), "base64")) : bare;
  if (bytes instanceof Uint8Array && bytes.length === 32) return new Uint8Array(bytes);
  const state = bare ? "it is not 32 bytes in base64" : "it is missing";
  const problem = place
    ? `the encryption key in ${place}: ${state}; write only the key there, with no name or quotes`
    : `the encryption key: ${state}; make one with generateKey() or \`keelson keygen\``;
  throw new ConfigError("ConversionError", `Cannot use ${problem}`);
}

/**
 * A new random key of 256 bits, as base64url text.
 *
 * @example Make a key and encrypt with it
 * ```ts
 * import { encryptValue, generateKey } from "@keelson/kit/config";
 * import { assertMatch } from "@std/assert";
 *
 * const key = generateKey(); // keep it in the deployment's secret store
 * assertMatch(encryptValue("hunter2", key), /^enc:v1:/);
 * ```
 */
export function generateKey(): string {
  return builtin("crypto").randomBytes(32).toString("base64url");
}

/**
 * Encrypts a value for a file that {@linkcode decryptSource} reads. The result needs no quotes in
 * YAML, `.env` or `.properties`, and differs at every call.
 *
 * @example A decrypted value stays secret
 * ```ts
 * import { Config, decryptSource, encryptValue, generateKey, objectSource } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const key = generateKey();
 * const source = objectSource({ pin: encryptValue("4821", key) });
 * const config = Config.from(decryptSource(source, { key }));
 * assertEquals(config.get("pin"), "4821");
 * assertEquals(config.explain("pin").value, "<redacted>");
 * ```
 *
 * @throws {ConfigError} `ConversionError` if the key is missing, or is not 32 bytes.
 * @throws {TypeError} If `text` is no string, or has half of a surrogate pair.
 */
export function encryptValue(text: string | Secret<string>, key: EncryptionKey): string {
  const plain = text instanceof Secret ? text.reveal() : text;
  if (typeof plain !== "string" || /\p{Cs}/u.test(plain)) {
    throw new TypeError("Cannot encrypt the value: it must be a string of whole characters");
  }
  const { Buffer } = builtin("buffer");
  const nonce = builtin("crypto").randomBytes(NONCE_BYTES);
  const cipher = builtin("crypto").createCipheriv("aes-256-gcm", bytesOf(key), nonce);
  const parts = [nonce, cipher.update(Buffer.from(plain)), cipher.final(), cipher.getAuthTag()];
  return PREFIX + Buffer.concat(parts).toString("base64url");
}

function decryptWith(text: string, key: Uint8Array): string | undefined {
  const { Buffer } = builtin("buffer");
  const bytes = Buffer.from(text.slice(PREFIX.length), "base64url");
  // Buffer skips invalid characters and spare bits, so a value changed there would still decrypt.
  const isWhole = PREFIX + bytes.toString("base64url") === text;
  if (!isWhole || bytes.length < NONCE_BYTES + TAG_BYTES) return undefined;
  try {
    const decipher = builtin("crypto").createDecipheriv(
      "aes-256-gcm",
      key,
      bytes.subarray(0, NONCE_BYTES),
    );
    decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
    const body = decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES));
    return Buffer.concat([body, decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

/** A text may hold several keys, between commas or on lines. `place` is where it was found. */
export function keysOf(
  given: EncryptionKey | readonly EncryptionKey[],
  place?: string,
): Uint8Array[] {
  return ([given].flat() as EncryptionKey[]).flatMap((key) => {
    const bare = key instanceof Secret ? key.reveal() : key;
    const keys = typeof bare === "string" ? bare.match(/[^\s,]+/g) ?? [] : [bare];
    return keys.map((one) => bytesOf(one, place));
  });
}

/** The plain text of one value, under the first of `keys` that fits. */
export function decrypt(text: string, keys: readonly Uint8Array[]): string | Fault {
  for (const key of keys) {
    const plain = decryptWith(text.trimEnd(), key);
    if (plain !== undefined) return plain;
  }
  const reason = text.startsWith(PREFIX)
    ? `${keys.length > 1 ? "no key fits" : "the key is wrong"}, or the value was changed`
    : "its version is not v1; a later release may have written it";
  return { kind: "ConversionError", reason };
}
