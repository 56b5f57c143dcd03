// What Value and MultiValues share: the way in, the check on the way out, and the JSON form.
import { isPlainObject, sortOf, tagOf } from "../../internal/objects.ts";
import { Refusal } from "../../internal/refusal.ts";
import { isWrapped } from "../../internal/secrecy/mod.ts";
import { adopt, type Codec } from "../codecs/_codec.ts";
import { DATA_TYPES, type Datum, infer, readStored } from "../codecs/_data_types.ts";
import { json } from "../codecs/_json.ts";
import { ValueError } from "../error.ts";
import { DataInput } from "../reading/_data_input.ts";
import { readOrThrow } from "../types/_type_impl.ts";
import { toType } from "../types/_schema.ts";
import { t } from "../types/t.ts";
import type { Type } from "../types/type.ts";

/** The data type behind `type`, which may have a description or a default but holds no other type. */
export function codecOf(type: unknown): Codec {
  const { shape, name, parts } = toType(type);
  if (shape.kind === "scalar" && parts.readDefault && DATA_TYPES.get(name) === shape.codec) {
    return shape.codec;
  }
  throw new ValueError(
    "TypeMismatch",
    `Cannot store as ${
      parts.readDefault ? name : "a custom type"
    }: it is not one of the 27 data types`,
  );
}

export function typeOf(codec: Codec): Type {
  return t[codec.name as "json"];
}

/** A copy of `value`, once its kind and range are checked. */
export function checkedCopy(codec: Codec, value: unknown): unknown {
  if (!codec.holds(value)) {
    throw new ValueError("TypeMismatch", `Cannot store ${sortOf(value)} as ${codec.name}`);
  }
  try {
    return adopt(codec, value);
  } catch (error) {
    const input = new DataInput(value);
    return readOrThrow(() => input.refused(error, codec.name), input, "store");
  }
}

export function inferredCopy(value: unknown): Datum {
  const hasJson = typeof Object(value).toJSON === "function" && !(value instanceof Date) &&
    !tagOf(value)?.startsWith("Temporal.") && !isWrapped(value);
  const datum = infer(value) ?? (hasJson && { codec: json, value });
  if (datum) return { codec: datum.codec, value: checkedCopy(datum.codec, datum.value) };
  const sort = value instanceof Date ? "an invalid Date" : sortOf(value);
  throw new ValueError("TypeMismatch", `Cannot store ${sort}: it has no data type`);
}

export function checkStoredAs(stored: Codec, type: unknown): void {
  const { shape, name } = toType(type);
  if (shape.kind === "scalar" && shape.codec === stored && codecOf(type)) return;
  throw new ValueError(
    "TypeMismatch",
    `Cannot get ${name}: the stored type is ${stored.name}; to() converts`,
  );
}

function malformed(cause: string): never {
  throw new ValueError("ConversionError", `Cannot read the stored value: ${cause}`);
}

/** Opens the JSON form, as an object or as text, and gives its type and its member `name`. */
export function openStored(stored: unknown, name: string): [Codec, unknown] {
  try {
    if (typeof stored === "string") stored = JSON.parse(stored);
  } catch {
    malformed("it is not JSON");
  }
  if (!isPlainObject(stored) || !(name in stored)) malformed("it was not made by toJSON()");
  if (stored.version !== 1) malformed("its version is not 1; a later release may have written it");
  return [DATA_TYPES.get(stored.type as string) ?? malformed("its type is unknown"), stored[name]];
}

export function restore(codec: Codec, text: unknown): unknown {
  try {
    return typeof text === "string" ? readStored(codec, text) : malformed("it is not text");
  } catch (error) {
    if (error instanceof Refusal) malformed(`it ${error.reason} (${codec.name})`);
    throw error;
  }
}
