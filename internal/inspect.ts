/** Sets what `console.log` and `inspect` print for a class. Deno honours Node's symbol too. */
export function showAs<T>(type: { prototype: T }, show: (self: T) => unknown): void {
  Object.defineProperty(type.prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value(this: T): unknown {
      return show(this);
    },
  });
}
