// The part of `@std/assert` that the tests and the doc examples use, over `node:assert`.
import strict from "node:assert/strict";

// deno-lint-ignore no-explicit-any
type ErrorClass<E> = abstract new (...args: any[]) => E;

export function assert(value: unknown, message?: string): asserts value {
  strict.ok(value, message);
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  strict.deepEqual(actual, expected, message);
}

export function assertStrictEquals<T>(actual: unknown, expected: T, message?: string): void {
  strict.equal(actual, expected, message);
}

export function assertMatch(actual: string, pattern: RegExp, message?: string): void {
  strict.match(actual, pattern, message);
}

export function assertStringIncludes(actual: string, part: string, message?: string): void {
  strict.ok(actual.includes(part), message ?? `Expected "${actual}" to include "${part}"`);
}

export function assertInstanceOf<T>(actual: unknown, type: ErrorClass<T>): asserts actual is T {
  strict.ok(actual instanceof type, `Expected a ${type.name}, got ${String(actual)}`);
}

function checked<E>(error: unknown, type?: ErrorClass<E>, part?: string): E {
  if (type) assertInstanceOf(error, type);
  if (part !== undefined) assertStringIncludes((error as Error).message, part);
  return error as E;
}

export function assertThrows<E = unknown>(
  fn: () => unknown,
  type?: ErrorClass<E>,
  part?: string,
): E {
  try {
    fn();
  } catch (error) {
    return checked(error, type, part);
  }
  return strict.fail("Expected the function to throw");
}

export function assertRejects<E = unknown>(
  fn: () => PromiseLike<unknown>,
  type?: ErrorClass<E>,
  part?: string,
): Promise<E> {
  return Promise.resolve(fn()).then(
    () => strict.fail("Expected the function to reject"),
    (error) => checked(error, type, part),
  );
}
