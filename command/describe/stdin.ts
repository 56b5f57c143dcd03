import { Secret } from "../../internal/secrecy/mod.ts";
import { checkPath, checkText, refuseArgument } from "./_check.ts";

/**
 * What a child reads: nothing, the parent's own input, what {@linkcode RunningCommand.write} gives it
 * (`"pipe"`), or data that is written to it.
 */
export type CommandInput =
  | "null"
  | "inherit"
  | "pipe"
  | { readonly text: string | Secret }
  | { readonly bytes: Uint8Array }
  | { readonly file: string | URL }
  | { readonly stream: ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string> };

/** Checks an input, and gives a copy that later changes to the original do not reach. */
export function checkInput(input: CommandInput): CommandInput {
  if (input === "null" || input === "inherit" || input === "pipe") return input;
  const entries = typeof input === "object" && input !== null ? Object.entries(input) : [];
  const [form, value] = entries.length === 1 ? entries[0]! : [];
  switch (form) {
    case "text":
      if (typeof value !== "string" && !(value instanceof Secret)) {
        refuseArgument('"stdin.text"', "text or a Secret", value);
      }
      return Object.freeze({ text: checkText('"stdin.text"', value) });
    case "bytes":
      if (!(value instanceof Uint8Array)) refuseArgument('"stdin.bytes"', "a Uint8Array", value);
      return Object.freeze({ bytes: new Uint8Array(value) });
    case "file":
      return Object.freeze({ file: checkPath('"stdin.file"', value) });
    case "stream":
      if (!(Symbol.asyncIterator in Object(value))) {
        refuseArgument('"stdin.stream"', "a ReadableStream or an async iterable", value);
      }
      return Object.freeze({ stream: value });
  }
  const wanted = '"null", "inherit", "pipe", { text }, { bytes }, { file } or { stream }';
  return refuseArgument('"stdin"', wanted, input);
}
