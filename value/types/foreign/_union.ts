// Which branch of another library's union a value is read by.
import { isSame } from "../../codecs/_same.ts";
import { ANY, type Blueprint, type Input } from "../../reading/_input.ts";
import {
  type Attempt,
  attempt,
  hasOtherTag,
  isAlike,
  isFinal,
  namesOfBranches,
  take,
} from "../_branches.ts";
import { compose } from "../_compose.ts";
import type { TypeImpl } from "../_type_impl.ts";
import { quietly } from "./_readings.ts";

type Candidate = Attempt & { readonly isChanged: boolean };

/** Negative if `a` suits the data better than `b`. */
type Comparison = (a: Candidate, b: Candidate) => number;

const fewer = (count: (one: Candidate) => number): Comparison => (a, b) => count(a) - count(b);
const avoiding = (isWorse: (one: Candidate) => boolean): Comparison =>
  fewer((one) => isWorse(one) ? 1 : 0);

const isUnchanged = avoiding(({ isChanged }) => isChanged);
const hasNoProblem = avoiding(({ problems }) => problems.length > 0);
const heedsTopLayer = avoiding(({ missesTop }) => missesTop);
const readsMoreKeys = fewer(({ unread }) => unread);
const isNoList = avoiding(({ value }) => Array.isArray(value));
const isNoSwitch = avoiding(({ value }) => typeof value === "boolean");

/** Data that has types of its own goes to the library as it is, if it can. */
const FOR_DATA = [isUnchanged, hasNoProblem, heedsTopLayer, readsMoreKeys, isNoList, isNoSwitch];
/** Text goes to the branch that has a use for most of it. `1` is a number before it is a switch. */
const FOR_TEXT = [heedsTopLayer, hasNoProblem, readsMoreKeys, isUnchanged, isNoList, isNoSwitch];

/** The best first. The first comparison that tells two apart decides. */
function candidatesFor(
  branches: readonly Blueprint[],
  input: Input,
  written: unknown,
): Candidate[] {
  const comparisons = input.isUntyped() ? FOR_TEXT : FOR_DATA;
  const candidates = branches.filter((type) => !hasOtherTag(type, input)).map((type) => {
    const trial = attempt(type, input);
    return { ...trial, isChanged: !isSame(trial.value, written, true) };
  });
  return candidates.sort((a, b) =>
    comparisons.map((compare) => compare(a, b)).find((order) => order !== 0) ?? 0
  );
}

/** Reads by the branch that suits the data. `isAccepted` asks the library about a reading. */
export function foreignUnion(
  branches: readonly Blueprint[],
  isAccepted: (data: unknown) => boolean,
): TypeImpl {
  return compose("any", { kind: "any", branches }, branches, (input) => {
    const form = input.form(ANY);
    const written = quietly(input);
    const all = candidatesFor(branches, input, written);
    const stands = ({ problems }: Candidate): boolean => problems.some(isFinal);
    // Where all read alike there is nothing to ask, and a transform need not run twice.
    const differ = all.some(({ value }) => !isSame(value, all[0]!.value, true));
    const chosen = (differ && all.find((one) => !stands(one) && isAccepted(one.value))) ||
      all.find(({ problems }) => problems.length === 0) || all.find(({ type }) =>
        isAlike(type, form)
      ) || all.find(stands);
    if (chosen) return take(chosen);
    if (form === "scalar") {
      input.fail("ConversionError", `is not one of ${namesOfBranches(branches).join(", ")}`);
    }
    return written;
  });
}
