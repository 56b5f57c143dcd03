// What `config` and `command` may use of `value`, beyond what `mod.ts` gives every user.
// `./env` loads this file and not that one, so a few public names are here too.
export { bytes } from "./codecs/_bytes.ts";
export { adopt, type Codec, convert, format, isBlank, prepare } from "./codecs/_codec.ts";
export {
  commonCodec,
  DATA_TYPES,
  type Datum,
  infer,
  readStored,
  writeStored,
} from "./codecs/_data_types.ts";
export { date, dateTime, instant, time } from "./codecs/_dates.ts";
export { float64 } from "./codecs/_fractions.ts";
export { bigInteger, int } from "./codecs/_integers.ts";
export { json, stringMap } from "./codecs/_json.ts";
export { isSame } from "./codecs/_same.ts";
export { bool, string } from "./codecs/_text.ts";
export { codecOf, typeOf } from "./containers/_store.ts";
export { MultiValues } from "./containers/multi_values.ts";
export { Value } from "./containers/value.ts";
export { DEFAULT_OPTIONS, ENV_FRIENDLY, type Options, withOptions } from "./options.ts";
export {
  ANY,
  type Blueprint,
  branchesOf,
  type Details,
  type Entries,
  FAILED,
  type Failed,
  type Fields,
  Input,
  type OpenObject,
  type Problem,
  type Shape,
  splitText,
  type Trial,
} from "./reading/_input.ts";
export { describe } from "./reading/_message.ts";
export { defaultOf, showDefault } from "./types/_defaults.ts";
export { lacksValue, TypeImpl } from "./types/_type_impl.ts";
export { freeze } from "./types/_freeze.ts";
export { toType } from "./types/_schema.ts";
export { t } from "./types/t.ts";
export { schemaOf } from "./types/_to_json_schema.ts";
export {
  cluesOf,
  findPlaces,
  placeAt,
  placesBelow,
  type SchemaPlace,
  secretPaths,
  topOf,
} from "./types/_walk.ts";
export { UNNAMED } from "./types/foreign/_readings.ts";
