// The options for variables, and how a `.env` file takes them from the `envSource` beside it.
import { isPlainObject } from "../../internal/objects.ts";
import { checkSwitch } from "../../internal/options.ts";
import type { Layer, LayerOptions } from "../tree/_layer.ts";
import type { VariableOptions } from "../tree/_variables.ts";

/** `namesOnly` is about the system's many variables, so a file does not borrow it. */
const BORROWED = ["prefix", "names", "separator", "files", "skipBlank", "parseValues"] as const;

export const VARIABLE_OPTIONS = [...BORROWED, "namesOnly"] as const;

/** Those of `options` that are about variables, with the prefix in its full form. */
export function variableOptionsIn(options: VariableOptions): VariableOptions {
  const { prefix, names, namesOnly, separator, files, skipBlank, parseValues } = options;
  const full = prefix === undefined ? prefix : fullPrefix(prefix);
  return { prefix: full, names, namesOnly, separator, files, skipBlank, parseValues };
}

/** The options of a `.env` file, with each that it does not set taken from `environment`. */
export function withBorrowed(own: LayerOptions, environment: VariableOptions): LayerOptions {
  const borrowed = BORROWED.filter((name) =>
    own[name] === undefined && environment[name] !== undefined
  );
  const taken = Object.fromEntries(borrowed.map((name) => [name, environment[name]]));
  return { ...own, ...taken, borrowed };
}

/** The layer whose options say how a program names its variables, if any layer has variables. */
export function namingLayer(layers: readonly Layer[]): Layer | undefined {
  return layers.findLast(({ options }) => options.isProcess) ??
    layers.findLast(({ isEnvironment }) => isEnvironment);
}

export function checkVariableOptions(options: VariableOptions): void {
  const { prefix, names = {}, namesOnly, separator } = options;
  const isKey = (key: unknown): boolean => typeof key === "string" && key !== "";
  if (!isPlainObject(names) || !Object.values(names).every(isKey)) {
    throw new TypeError(
      'Cannot use the option "names": it takes variables and their keys, as in { PORT: "server.port" }',
    );
  }
  for (const name of ["files", "namesOnly", "skipBlank", "parseValues"] as const) {
    checkSwitch(name, options[name]);
  }
  if (namesOnly && !options.names) {
    throw new TypeError('Cannot use the option "namesOnly": it needs the option "names"');
  }
  if (separator !== undefined && !isKey(separator)) {
    throw new TypeError('Cannot use the option "separator": it takes a text such as "__"');
  }
  if (separator !== undefined && separator !== "__" && prefix !== undefined) {
    throw new TypeError('Cannot use the option "separator": after a prefix, "__" marks a level');
  }
}

/** `APP_`, for a prefix given as `APP` too: `APPLE` is no variable of the program's. */
export function fullPrefix(prefix: string): string {
  if (typeof prefix !== "string") throw new TypeError("Cannot use the prefix: it must be a string");
  return /[\p{L}\p{N}]$/u.test(prefix) ? `${prefix}_` : prefix;
}
