import { refuse } from "../../internal/refusal.ts";
import { bytes, byteSize } from "../codecs/_bytes.ts";
import { DATA_TYPES } from "../codecs/_data_types.ts";
import { milliseconds } from "../codecs/_durations.ts";
import { number } from "../codecs/_fractions.ts";
import { uint16 } from "../codecs/_integers.ts";
import { string } from "../codecs/_text.ts";
import { FAILED } from "../reading/_input.ts";
import { list, scalar } from "./_compose.ts";
import type { TypeImpl } from "./_type_impl.ts";

function bytesType(): TypeImpl<Uint8Array> {
  const whole = scalar(bytes);
  const items = list(scalar(DATA_TYPES.get("uint8")!));
  const read: typeof whole.read = (input) => {
    if (input.form(whole.shape) !== "list") return whole.read(input);
    const values = items.read(input);
    return values === FAILED ? FAILED : Uint8Array.from(values as number[]);
  };
  return whole.with({ read, readDefault: read });
}

function pathType(): TypeImpl<string> {
  const parse = (text: string): string => /^[^\0]+$/.test(text) ? text : refuse("is not a path");
  const text = scalar<string>({ ...string, name: "path", parse, adopt: parse });
  const read: typeof text.read = (input) => {
    const path = text.read(input);
    try {
      return path === FAILED ? FAILED : input.resolvePath(path);
    } catch (error) {
      return input.refused(error, "path");
    }
  };
  return text.with({ read, readDefault: read, holdsPaths: true });
}

/** 0 is a port too: it asks the system for a free one. */
const port = { ...uint16, name: "port" };

/** The types that hold no other, by name. */
export const SCALAR_TYPES: ReadonlyMap<string, TypeImpl> = new Map(
  [
    ...[...DATA_TYPES.values(), byteSize, milliseconds, number, port].map(scalar<unknown>),
    bytesType(),
    pathType(),
  ]
    .map((type) => [type.name, type as TypeImpl]),
);
