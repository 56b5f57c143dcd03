// The ways to read a value for another library. None judges it: that is the library's business.
import type { Codec } from "../../codecs/_codec.ts";
import { float64, withEveryDigit } from "../../codecs/_fractions.ts";
import { isSame } from "../../codecs/_same.ts";
import { string } from "../../codecs/_text.ts";
import { type Blueprint, FAILED, type Input } from "../../reading/_input.ts";
import { take } from "../_branches.ts";
import { AS_WRITTEN, compose, list, object, record } from "../_compose.ts";
import { TypeImpl } from "../_type_impl.ts";

/** What does not convert is kept as it was written, since a validator may have a reading of it. */
export function convertOrKeep(type: Blueprint, input: Input): unknown {
  const { length } = input.problems;
  const value = type.read(input);
  if (value !== FAILED) return value;
  const isBroken = input.problems.slice(length)
    .some((one) => one.isBroken && one.input.path.length === input.path.length);
  const written = isBroken ? FAILED : input.raw();
  return written === FAILED ? undefined : written;
}

/** The data at `input`, or `undefined` if it cannot be had. It leaves no problem behind. */
export function quietly(input: Input): unknown {
  const { value } = input.trial(AS_WRITTEN);
  return value === FAILED ? undefined : value;
}

/** A key that no field names. The library gets it, to drop or to keep, and it counts as unknown. */
export const UNNAMED: TypeImpl = AS_WRITTEN.with({
  read(input) {
    input.leaveUnread();
    return quietly(input);
  },
});

/** Unlike `t.number`, it leaves NaN and the infinities for the library to judge. */
export const number: Codec<number> = {
  ...float64,
  parse: (text, options) => withEveryDigit(float64.parse(text, options), text),
};

/** Text that a library reads as a boolean by words of its own. A bare flag gives it `true`. */
export const switchText: Codec<string> = { ...string, family: "bool", inJson: ["string"] };

export function tuple(first: readonly Blueprint[], rest: Blueprint): TypeImpl {
  const branches = [...first, rest];
  const item = compose(
    "any",
    { kind: "any", branches, isByIndex: true },
    branches,
    (input) => (first[input.segment as number] ?? rest).read(input),
  );
  return list(item);
}

/** The structure of `type` for the names of keys, with every value left as it was written. */
function unconverted(type: Blueprint, input: Input): unknown {
  const { shape } = type;
  const form = input.form(shape);
  if (form === "missing") return undefined;
  const loose = (inner: Blueprint): TypeImpl =>
    new TypeImpl({
      ...inner.parts,
      isNullable: true,
      read: (below) => unconverted(inner, below),
    });
  if (form === "map" && shape.kind === "object") {
    const fields = new Map(Array.from(shape.fields, ([name, field]) => [name, loose(field)]));
    // The function may well have a use for other keys, but a variable must not vanish.
    const rest = AS_WRITTEN.with({
      read: (other) => (other.isVariable() ? UNNAMED : AS_WRITTEN).read(other),
    });
    return object(fields, shape.rest === UNNAMED || !shape.rest ? rest : loose(shape.rest)).read(
      input,
    );
  }
  if (form === "map" && shape.kind === "record") return record(loose(shape.item)).read(input);
  return form === "list" && shape.kind === "list"
    ? list(loose(shape.item)).read(input)
    : input.raw();
}

/** For a function that sees the value first: as it was written, unless only `type`'s reading passes. */
export function preprocessed(type: TypeImpl, isAccepted: (data: unknown) => boolean): TypeImpl {
  const asWritten = type.with({ read: (input) => unconverted(type, input) });
  return type.with({
    isNullable: true,
    read(input) {
      const [written, converted] = [input.trial(asWritten), input.trial(type)];
      const isSound = written.problems.length === 0 &&
        !converted.problems.some((one) => one.isBroken);
      const passes = isSound &&
        (isSame(written.value, converted.value, true) || isAccepted(written.value));
      return take(passes ? written : converted);
    },
  });
}
