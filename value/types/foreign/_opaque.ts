// A Standard Schema that there is no way to look into. Its keys show only in what it answers.
import { assign, isPlainObject } from "../../../internal/objects.ts";
import { foldKey, formatPath, type Path } from "../../../internal/paths.ts";
import type { StandardIssue, StandardSchema } from "../../../json/mod.ts";
import { childOf } from "../../../json/siblings.ts";
import { isSame } from "../../codecs/_same.ts";
import type { Input } from "../../reading/_input.ts";
import { type Verdict, verdictOf } from "./_accepts.ts";

function leavesOf(data: unknown, path: Path = []): Path[] {
  const isOpen = (Array.isArray(data) || isPlainObject(data)) && path.length < 32;
  return isOpen
    ? Object.entries(data).flatMap((
      [name, item],
    ) => [[...path, name], ...leavesOf(item, [...path, name])])
    : [];
}

const valueAt = (data: unknown, path: Path): unknown => path.reduce<unknown>(childOf, data);

/** A copy of `data` with `value` at `path`. With no value, the sections left empty go too. */
function withValue(data: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined) return value;
  const result = (Array.isArray(data) ? [...data] : { ...data as object }) as Record<
    string,
    unknown
  >;
  const inner = withValue(childOf(data, step), rest, value);
  if (inner === undefined) delete result[step];
  else assign(result, String(step), inner);
  return Object.keys(result).length > 0 ? result : undefined;
}

function variablesIn(input: Input, path: Path = []): [Path, Input][] {
  const own: [Path, Input][] = input.isVariable() && path.length > 0 ? [[path, input]] : [];
  return own.concat(input.members().flatMap((one) => variablesIn(one, [...path, one.segment!])));
}

export const pathOfIssue = ({ path = [] }: StandardIssue): Path =>
  Array.from(path, (step) => {
    const key = typeof step === "object" ? step.key : step;
    return typeof key === "number" ? key : String(key);
  });

/**
 * The verdict on `data`. `APP_MAX_AGE` is `max.age` there, until the validator asks for `maxAge`
 * or gives it a default; then it is moved. A variable that makes no difference is left unread.
 */
export function judgeBlindly(
  schema: StandardSchema,
  data: unknown,
  input: Input,
): { verdict: Verdict; moved: Map<string, Input> } {
  const variables = new Map(variablesIn(input).map(([path, at]) => [foldKey(path), { path, at }]));
  const moved = new Map<string, Input>();
  let verdict = verdictOf(schema, data);
  for (let count = -1; moved.size > count && variables.size > 0;) {
    count = moved.size;
    for (const path of verdict.issues ? verdict.issues.map(pathOfIssue) : leavesOf(verdict.value)) {
      const variable = variables.get(foldKey(path));
      const value = variable && valueAt(data, variable.path);
      if (value === undefined || valueAt(data, path) !== undefined || moved.has(formatPath(path))) {
        continue;
      }
      data = withValue(withValue(data, variable!.path, undefined), path, value);
      variable!.path = path;
      moved.set(formatPath(path), variable!.at);
    }
    if (moved.size > count) verdict = verdictOf(schema, data);
  }
  for (const { path, at } of variables.values()) {
    if (verdict.issues || valueAt(verdict.value, path) !== undefined) continue;
    // Below a key that has a value of its own, the data has no place for it.
    const without = valueAt(data, path) === undefined
      ? verdict
      : verdictOf(schema, withValue(data, path, undefined) ?? {});
    if (!without.issues && isSame(without.value, verdict.value, true)) at.leaveUnread();
  }
  return { verdict, moved };
}
