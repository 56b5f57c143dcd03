// Plain data: telling it from class instances, building it safely, copying it.

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** `target[name] = value`, for which `__proto__` is a name like any other. */
export function assign(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== "__proto__") target[name] = value;
  else {
    const property = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(target, name, property);
  }
}

/** A copy that shares nothing changeable. Instances of other classes are kept as they are. */
export function copy<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  if (value instanceof URL) return new URL(value.href) as T;
  if (value instanceof Map) return new Map(value) as T;
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copy(item)])) as T;
}

/** The class tag, such as `Temporal.Instant`. Unlike `instanceof`, it spans Temporal polyfills. */
export function tagOf(value: unknown): string | undefined {
  return typeof value === "object" && value !== null
    ? (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag]
    : undefined;
}

/** What sort of thing `value` is, in words that show none of it. */
export function sortOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "a list";
  if (isPlainObject(value)) return "an object";
  const name = typeof value === "object" ? tagOf(value) ?? value.constructor?.name : typeof value;
  return `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}
