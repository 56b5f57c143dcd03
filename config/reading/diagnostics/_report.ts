// From the problems of a read to issues and errors.
import { foldKey, formatPath, type Path } from "../../../internal/paths.ts";
import { maskText, showPath } from "../../../internal/secrecy/mod.ts";
import { printable } from "../../../internal/text.ts";
import { ANY, describe, isBlank } from "../../../value/siblings.ts";
import {
  type ConfigError,
  type ConfigErrorKind,
  type ConfigIssue,
  formatOrigin,
  keyError,
  type Origin,
} from "../../error.ts";
import { flagToGrant, readVariable } from "../../runtime/_access.ts";
import { originAt } from "../../tree/_cursor.ts";
import { problemsError } from "../../terminal/_problems.ts";
import { type Fault, Leaf } from "../../tree/_layer.ts";
import { originOf } from "../../tree/_nodes.ts";
import { variableFor, variablesFor } from "../../variables/_naming.ts";
import { isLink, isSystemName } from "../../variables/_system.ts";
import { lineOf, type Text } from "../_key.ts";
import { locate } from "../_locate.ts";
import { showKey } from "../_names.ts";
import { parsedValue } from "../_parsing.ts";
import type { Reading, SettingProblem } from "../_reading.ts";
import type { Setting } from "../_setting.ts";
import { nameLength, type UnknownKey, unknownKeysOf } from "./_unknown.ts";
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
  const key = showKey(setting);
  if (fault) {
    const message = faultReason(fault, setting);
    return { kind: fault.kind, key, message, origin: originOf(fault.node) };
  }
  if (kind === "NoValue") return absenceOf(setting, reason);
  const cause = kind === "TypeMismatch" ? reason : describe(problem);
  const message = cause + sourceNote(setting.expanded()) + plainTextNote(setting);
  const origin = kind === "ValidationError" ? soleOrigin(setting) : originAt(setting.cursor);
  return { kind, key, message, origin };
}

/** For `port: ${PGPORT}`, the origin is the file's line, but the fault is the variable's. */
function sourceNote(expanded: Text | undefined): string {
  const name = expanded?.source?.name;
  return name === undefined ? "" : `; the value is from ${printable(maskText(name))}`;
}

