// From the problems of a read to issues and errors.
import { foldKey, foldName, formatPath, parseKey, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import { describe, type Problem } from "../../value/siblings.ts";
import {
  ConfigError,
  type ConfigErrorKind,
  type ConfigIssue,
  formatOrigin,
  keyError,
  type Origin,
} from "../error.ts";
import { type Cursor, forEachKey } from "../layers/_cursor.ts";
import { type Fault, Leaf, type Node } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import { variableFor } from "../tree/_variables.ts";
import type { Note, Reading } from "./_reading.ts";
import type { Setting } from "./_setting.ts";
import { Suggester } from "./_suggest.ts";

export function originAt(cursor: Cursor): Origin | undefined {
  const node = cursor.isList ? cursor.live[0] : cursor.value ?? cursor.live[0];
  return node && cursor.exists ? originOf(node) : undefined;
}

export function faultReason(fault: Fault, setting: Setting): string {
  return setting.isSecret() ? fault.discreetReason ?? fault.reason : fault.reason;
}

function kindOf({ kind, input }: Problem): ConfigErrorKind {
  const setting = input as Setting;
  if (setting.fault) return setting.fault.kind;
  if (kind !== "NoValue") return kind;
  if (setting.cursor.exists) return "PropertyHasNoValue";
  for (let at = setting; at.parent; at = at.parent as Setting) {
    const { cursor } = at.parent as Setting;
    if (typeof at.segment === "number" && !at.cursor.exists && cursor.exists) {
      return "IndexOutOfBounds";
    }
  }
  return "PropertyNotFound";
}

/** A verdict on a section is about all of it, so it has an origin only if all of it has that one. */
function soleOrigin({ cursor, path }: Setting): Origin | undefined {
  if (cursor.value || cursor.isList) return originAt(cursor);
  const [node, other] = cursor.sections.filter(({ children }) => children.size > 0);
  if (!node || other) return undefined;
  if (path.length > 0 && !node.isImplied && !node.layer.variables) return originOf(node);
  return node.layer.kind === "environment" ? undefined : { source: node.layer.name };
}

function issueOf(problem: Problem): ConfigIssue {
  const setting = problem.input as Setting;
  const { fault } = setting;
  const kind = kindOf(problem);
  const message = fault
    ? faultReason(fault, setting)
    : problem.kind === "TypeMismatch"
    ? problem.reason
    : kind === "IndexOutOfBounds"
    ? "is past the end of its list"
    : describe(problem);
  const origin = fault
    ? originOf(fault.node)
    : kind === "ValidationError"
    ? soleOrigin(setting)
    : originAt(setting.cursor);
  return { kind, key: showPath(setting.path), message, origin };
}

/** A key that the schema does not have. */
export interface Stray {
  readonly path: Path;
  readonly cursor: Cursor;
  /** Set once an issue about a missing key has named it. */
  isMentioned?: boolean;
}

/** A key of another branch of a union is no stray, if a higher layer has chosen this branch. */
function isLeftOver({ unions }: Reading, { path, cursor }: Note): boolean {
  const union = unions.size > 0 ? unions.get(formatPath(path.slice(0, -1))) : undefined;
  return union?.names.has(foldName(String(path.at(-1)))) === true &&
    cursor.live.every(({ layer }) => layer !== union.top && !layer.variables);
}

export function straysOf(reading: Reading): Stray[] {
  const strays = new Map<Node | undefined, Stray>();
  for (const note of reading.notes) {
    if (note.about !== "unread" || isLeftOver(reading, note)) continue;
    forEachKey(note.cursor, note.path, (path, cursor) => {
      const { value = cursor.live[0] } = cursor;
      if (!(value instanceof Leaf && reading.referenced.has(value))) {
        strays.set(value, { path, cursor });
      }
    });
  }
  return [...strays.values()];
}

const nameLength = (path: Path): number => String(path.at(-1) ?? "").length;

/** The issues of a read. One about a missing key names a stray that may be a slip for it. */
export function issuesOf(reading: Reading, strays: readonly Stray[]): ConfigIssue[] {
  const suggester = new Suggester();
  const candidates = strays.map((stray) => [foldKey(stray.path), stray] as const);
  return reading.problems.map((problem) => {
    const issue = issueOf(problem);
    const { path } = problem.input;
    const near = issue.kind === "PropertyNotFound" &&
      suggester.nearest(foldKey(path), nameLength(path), candidates);
    if (!near) return issue;
    near.isMentioned = true;
    const origin = originAt(near.cursor)!;
    const isSibling = formatPath(near.path.slice(0, -1)) === formatPath(path.slice(0, -1));
    const written = printable(showPath(isSibling ? near.path.slice(-1) : near.path));
    const { value } = near.cursor;
    const hint = value instanceof Leaf && value.name === origin.source
      ? `the similar ${formatOrigin(origin)} is set`
      : `${formatOrigin(origin)} has "${
        value instanceof Leaf && value.name ? value.name : written
      }"`;
    return { ...issue, message: `${issue.message}; ${hint}` };
  });
}

/** An issue for each stray, with the nearest key that the read asked for. */
export function strayIssues(strays: readonly Stray[], root: Setting): ConfigIssue[] {
  if (strays.length === 0) return [];
  const suggester = new Suggester();
  const known = root.knownPaths().map((path) => [foldKey(path), formatPath(path)] as const);
  return strays.map(({ path, cursor }) => {
    const near = suggester.nearest(
      foldKey(path),
      Math.max(nameLength(path), path.length > 1 ? 3 : 0),
      known,
    );
    const message = `is not a known key${
      near && near !== formatPath(path) ? `; did you mean "${printable(near)}"?` : ""
    }`;
    return { kind: "UnknownKey", key: showPath(path), message, origin: originAt(cursor) };
  });
}

/** What to do about a missing key. */
function remedy(reading: Reading, key: string, path: Path): string {
  const layer = reading.store.stack.layers.findLast(({ variables, isAmbient }) =>
    variables?.style === "variable" || (isAmbient && path.length === 1)
  );
  const named = reading.store.stack.layers.flatMap(({ options }) =>
    Object.entries(options.names ?? {})
  )
    .filter(([, other]) => foldKey(parseKey(other)) === foldKey(path)).map(([name]) => name);
  const names = new Set([
    ...layer && key ? [variableFor(layer.variables?.prefix ?? "", path)] : [],
    ...named,
  ]);
  return names.size > 0 ? `set it, or ${[...names].join(" or ")}` : "";
}

const MAX_ROWS = 1000;

export function validationError(reading: Reading, issues: readonly ConfigIssue[]): ConfigError {
  const rows = issues.slice(0, MAX_ROWS).map((
    { kind, key, message, origin },
    index,
  ) => [
    printable(key) || "(top level)",
    message,
    origin
      ? formatOrigin(origin)
      : kind === "PropertyNotFound"
      ? remedy(reading, key, reading.problems[index]!.input.path)
      : "",
  ]);
  const widthOf = (column: number, most: number): number =>
    rows.reduce(
      (width, row) => row[column]!.length > most ? width : Math.max(width, row[column]!.length),
      0,
    );
  const [keys, messages] = [widthOf(0, 40), widthOf(1, 72)];
  const lines = rows.map(([key, message, place]) =>
    `  ${key!.padEnd(keys)}  ${message!.padEnd(messages)}  ${place}`.trimEnd()
  );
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

/** The error of a failed `get`: of the problem's own kind if there is just one. */
export function readError(reading: Reading): ConfigError {
  const { problems, store } = reading;
  const isOneMissing = problems.length === 1 && kindOf(problems[0]!) === "PropertyNotFound";
  const strays = straysOf(reading);
  const { parent, path } = problems[0]!.input;
  if (isOneMissing && strays.length === 0 && parent) {
    const above = path.slice(0, -1);
    const siblings = store.stack.root().at(above).entries();
    for (const [name, cursor] of siblings) {
      strays.push({ path: [...above, name], cursor });
    }
  }
  const issues = issuesOf(
    reading,
    strays.filter((stray) => formatPath(stray.path) !== formatPath(path)),
  );
  if (issues.length > 1 || issues[0]!.kind === "ValidationError") {
    return validationError(reading, issues);
  }
  const { kind, key, message, origin } = issues[0]!;
  const advice = origin || kind !== "PropertyNotFound" ? "" : remedy(reading, key, path);
  const cause = `${/^(?:is|has|does|was|needs) /.test(message) ? "it " : ""}${message}${
    advice && `; ${advice}`
  }`;
  return keyError(kind as ConfigErrorKind, "read", key, cause, origin);
}
