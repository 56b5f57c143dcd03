// Standard Schema has no list of a schema's keys. But every validator looks its keys up in the object
// that it is given, so an empty object that watches for that learns them from any library.
import type { Provenance } from "./_provenance.ts";
import type { Expectation } from "./_validate.ts";
import { isObject, type JsonObject, type JsonValue } from "./value.ts";

/** What a library looks up to tell the kind of a value, or to print it. */
const NO_FIELDS = ["then", "constructor", "toJSON"];
const NO_ORIGIN: Provenance = { maxIssues: 0, written: () => undefined, unpack: undefined };

/** Whether `value` is an object with keys, and the schema has keys too, but none of those. */
export function sharesNoKey(value: JsonValue, wanted: Expectation): boolean {
  const keys = isObject(value) ? Object.keys(value) : [];
  if (keys.length === 0) return false;
  const known = keysOf(wanted);
  return known !== undefined && !keys.some((key) => known.has(key));
}

/** Whether the schema is that of an object with keys, or of a list of those. */
export function hasKeys(wanted: Expectation): boolean {
  return keysOf(wanted) !== undefined;
}

function keysOf({ topLevel, validate }: Expectation): ReadonlySet<string> | undefined {
  if (!validate) return undefined;
  const known = new Set<string>();
  const watched = watchedObject(known);
  // The keys of a list are those of its items.
  for (const probe of topLevel === "array" ? [[watched]] : [watched, [watched]]) {
    try {
      validate(probe, NO_ORIGIN);
    } catch {
      // A function of the user's may not expect an empty object. The keys so far still count.
    }
    if ([...known].some((name) => !NO_FIELDS.includes(name))) return known;
  }
  return undefined;
}

/** An empty object that adds to `names` each key that is looked up in it. */
function watchedObject(names: Set<string>): JsonObject {
  const note = (name: string | symbol): string | symbol => {
    if (typeof name === "string") names.add(name);
    return name;
  };
  return new Proxy({}, {
    get: (empty, name) => Reflect.get(empty, note(name)),
    has: (empty, name) => Reflect.has(empty, note(name)),
    getOwnPropertyDescriptor: (empty, name) => Reflect.getOwnPropertyDescriptor(empty, note(name)),
  });
}
