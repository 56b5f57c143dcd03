// Moving the encrypted values of files to a new key. The files are handled as bytes, and never
// parsed, so that nothing else in them changes.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import process from "node:process";
import { countLines, printable } from "../../internal/text.ts";
import { ConfigError, formatOrigin } from "../error.ts";
import { DEFAULT_LIMITS } from "../options.ts";
import { ioError, readBytes } from "../runtime/_access.ts";
import { decrypt, encryptValue, keysOf } from "../sources/encryption.ts";

/** A value in a file of one byte to a character, or in UTF-16, where a zero byte lies between two. */
const SEALED = /enc:v1:[\w-]+|e\0n\0c\0:\0v\0[1]\0:(?:\0[\w-])+/g;

interface Rewrite {
  /** With links followed, so that a link stays a link. */
  readonly path: string;
  readonly bytes: Buffer;
  readonly count: number;
}

function rewriteOf(name: string, keys: readonly string[]): Rewrite {
  const all = keysOf(keys);
  let text: string;
  try {
    text = Buffer.from(readBytes(name, DEFAULT_LIMITS.sourceBytes)).toString("latin1");
  } catch (error) {
    throw ioError(name, error);
  }
  let count = 0;
  const changed = text.replace(SEALED, (found, at: number) => {
    const sealed = found.replaceAll("\0", "");
    if (typeof decrypt(sealed, all.slice(0, 1)) === "string") return found;
    const plain = decrypt(sealed, all);
    if (typeof plain !== "string") {
      const origin = { source: name, line: countLines(text.slice(0, at)) + 1 };
      const message = `Cannot decrypt the value at ${
        formatOrigin(origin)
      }: ${plain.reason}; no file was changed`;
      throw new ConfigError(plain.kind, message, { origin });
    }
    count++;
    return [...encryptValue(plain, keys[0]!)].join(sealed === found ? "" : "\0");
  });
  return { path: fs.realpathSync(name), bytes: Buffer.from(changed, "latin1"), count };
}

/** Writes the new content beside the file, with its mode and, where that is allowed, its owner. */
function writeDraft(draft: string, { path, bytes }: Rewrite): void {
  const { mode, uid, gid } = fs.statSync(path);
  const file = fs.openSync(draft, "wx", 0o600);
  try {
    fs.writeFileSync(file, bytes);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
  try {
    fs.chownSync(draft, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fs.chmodSync(draft, mode);
}

/** Gives a line for each file. No file is replaced before every one is ready. */
export function reencrypt(names: readonly string[], keys: readonly string[]): string {
  const rewrites = names.map((name) => rewriteOf(name, keys));
  const drafts = new Map(
    rewrites.filter(({ count }) => count > 0).map((
      one,
    ) => [`${one.path}.${process.pid}.draft`, one]),
  );
  let path = "";
  try {
    for (const [draft, rewrite] of drafts) {
      path = rewrite.path;
      writeDraft(draft, rewrite);
    }
    for (const [draft, rewrite] of drafts) fs.renameSync(draft, path = rewrite.path);
  } catch (error) {
    const { code, name } = Object(error);
    const cause = name === "NotCapable" ? "run with --allow-write" : code ?? name;
    if (name !== "NotCapable") {
      for (const draft of drafts.keys()) fs.rmSync(draft, { force: true });
    }
    throw new ConfigError("IoError", `Cannot replace ${printable(path)}: ${cause}`, {
      origin: { source: path },
    });
  }
  return rewrites.map(({ count }, index) =>
    `${printable(names[index]!)}: ${count} value${count === 1 ? "" : "s"} rewritten`
  ).join("\n");
}
