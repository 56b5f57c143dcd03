import { isPlainObject } from "../../value/_objects.ts";
import { equal, infer } from "../../value/codecs/_data_types.ts";
import { Secret } from "../../value/mod.ts";

/** Deep equality for settings. Two instances of a class that it does not know count as different. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Secret && b instanceof Secret) return isSame(a.reveal(), b.reveal());
  const isList = (value: unknown): value is unknown[] =>
    Array.isArray(value) || value instanceof Uint8Array;
  if (isList(a) && isList(b)) {
    return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  }
  if (isPlainObject(a) && isPlainObject(b)) {
    const names = Object.keys(a);
    return names.length === Object.keys(b).length &&
      names.every((name) => Object.hasOwn(b, name) && isSame(a[name], b[name]));
  }
  if (a instanceof Map && b instanceof Map) return isSame([...a], [...b]);
  const [x, y] = [infer(a), infer(b)];
  return x !== undefined && x.codec === y?.codec && equal(x.codec, x.value, y.value);
}
