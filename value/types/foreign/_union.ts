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

/**
 * The lower, the better. Data that has types of its own goes to the library as it is, if it can.
 * Text goes to the branch that has a use for most of it, and `1` is a number before it is a switch.
 */
function costsOf(candidate: Candidate, isUntyped: boolean): number[] {
  const { value, problems, unread, missesTop, isChanged } = candidate;
  const rank = Array.isArray(value) ? 2 : typeof value === "boolean" ? 1 : 0;
  const isFirst = isUntyped ? !missesTop : !isChanged;
  return [!isFirst, problems.length > 0, missesTop, unread, isChanged, rank].map(Number);
}

function candidatesFor(
  branches: readonly Blueprint[],
  input: Input,
  written: unknown,
): Candidate[] {
  const isUntyped = input.isUntyped();
  return branches.filter((type) => !hasOtherTag(type, input)).map((type) => {
    const trial = attempt(type, input);
    const candidate = { ...trial, isChanged: !isSame(trial.value, written, true) };
    return [candidate, costsOf(candidate, isUntyped)] as const;
  }).sort(([, a], [, b]) => {
    const at = a.findIndex((cost, index) => cost !== b[index]);
    return at < 0 ? 0 : a[at]! < b[at]! ? -1 : 1;
  }).map(([candidate]) => candidate);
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
