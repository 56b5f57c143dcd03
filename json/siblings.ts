// What `value`, `config` and `command` may use of `json`, beyond what `mod.ts` gives every user.
// Every program that reads a setting loads all of this, so it leaves out the code of the decoder's
// options: `extract`, `coerce`, `backslashes` and `duplicateKeys`.
export type { ScanFault } from "./_fault.ts";
export { skipGap, STRICT } from "./_grammar.ts";
export { decodeByDefault, decodeStrictly } from "./_plain.ts";
export { isSameNumber, type Provenance, type Unpacked } from "./_provenance.ts";
export { findFault } from "./_scan.ts";
export { stringAt } from "./_tokens.ts";
export { checkSchema } from "./_validate.ts";
export { encodeJson } from "./encode.ts";
export { JsonDecodeError } from "./error.ts";
export { childOf, kindAt } from "./value.ts";
