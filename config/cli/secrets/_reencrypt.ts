// `keelson reencrypt`. It searches a file's bytes, so that it serves any format and any encoding.
import { Buffer } from "node:buffer";
import { countLines, printable } from "../../../internal/text.ts";
import { ConfigError, formatOrigin } from "../../error.ts";
import { formatOf } from "../../formats/_formats.ts";
import { decrypt, encryptValue } from "../../sources/encryption.ts";
import { withoutKeyFile } from "../_sources.ts";
import { counted } from "../_usage.ts";
import { requiredKeys } from "./_key_file.ts";
import {
  changeError,
  type Original,
  prove,
  readOriginal,
  replaceFiles,
  type Rewrite,
  valuesIn,
} from "./_writer.ts";

/** Java's `.properties` writer puts a backslash before a colon. UTF-16 adds the zero bytes. */
const SEALED = /(e\0?n\0?c\0?(?:\\\0?)?:\0?v\0?[1]\0?(?:\\\0?)?:)((?:\0?[\w-])+)/g;
const PREFIX = "enc:v1:";

function rewriteOf(file: Original, keys: readonly Uint8Array[]): Rewrite & { count: number } {
  const text = file.bytes.toString("latin1");
  let count = 0;
  const changed = text.replace(SEALED, (found, prefix: string, body: string, at: number) => {
    const sealed = PREFIX + body.replaceAll("\0", "");
    if (typeof decrypt(sealed, keys.slice(0, 1)) === "string") return found;
    const plain = decrypt(sealed, keys);
    if (typeof plain !== "string") {
      const origin = { source: file.name, line: countLines(text.slice(0, at)) + 1 };
      const place = formatOrigin(origin);
      const cause = `${plain.reason}, or goes on in the next line; no file was changed`;
      throw new ConfigError(plain.kind, `Cannot decrypt the value at ${place}: ${cause}`, {
        origin,
      });
    }
    count++;
    // The same text has the same length under any key.
    const fresh = encryptValue(plain, keys[0]!);
    let next = PREFIX.length;
    return prefix + body.replace(/[\w-]/g, () => fresh[next++]!);
  });
  return { ...file, changed: Buffer.from(changed, "latin1"), count };
}

/** A format can spell a value so that no search finds it, and it would be lost with the old key. */
function proveUnderFirstKey(rewrite: Rewrite, keys: readonly Uint8Array[]): void {
  const { name, bytes } = rewrite;
  const format = formatOf(name);
  if (!format) return;
  let expected: Map<string, string> | undefined;
  try {
    expected = valuesIn(name, bytes, format, keys);
    prove(rewrite, format, keys.slice(0, 1), expected);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const isUndecrypted = error.kind === "ConversionError" && error.key !== undefined;
    // The file may need an option, such as `encoding`, that only its program knows.
    if (!expected && !isUndecrypted) return;
    if (!expected || !isUndecrypted) throw error;
    const cause = `"${printable(error.key!)}" would stay under an old key`;
    const remedy = "write it on one line, with no escape";
    throw changeError(formatOrigin(error.origin!), `${cause}; ${remedy}; no file was changed`);
  }
}

/** Gives a line for each file. */
export function reencrypt(names: readonly string[]): string {
  const keys = requiredKeys("reencrypt");
  const rewrites = withoutKeyFile(names).map((name) => rewriteOf(readOriginal(name), keys));
  for (const rewrite of rewrites) proveUnderFirstKey(rewrite, keys);
  replaceFiles(rewrites);
  return rewrites.map(({ name, count }) =>
    `${printable(name)}: ${counted(count, "value")} rewritten`
  ).join("\n");
}
