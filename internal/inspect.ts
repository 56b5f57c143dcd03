// What `console.log` and `inspect` print. Deno honours Node's symbol too.
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** Sets it for a class. */
export function showAs<T>(type: { prototype: T }, show: (self: T) => unknown): void {
  Object.defineProperty(type.prototype, INSPECT, {
    value(this: T): unknown {
      return show(this);
    },
  });
}

/**
 * Sets it for one object, unless that is frozen or has it already, and tells whether it did. The
 * property is not enumerable, so JSON, a spread and a deep comparison pass over it.
 */
export function showOneAs(object: object, show: () => unknown): boolean {
  return !(INSPECT in object) && Reflect.defineProperty(object, INSPECT, { value: show });
}
