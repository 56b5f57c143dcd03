import { isPlainObject } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { equal, infer } from "./_data_types.ts";

const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) || value instanceof Uint8Array;

/** Deep equality for settings. `ifOpaque` answers for two instances that it cannot look into. */
export function isSame(a: unknown, b: unknown, ifOpaque: boolean): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Secret && b instanceof Secret) return isSame(a.reveal(), b.reveal(), ifOpaque);
  if (a instanceof Map && b instanceof Map) return isSame([...a], [...b], ifOpaque);
  if (isList(a) && isList(b)) {
    return a.length === b.length && a.every((item, at) => isSame(item, b[at], ifOpaque));
  }
  if (isPlainObject(a) && isPlainObject(b)) {
    const names = Object.keys(a);
    return names.length === Object.keys(b).length &&
      names.every((name) => Object.hasOwn(b, name) && isSame(a[name], b[name], ifOpaque));
  }
  const [x, y] = [infer(a), infer(b)];
  if (!x && !y) return ifOpaque;
  return x?.codec === y?.codec && x!.codec.name !== "json" && equal(x!.codec, x!.value, y!.value);
}
