// A key as it is stored: no conversion and no substitution.
import { MultiValues, t } from "../../value/mod.ts";
import {
  ANY,
  type Blueprint,
  commonCodec,
  convert,
  type Datum,
  DEFAULT_OPTIONS,
  FAILED,
  json,
  type Shape,
  string,
  typeOf,
} from "../../value/siblings.ts";
import type { Origin } from "../error.ts";
import { originAt } from "../tree/_cursor.ts";
import { keyId, type Store } from "../layers/_store.ts";
import { Leaf } from "../tree/_layer.ts";
import { nativeOf } from "../tree/_native.ts";
import { showKey } from "./_names.ts";
import { plainMembers } from "./_plain.ts";
import { broken } from "./_scalars.ts";
import type { Setting } from "./_setting.ts";
import { maskedData } from "./explain.ts";

/** A key as it is stored. Printing it shows no value, and its JSON shows no secret. */
export interface ConfigProperty {
  /** The full key. */
  readonly name: string;
  /** Its real values, unexpanded. Those of mixed types are text, and sections are `json`. */
  readonly values: MultiValues;
  /** The description given to `set`. */
  readonly description: string | undefined;
  /** Whether it refuses writes. */
  readonly final: boolean;
  /** Where its value came from. */
  readonly origin: Origin;
}

function datumOf(setting: Setting): Datum | typeof FAILED {
  const leaf = setting.cursor.value;
  if (!(leaf instanceof Leaf)) {
    return setting.fail("TypeMismatch", "is a list or a section, not one value");
  }
  if (leaf.text === null) return setting.fail("NoValue", "has no value");
  if (leaf.fault) return broken(setting, leaf.fault, leaf);
  try {
    return nativeOf(leaf);
  } catch (error) {
    return setting.refused(error, leaf.codec?.name ?? "number");
  }
}

function itemsOf(setting: Setting): Setting[] {
  return setting.cursor.isList() ? plainMembers(setting).map(([, item]) => item) : [setting];
}

/** Whether `setting` is stored as `wanted`. A mismatch is recorded as a problem of the read. */
function isStoredAs(setting: Setting, wanted: Shape): boolean {
  const datum = datumOf(setting);
  if (datum === FAILED) return false;
  if (wanted.kind === "scalar" && wanted.codec === datum.codec) return true;
  const name = wanted.kind === "scalar" ? wanted.codec.name : wanted.kind;
  setting.fail("TypeMismatch", `is stored as ${datum.codec.name}, not ${name}; get() converts`);
  return false;
}

/** The value, if it is stored as `type`: a data type, a list of one, or a secret of either. */
export function readStrict(setting: Setting, type: Blueprint): unknown {
  const { shape } = type;
  const { cursor } = setting;
  if (!cursor.exists || (cursor.value instanceof Leaf && cursor.value.text === null)) {
    return type.read(setting);
  }
  const items = itemsOf(setting);
  const wanted = shape.kind === "list" ? shape.item.shape : shape;
  if (shape.kind !== "list" && items.length !== 1) {
    return setting.fail("TypeMismatch", `is a list of ${items.length} values, not one value`);
  }
  const fits = items.map((item) => isStoredAs(item, wanted));
  if (fits.includes(false)) return FAILED;
  // The types match, so this read changes nothing; it is here for the checks and transforms.
  return type.read(setting);
}

function valuesOf(setting: Setting): MultiValues {
  const { value } = setting.cursor;
  const items = itemsOf(setting).filter((item) => item.form(ANY) !== "null");
  if (!items.every((item) => item.cursor.value instanceof Leaf)) {
    return MultiValues.of(
      t.json,
      items.map((item) => item.scalar(json)).filter((one) => one !== FAILED),
    );
  }
  const data = items.map((item) => {
    const datum = datumOf(item);
    return datum === FAILED ? { codec: string, value: item.text() ?? "" } : datum;
  });
  const codec = data.length > 0 ? commonCodec(data.map((datum) => datum.codec)) : value?.codec;
  return codec
    ? MultiValues.of(
      typeOf(codec),
      data.map((one) => convert(one.value, one.codec, codec, DEFAULT_OPTIONS)),
    )
    : MultiValues.of(t.string, items.map((item) => item.text() ?? ""));
}

export function propertyOf(setting: Setting, store: Store): ConfigProperty {
  const { path, cursor } = setting;
  const values = valuesOf(setting);
  // A logger may be given `values` alone, or a spread copy of the property.
  const valuesAsJson = (): unknown =>
    setting.secrets().length > 0 ? maskedData(setting) : MultiValues.prototype.toJSON.call(values);
  const property = {
    name: showKey(setting),
    values: Object.defineProperty(values, "toJSON", { value: valuesAsJson }),
    description: store.descriptions.get(keyId(path)),
    final: store.isFinal(path),
    origin: originAt(cursor)!,
  };
  const toJSON = (): unknown => ({ ...property, values: maskedData(setting) });
  return Object.freeze(Object.defineProperty(property, "toJSON", { value: toJSON }));
}