/** `mail__host=smtp.example` for `t.json` is most likely meant as a string. */
function plainTextNote(setting: Setting): string {
  const isJson = setting.key.type?.name === "json" && setting.cursor.value?.layer.rules.isShared;
  const text = isJson ? setting.text() : undefined;
  if (text === undefined || /^\s*[[{"]/.test(text) || typeof parsedValue(text) !== "string") {
    return "";
  }
  return "; pass parseValues: true to read it as a string";
}

/** The value for `setting` that `skipUnset` left out, if there is one. */
function skippedAt({ reading, path }: Setting): Leaf | undefined {
  const isSkipping = reading.store.stack.layers.some(({ options }) => options.skipUnset);
  // The items after a skipped one have moved up, so an index is of no use here.
  if (!isSkipping || path.some((step) => typeof step === "number")) return undefined;
  const value = locate(reading.view, path, reading)?.cursor.value;
  return value instanceof Leaf && value.text !== null ? value : undefined;
}

/** Why a key has no value, and where the value stands that did not count. */
function whyMissing(setting: Setting, reason: string): [string, Origin | undefined] {
  const leaf = setting.key.passedOver ?? skippedAt(setting);
  const own = leaf && setting.reading.textOf(leaf, setting.key);
  if (own?.fault) {
    return [`${reason}, as ${own.fault.discreetReason ?? own.fault.reason}`, originOf(leaf!)];
  }
  if (own && isBlank(own.text)) return [`is blank${sourceNote(own)}`, originOf(leaf!)];
  return [reason, undefined];
}

function absenceOf(setting: Setting, reason: string): ConfigIssue {
  const key = showKey(setting);
  if (setting.form(ANY) === "null") {
    return { kind: "PropertyHasNoValue", key, message: reason, origin: originAt(setting.cursor) };
  }
  const isPastEnd = lineOf(setting.key).some(({ name, cursor, parent }) =>
    typeof name === "number" && !cursor.exists && parent!.cursor.exists
  );
  if (isPastEnd) {
    return {
      kind: "IndexOutOfBounds",
      key,
      message: "is past the end of its list",
      origin: undefined,
    };
  }
  const [cause, origin] = whyMissing(setting, reason);
  const description = setting.key.type?.description?.trim().split("\n")[0];
  const message = description ? `${cause} (${printable(description)})` : cause;
  return { kind: "PropertyNotFound", key, message, origin };
}

/** Points to `extra`, which may be a typo for the missing key at `path`. */
function hintAt(extra: UnknownKey, setting: Setting): string {
  const { path } = setting;
  const origin = originAt(extra.cursor)!;
  const { value } = extra.cursor;
  const variable = value instanceof Leaf ? value.name : undefined;
  if (variable === origin.source) return `the similar ${formatOrigin(origin)} is set`;
  const isSibling = formatPath(extra.path.slice(0, -1)) === formatPath(path.slice(0, -1));
  const key = printable(isSibling ? showPath(extra.path.slice(-1)) : showKey(setting, extra.path));
  return `${formatOrigin(origin)} has "${variable ?? key}"`;
}

/** The issues of a read, and those of `extras` that one about a missing key has named. */
export function issuesOf(
  reading: Reading,
  extras: readonly UnknownKey[],
): { issues: ConfigIssue[]; named: Set<UnknownKey> } {
  const suggester = new Suggester();
  const candidates = extras.map((extra) => [foldKey(extra.path), extra] as const);
  const named = new Set<UnknownKey>();
  const issues = reading.problems.map((problem) => {
    const issue = issueOf(problem);
    if (issue.kind !== "PropertyNotFound") return issue;
    const { path } = problem.input;
    const near = suggester.nearest(foldKey(path), nameLength(path), candidates);
    if (!near) return issue;
    named.add(near);
    return { ...issue, message: `${issue.message}; ${hintAt(near, problem.input as Setting)}` };
  });
  return { issues, named };
}

/** What to do about a missing key. */
function remedy({ store: { stack: { layers }, secretKeys } }: Reading, path: Path): string {
  // The variable's name would spell the entry of a secret record.
  if (path.some((_, depth) => secretKeys.hidesNamesIn(path.slice(0, depth)))) return "";
  const names = new Set(layers.toReversed().flatMap((layer) => variablesFor(layer, path)));
  const spelled = variableFor("", path);
  if (names.size === 0 && isSystemName(spelled) && layers.some((one) => one.isUnprefixed)) {
    return `set it in a file, or list ${spelled} in names`;
  }
  const isReal = layers.some(({ options }) => options.isProcess);
  const link = isReal && [...names].find((name) => isLink(name, readVariable(name), readVariable));
  if (link) return `set ${link}, which is now only a link of Kubernetes`;
  names.delete(formatPath(path));
  return names.size > 0 ? `set it, or ${[...names].join(" or ")}` : "";
}

/** The flag under which Deno hides no variable that `reading` needs, if it hides any. */
function flagFor({ problems, store }: Reading): string | undefined {
  const names = problems.flatMap(({ fault }) => fault?.grant ?? []);
  const prefixes = store.stack.layers.flatMap(({ options }) => options.prefix || []);
  return names.length > 0 ? flagToGrant(names, prefixes) : undefined;
}

/** The first of `issues` are those of the problems of `reading`, in their order. */
export function validationError(reading: Reading, issues: readonly ConfigIssue[]): ConfigError {
  const placeOf = ({ kind, origin }: ConfigIssue, index: number): string => {
    if (origin) return formatOrigin(origin);
    return kind === "PropertyNotFound" ? remedy(reading, reading.problems[index]!.input.path) : "";
  };
  const flag = flagFor(reading);
  const advice = flag && `List in --deny-env any that are not to be read, or run with ${flag}`;
  return problemsError(issues, placeOf, advice);
}

/** A `get` of one key leaves no other unread, so the keys beside it are the possible typos. */
function unknownKeysFor(reading: Reading, path: Path): UnknownKey[] {
  const extras = unknownKeysOf(reading);
  if (extras.length > 0 || reading.problems.length > 1 || path.length === 0) return extras;
  const above = path.slice(0, -1);
  const siblings = reading.store.stack.view().root.at(above).entries();
  return siblings.map(([name, cursor]) => ({ path: [...above, name], cursor }));
}

/** The error of a failed `get`: of the problem's own kind if there is just one. */
export function readError(reading: Reading): ConfigError {
  const { path } = reading.problems[0]!.input;
  const others = unknownKeysFor(reading, path).filter((one) =>
    formatPath(one.path) !== formatPath(path)
  );
  const { issues } = issuesOf(reading, others);
  const { kind, key, message, origin } = issues[0]!;
  if (issues.length > 1 || kind === "ValidationError") return validationError(reading, issues);
  const subject = /^(?:is|has|does|was|needs|may) /.test(message) ? "it " : "";
  const flag = flagFor(reading);
  const isUnset = kind === "PropertyNotFound" && !origin;
  const advice = flag ? `run with ${flag}` : isUnset && remedy(reading, path);
  const cause = advice ? `${subject}${message}; ${advice}` : subject + message;
  return keyError(kind as ConfigErrorKind, "read", key, cause, origin);
}
