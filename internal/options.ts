import { sortOf } from "./objects.ts";

/**
 * Refuses a misspelt option, which would otherwise be ignored without a word. `action` starts the
 * message, for an owner whose other messages start so.
 */
export function checkNames(
  owner: string,
  options: object,
  known: readonly string[],
  action?: string,
): void {
  if (typeof options !== "object" || options === null || Symbol.iterator in options) {
    throw new TypeError(
      action
        ? `Cannot ${action}: the options must be an object`
        : `Cannot use the options of ${owner}: expected an object, got ${sortOf(options)}`,
    );
  }
  const name = Object.keys(options).find((name) => !known.includes(name));
  if (name === undefined) return;
  const start = action ? `${action}: "${name}"` : `use "${name}": it`;
  throw new TypeError(`Cannot ${start} is not an option; ${owner} takes ${known.join(", ")}`);
}

export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw new TypeError(`Cannot use the option "${name}": it takes ${choices.join(", ")}`);
}

/** `undefined` passes, as for an option that is left out. */
export function checkSwitch(name: string, value: unknown): void {
  if (value === undefined || typeof value === "boolean") return;
  throw new TypeError(`Cannot use the option "${name}": it takes true or false`);
}
