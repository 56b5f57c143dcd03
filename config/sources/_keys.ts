// Where the encryption keys are, when no code gives them.
import { fileNameOf } from "../../internal/text.ts";
import { ConfigError, loadError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { ioError, isNotFound, readBytes, readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { keysOf } from "./encryption.ts";

export const KEY_VARIABLE = "KEELSON_KEY";
/** In the working directory. */
export const KEY_FILE = ".env.key";

const MAX_BYTES = 64 * 1024;

/** A key has no `=`, or one at its end, so it would pass for a variable's name, and be shown. */
export function refuseKeyFile(path: string): void {
  if (fileNameOf(path).toLowerCase() !== KEY_FILE) return;
  throw loadError("ParseError", { source: path }, "it holds the encryption key, and no settings");
}

function textOfKeyFile(): string {
  try {
    return runtime.mayOpen(KEY_FILE) ? decodeFile(readBytes(KEY_FILE, MAX_BYTES), KEY_FILE) : "";
  } catch (error) {
    if (isNotFound(error) || Object(error).code === "NO_NODE_API") return "";
    throw ioError(KEY_FILE, error);
  }
}

/** The keys in the variable, or else in the file. There may be none. The first one encrypts. */
export function findKeys(): Uint8Array[] {
  const inVariable = keysOf(readVariable(KEY_VARIABLE) ?? "", KEY_VARIABLE);
  return inVariable.length > 0 ? inVariable : keysOf(textOfKeyFile(), KEY_FILE);
}

/** The same keys as text, for masking. A place that holds no usable key is no error here. */
export function keysToHide(): string[] {
  let inFile = "";
  try {
    inFile = textOfKeyFile();
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
  return `${readVariable(KEY_VARIABLE) ?? ""},${inFile}`.match(/[^\s,]+/g) ?? [];
}

/** The flags without which Deno hides a place where a key may be. */
export function missingGrants(): string[] {
  return [
    ...runtime.mayRead(KEY_VARIABLE) ? [] : [`--allow-env=${KEY_VARIABLE}`],
    ...runtime.mayOpen(KEY_FILE) ? [] : [`--allow-read=${KEY_FILE}`],
  ];
}

/** What to do when `findKeys` gives none. */
export function howToGiveKey(): string {
  const grants = missingGrants();
  const advice = `set ${KEY_VARIABLE}, or put the key in ${KEY_FILE}`;
  return grants.length > 0 ? `${advice}, and run with ${grants.join(" or ")}` : advice;
}
