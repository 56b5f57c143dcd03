// What `value`, `config` and `command` may use of `json`, beyond what `mod.ts` gives every user.
// Nothing here loads the extractor.
export { decode, decodeByDefault } from "./_decode.ts";
export type { ScanFault } from "./_fault.ts";
export { skipGap, STRICT } from "./_grammar.ts";
export { isSameNumber, type Provenance, type Unpacked } from "./_provenance.ts";
export { findFault } from "./_scan.ts";
export { stringAt } from "./_tokens.ts";
export { checkSchema } from "./_validate.ts";
export { encodeJson } from "./encode.ts";
export { JsonDecodeError } from "./error.ts";
export { rulesOf } from "./options.ts";
export { childOf, kindAt } from "./value.ts";
