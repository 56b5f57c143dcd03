// From the problems of a read to issues and errors.
import { foldKey, formatPath, parseKey, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import { ANY, describe } from "../../value/siblings.ts";
import {
  ConfigError,
  type ConfigErrorKind,
  type ConfigIssue,
  formatOrigin,
  keyError,
  type Origin,
} from "../error.ts";
import { originAt } from "../layers/_cursor.ts";
import { type Fault, Leaf } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import { variableFor } from "../tree/_variables.ts";
import { lineOf } from "./_clues.ts";
import type { Reading, SettingProblem } from "./_reading.ts";
import type { Setting } from "./_setting.ts";
import { nameLength, type Stray, straysOf } from "./_strays.ts";
import { Suggester } from "./_suggest.ts";

export function faultReason(fault: Fault, setting: Setting): string {
  return setting.isSecret() ? fault.discreetReason ?? fault.reason : fault.reason;
}

/** A verdict on a section is about all of it, so it has an origin only if all of it has that one. */
function soleOrigin({ cursor, path }: Setting): Origin | undefined {
  if (cursor.value || cursor.isList()) return originAt(cursor);
  const [node, other] = cursor.sections.filter(({ children }) => children.size > 0);
  if (!node || other) return undefined;
  if (path.length > 0 && !node.isImplied && !node.layer.variables) return originOf(node);
  return node.layer.kind === "environment" ? undefined : { source: node.layer.name };
}

function issueOf(problem: SettingProblem): ConfigIssue {
  const { kind, reason, fault } = problem;
  const setting = problem.input as Setting;
  const key = showPath(setting.path);
  if (fault) {
    const message = faultReason(fault, setting);
    return { kind: fault.kind, key, message, origin: originOf(fault.node) };
  }
  if (kind === "NoValue") return absenceOf(setting, reason);
  const message = kind === "TypeMismatch" ? reason : describe(problem);
  const origin = kind === "ValidationError" ? soleOrigin(setting) : originAt(setting.cursor);
  return { kind, key, message, origin };
}

function absenceOf(setting: Setting, message: string): ConfigIssue {
  const key = showPath(setting.path);
  if (setting.form(ANY) === "null") {
    return { kind: "PropertyHasNoValue", key, message, origin: originAt(setting.cursor) };
  }
  const isPastEnd = lineOf(setting.key).some(({ path, cursor, parent }) =>
    typeof path.at(-1) === "number" && !cursor.exists && parent!.cursor.exists
  );
  return isPastEnd
    ? { kind: "IndexOutOfBounds", key, message: "is past the end of its list", origin: undefined }
    : { kind: "PropertyNotFound", key, message, origin: undefined };
}

/** Points to `stray`, which may be a slip for the missing key at `path`. */
function hintAt(stray: Stray, path: Path): string {
  const origin = originAt(stray.cursor)!;
  const { value } = stray.cursor;
  const variable = value instanceof Leaf ? value.name : undefined;
  if (variable === origin.source) return `the similar ${formatOrigin(origin)} is set`;
  const isSibling = formatPath(stray.path.slice(0, -1)) === formatPath(path.slice(0, -1));
  const key = printable(showPath(isSibling ? stray.path.slice(-1) : stray.path));
  return `${formatOrigin(origin)} has "${variable ?? key}"`;
}

/** The issues of a read, and those of `strays` that one about a missing key has named. */
export function issuesOf(
  reading: Reading,
  strays: readonly Stray[],
): { issues: ConfigIssue[]; named: Set<Stray> } {
  const suggester = new Suggester();
  const candidates = strays.map((stray) => [foldKey(stray.path), stray] as const);
  const named = new Set<Stray>();
  const issues = reading.problems.map((problem) => {
    const issue = issueOf(problem);
    if (issue.kind !== "PropertyNotFound") return issue;
    const { path } = problem.input;
    const near = suggester.nearest(foldKey(path), nameLength(path), candidates);
    if (!near) return issue;
    named.add(near);
    return { ...issue, message: `${issue.message}; ${hintAt(near, path)}` };
  });
  return { issues, named };
}

/** What to do about a missing key. */
function remedy({ store: { stack: { layers } } }: Reading, path: Path): string {
  const matching = layers.findLast(({ variables, isAmbient }) =>
    variables?.style === "variable" || (isAmbient && path.length === 1)
  );
  const names = new Set<string>();
  if (matching && path.length > 0) names.add(variableFor(matching.variables?.prefix ?? "", path));
  for (const { options } of layers) {
    for (const [name, key] of Object.entries(options.names ?? {})) {
      if (foldKey(parseKey(key)) === foldKey(path)) names.add(name);
    }
  }
  return names.size > 0 ? `set it, or ${[...names].join(" or ")}` : "";
}

const MAX_ROWS = 1000;

/** The width of a column. A cell longer than `most` sticks out, and does not widen it. */
function widthOf(cells: readonly string[], most: number): number {
  return Math.max(0, ...cells.map(({ length }) => length).filter((length) => length <= most));
}

/** The first of `issues` are those of the problems of `reading`, in their order. */
export function validationError(reading: Reading, issues: readonly ConfigIssue[]): ConfigError {
  const shown = issues.slice(0, MAX_ROWS);
  const keys = shown.map(({ key }) => printable(key) || "(top level)");
  const keyWidth = widthOf(keys, 40);
  const messageWidth = widthOf(shown.map(({ message }) => message), 72);
  const lines = shown.map(({ kind, message, origin }, index) => {
    let place = origin ? formatOrigin(origin) : "";
    if (!origin && kind === "PropertyNotFound") {
      place = remedy(reading, reading.problems[index]!.input.path);
    }
    return `  ${keys[index]!.padEnd(keyWidth)}  ${message.padEnd(messageWidth)}  ${place}`
      .trimEnd();
  });
  if (issues.length > MAX_ROWS) {
    lines.push(`  and ${issues.length - MAX_ROWS} more in error.issues`);
  }
  const title = `${issues.length} problem${issues.length === 1 ? "" : "s"} in the configuration`;
  const only = issues.length === 1 ? issues[0] : undefined;
  return new ConfigError("ValidationError", [title, ...lines].join("\n"), {
    key: only?.key,
    origin: only?.origin,
    issues,
  });
}

/** A `get` of one key leaves no other unread, so the keys beside it are the possible slips. */
function straysFor(reading: Reading, path: Path): Stray[] {
  const strays = straysOf(reading);
  if (strays.length > 0 || reading.problems.length > 1 || path.length === 0) return strays;
  const above = path.slice(0, -1);
  const siblings = reading.store.stack.view().root.at(above).entries();
  return siblings.map(([name, cursor]) => ({ path: [...above, name], cursor }));
}

/** The error of a failed `get`: of the problem's own kind if there is just one. */
export function readError(reading: Reading): ConfigError {
  const { path } = reading.problems[0]!.input;
  const others = straysFor(reading, path).filter((one) =>
    formatPath(one.path) !== formatPath(path)
  );
  const { issues } = issuesOf(reading, others);
  const { kind, key, message, origin } = issues[0]!;
  if (issues.length > 1 || kind === "ValidationError") return validationError(reading, issues);
  const subject = /^(?:is|has|does|was|needs) /.test(message) ? "it " : "";
  const advice = kind === "PropertyNotFound" && !origin ? remedy(reading, path) : "";
  const cause = advice ? `${subject}${message}; ${advice}` : subject + message;
  return keyError(kind as ConfigErrorKind, "read", key, cause, origin);
}
