// `t.union`: the first type that fits, or an error that says what each wanted.
import { showPath } from "../../internal/secrecy/mod.ts";
import { printable } from "../../internal/text.ts";
import { ANY, type Blueprint, FAILED, type Input, type Problem } from "../reading/_input.ts";
import {
  type Attempt,
  attempt,
  choicesOf,
  hasOtherTag,
  isAlike,
  isFinal,
  namesOfBranches,
  take,
} from "./_branches.ts";
import { AS_WRITTEN, compose, readAs } from "./_compose.ts";
import { lacksValue, type TypeImpl } from "./_type_impl.ts";

const isNumeric = (value: unknown): boolean => ["number", "bigint"].includes(typeof value);

function takesLists({ shape }: Blueprint): boolean {
  if (shape.kind === "scalar") return shape.codec.name === "json" || shape.codec.name === "bytes";
  return shape.kind === "list" || shape.kind === "any";
}

/**
 * The branches in the order to try them. A type by itself reads a list of one as its item, `1` as
 * `true` and `true` as `1`. That loses what was written, so here it is the last resort.
 */
function inOrder(branches: readonly Blueprint[], input: Input): readonly Blueprint[] {
  const form = input.form(ANY);
  const written = form === "scalar" && !input.isUntyped()
    ? input.trial(AS_WRITTEN).value
    : undefined;
  const changesKind = (type: Blueprint): boolean => {
    if (form === "list") return !takesLists(type);
    const family = type.shape.kind === "scalar" ? type.shape.codec.family : undefined;
    if (family === "bool") return isNumeric(written);
    return family !== undefined && typeof written === "boolean";
  };
  return [...branches.filter((type) => !changesKind(type)), ...branches.filter(changesKind)];
}

/** The attempts that leave the fewest keys unread. */
function mostThorough(attempts: readonly Attempt[]): Attempt[] {
  const fewest = Math.min(...attempts.map(({ unread }) => unread));
  return attempts.filter(({ unread }) => unread === fewest);
}

const WITH_ARTICLE: Readonly<Record<string, string>> = {
  list: "a list",
  object: "an object",
  record: "an object",
};

/** Why a branch does not fit, in words that follow the value. */
function objection({ type, problems }: Attempt, input: Input): string {
  const { kind, reason, input: at, typeName, isUnknownKey } = problems[0]!;
  const below = at.maskedPath().slice(input.path.length);
  if (below.length > 0) {
    const name = typeof below[0] === "number" ? "an item" : `"${printable(showPath(below))}"`;
    const isLacking = kind === "NoValue" && !isUnknownKey;
    return isLacking ? `lacks ${name}` : `has ${name} that ${reason}`;
  }
  const isOtherChoice = choicesOf(type) !== undefined && typeName !== undefined;
  if (kind !== "TypeMismatch" && !isOtherChoice) return reason;
  const names = namesOfBranches([type]).map((name) => WITH_ARTICLE[name] ?? name);
  return `is not ${names.join(" or ")}`;
}

/** The one branch that the data was clearly meant for. Its own problems say more than a summary. */
function intended(attempts: readonly Attempt[], input: Input): Attempt | undefined {
  const form = input.form(ANY);
  const isBelow = (problem: Problem): boolean => problem.input.path.length > input.path.length;
  const isMeant = ({ type, problems }: Attempt): boolean => {
    // A variable may hold a section as JSON text.
    const isOpened = form === "scalar" && isAlike(type, "map") && problems.every(isBelow);
    return (isAlike(type, form) || isOpened) && !hasOtherTag(type, input);
  };
  const meant = mostThorough(attempts.filter(isMeant));
  return meant.length === 1 ? meant[0] : undefined;
}

/** Whether a branch is sure to take the value that it has read. */
type Approval = (attempt: Attempt) => boolean;

function readFirstFit(branches: readonly Blueprint[], input: Input, approves: Approval): unknown {
  const withDefault = branches.find((type) => type.parts.fallback && lacksValue(type, input));
  if (withDefault) return withDefault.read(input);

  const attempts: Attempt[] = [];
  const fits = ({ problems }: Attempt): boolean => problems.length === 0;
  for (const type of inOrder(branches, input)) {
    const one = attempt(type, input);
    if (fits(one) && one.unread === 0 && !one.missesTop && approves(one)) return take(one);
    attempts.push(one);
  }

  // A file's `false` must not win over a variable that sets a field, even a bad one.
  const heeding = attempts.filter(({ missesTop }) => !missesTop);
  const candidates = heeding.length > 0 ? heeding : attempts;
  const chosen = mostThorough(candidates.filter(fits))[0] ?? intended(candidates, input);
  if (chosen) return take(chosen);

  const form = input.form(ANY);
  if (form === "missing") return input.fail("NoValue", "is missing");
  if (form === "null") return input.fail("NoValue", "has no value");
  // An unset reference fails every branch alike, so report it and not what each wanted.
  const broken = candidates.find(({ problems }) => problems.some(isFinal));
  if (broken) return take(broken);
  const objections = new Set(candidates.map((one) => objection(one, input)));
  return input.fail("ConversionError", [...objections].join(", and "));
}

/** `approves` is for branches that cannot run their own checks. */
export function union(branches: readonly TypeImpl[], approves: Approval = () => true): TypeImpl {
  const any = (flag: "isSecret" | "isNullable" | "isTransformed"): boolean =>
    branches.some(({ parts }) => parts[flag]);
  const isSecret = any("isSecret");
  const type: TypeImpl = compose("union", { kind: "any", branches }, branches, (input, mode) => {
    // Any branch may be the one to quote the value.
    if (isSecret) input.conceal();
    // A default is not held to the checks, but they may be all that tells the branches apart.
    if (mode === "read" || input.trial(type).value !== FAILED) {
      return readFirstFit(branches, input, approves);
    }
    const unchecked = branches.map((one) => one.with({ read: (at) => readAs(one, at, mode) }));
    return readFirstFit(unchecked, input, approves);
  });
  return type.with({
    isSecret,
    isNullable: any("isNullable"),
    isTransformed: any("isTransformed"),
    fallback: branches.find(({ parts }) => parts.fallback)?.parts.fallback,
  });
}
