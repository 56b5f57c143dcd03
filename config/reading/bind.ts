import { isPlainObject } from "../../internal/objects.ts";
import { checkChoice, checkNames } from "../../internal/options.ts";
import type { Path } from "../../internal/paths.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import { type Descriptor, FAILED } from "../../value/siblings.ts";
import { type ConfigIssue, formatOrigin } from "../error.ts";
import type { Store } from "../layers/_store.ts";
import { Reading } from "./_reading.ts";
import { issuesOf, strayIssues, straysOf, validationError } from "./_report.ts";
import { Setting } from "./_setting.ts";

/** Options for `bind`. */
export interface BindOptions {
  /**
   * What to do about a key that the schema does not have.
   * @default {"warn"}
   */
  readonly unknownKeys?: "warn" | "error" | "ignore";
  /** Gets each warning. Without it they go to `console.warn`. */
  readonly onWarning?: (warning: ConfigIssue) => void;
}

export const BIND_OPTIONS: readonly string[] = ["unknownKeys", "onWarning"];

export function printWarning({ key, message, origin }: ConfigIssue): void {
  const place = origin ? ` (${formatOrigin(origin)})` : "";
  console.warn(`Warning: "${printable(key)}"${place} ${message}`);
}

/** Arrays and plain objects only: an instance that a transform made is its maker's business. */
function freeze<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Secret) freeze(value.reveal());
  else if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    for (const item of Object.values(Object.freeze(value))) {
      if (typeof item === "object") freeze(item);
    }
  }
  return value;
}

export function bind(
  store: Store,
  path: Path,
  type: Descriptor,
  options: BindOptions = {},
): unknown {
  checkNames("bind", options, BIND_OPTIONS);
  const { unknownKeys = "warn", onWarning = printWarning } = options;
  checkChoice("unknownKeys", unknownKeys, ["warn", "error", "ignore"]);
  const reading = new Reading(store);
  const root = Setting.of(reading, path, type, true);
  const value = type.read(root);
  const strays = value === FAILED || unknownKeys !== "ignore" ? straysOf(reading) : [];
  const issues = issuesOf(reading, strays);
  if (unknownKeys === "warn") {
    const unmentioned = strays.filter((stray) => !stray.isMentioned);
    for (const warning of strayIssues(unmentioned, root)) {
      onWarning(warning);
    }
  }
  const all = unknownKeys === "error" ? issues.concat(strayIssues(strays, root)) : issues;
  if (all.length > 0) throw validationError(reading, all);
  return freeze(value);
}
