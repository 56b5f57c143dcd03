import { checkChoice, checkNames, checkSwitch } from "../../internal/options.ts";
import type { Path } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { type Blueprint, FAILED, freeze, topOf } from "../../value/siblings.ts";
import { type ConfigIssue, formatOrigin } from "../error.ts";
import type { Store } from "../layers/_store.ts";
import { mistakesOf } from "./diagnostics/_mistakes.ts";
import { maskPrintouts } from "./_printing.ts";
import { openSchema } from "./_query.ts";
import { issuesOf, validationError } from "./diagnostics/_report.ts";
import type { Setting } from "./_setting.ts";
import { unknownKeyIssues, unknownKeysOf } from "./diagnostics/_unknown.ts";
import { typosAmong } from "./diagnostics/_typos.ts";

/** Options for `bind`. */
export interface BindOptions {
  /**
   * What to do about a key that the schema does not have. Unless this is `"ignore"`, a key that is
   * one typo away from a field which nothing sets is an error.
   * @default {"warn"}
   */
  readonly unknownKeys?: "warn" | "error" | "ignore";
  /** Gets each warning. Without it they go to `console.warn`. */
  readonly onWarning?: (warning: ConfigIssue) => void;
  /**
   * Whether every warning is an error.
   * @default {false}
   */
  readonly strict?: boolean;
  /** Old keys and their new ones: `{ "db.server": "db.host" }`. An old one works, with a warning. */
  readonly renamed?: Readonly<Record<string, string>>;
}

export const BIND_OPTIONS: readonly string[] = ["unknownKeys", "onWarning", "strict", "renamed"];

export function printWarning({ key, message, origin }: ConfigIssue): void {
  const place = origin ? ` (${formatOrigin(origin)})` : "";
  console.warn(`Warning: "${printable(key)}"${place} ${message}`);
}

/** Reads a schema, and gives out the warnings. The first `errors` are the problems of the read. */
export function judge(
  store: Store,
  path: Path,
  type: Blueprint,
  options: BindOptions = {},
): { value: unknown; top: Setting; errors: ConfigIssue[] } {
  checkNames("bind", options, BIND_OPTIONS);
  const { unknownKeys = "warn", onWarning = printWarning, strict = false, renamed } = options;
  checkChoice("unknownKeys", unknownKeys, ["warn", "error", "ignore"]);
  checkSwitch("strict", strict);
  const top = openSchema(store, path, type, renamed);
  const value = type.read(top);
  const extras = value === FAILED || unknownKeys !== "ignore" ? unknownKeysOf(top.reading) : [];
  const { issues, named } = issuesOf(top.reading, extras);

  // The error for a missing key has named its typo already.
  const unknown = unknownKeys === "warn" ? extras.filter((extra) => !named.has(extra)) : [];
  const refused = unknownKeys === "error" ? extras : typosAmong(unknown, top);
  const isRefused = new Set(refused);
  const others = unknown.filter((extra) => !isRefused.has(extra));
  const warnings = mistakesOf(top).concat(unknownKeyIssues(others, top));
  for (const warning of strict ? [] : warnings) onWarning(warning);

  const errors = issues.concat(unknownKeyIssues(refused, top), strict ? warnings : []);
  return { value, top, errors };
}

/** The settings, and the read that gave them. */
export function bind(
  store: Store,
  path: Path,
  type: Blueprint,
  options?: BindOptions,
): { value: unknown; top: Setting } {
  const { value, top, errors } = judge(store, path, type, options);
  if (errors.length > 0) throw validationError(top.reading, errors);
  return { value: finish(value, top, type), top };
}

/** Makes what `top` gave for `type` frozen, and masked in a printout. */
export function finish(value: unknown, top: Setting, type: Blueprint): unknown {
  maskPrintouts(value, top);
  freeze(value, topOf(type));
  return value;
}
