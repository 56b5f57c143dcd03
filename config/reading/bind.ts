import { checkChoice, checkNames } from "../../internal/options.ts";
import type { Path } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { type Blueprint, FAILED, freeze, topOf } from "../../value/siblings.ts";
import { type ConfigIssue, formatOrigin } from "../error.ts";
import type { Store } from "../layers/_store.ts";
import { mistakesOf } from "./_mistakes.ts";
import { Reading } from "./_reading.ts";
import { renamedRoot, renamingsOf } from "./_renamed.ts";
import { issuesOf, strayIssues, straysOf, validationError } from "./_report.ts";
import { Setting } from "./_setting.ts";
import { BLANK_SECRET } from "./_suspects.ts";

/** Options for `bind`. */
export interface BindOptions {
  /**
   * What to do about a key that the schema does not have.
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

export function bind(
  store: Store,
  path: Path,
  type: Blueprint,
  options: BindOptions = {},
): unknown {
  checkNames("bind", options, BIND_OPTIONS);
  const { unknownKeys = "warn", onWarning = printWarning, strict = false, renamed } = options;
  checkChoice("unknownKeys", unknownKeys, ["warn", "error", "ignore"]);
  if (typeof strict !== "boolean") {
    throw new TypeError('Cannot use the option "strict": it takes true or false');
  }
  const reading = new Reading(store);
  let root = Setting.of(reading, path, type, true);
  let warnings: ConfigIssue[] = [];
  if (renamed !== undefined) {
    const [top, found] = renamedRoot(store, path, type, renamingsOf(renamed, type, path));
    [root, warnings] = [Setting.below(reading, top, path), found];
  }
  const { cursor } = root;
  const value = type.read(root);
  const strays = value === FAILED || unknownKeys !== "ignore" ? straysOf(reading) : [];
  const issues = issuesOf(reading, strays);
  const failed = new Set(issues.map(({ key }) => key));
  warnings = warnings.concat(
    // An error says all that there is to say of a blank.
    mistakesOf(reading, type, path, cursor).filter(({ key, message }) =>
      message !== BLANK_SECRET || !failed.has(key)
    ),
    unknownKeys === "warn" ? strayIssues(strays.filter((stray) => !stray.isMentioned), root) : [],
  );
  if (!strict) { for (const warning of warnings) onWarning(warning); }
  const all = issues.concat(
    unknownKeys === "error" ? strayIssues(strays, root) : [],
    strict ? warnings : [],
  );
  if (all.length > 0) throw validationError(reading, all);
  freeze(value, topOf(type));
  return value;
}
