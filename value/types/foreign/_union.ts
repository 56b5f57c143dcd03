// Which branch of a union a value is read by.
import { isSame } from "../../codecs/_same.ts";
import { ANY, type Blueprint, branchesOf, type Input, type Trial } from "../../reading/_input.ts";
import { compose, object } from "../_compose.ts";
import type { TypeImpl } from "../_type_impl.ts";
import { AS_WRITTEN, isFinal, quietly } from "./_readings.ts";

type Candidate = Trial & { readonly type: Blueprint; readonly isChanged: boolean };

/** Whether a field with a few choices, as the tag of a union is, has none of them. */
function hasOtherTag({ shape }: Blueprint, input: Input): boolean {
  if (shape.kind !== "object") return false;
  const tags = [...shape.fields].filter(([, { shape }]) =>
    shape.kind === "scalar" && (shape.codec.schema.enum as unknown[] | undefined)?.length === 1
  );
  if (tags.length === 0) return false;
  const probe = object(new Map(tags), AS_WRITTEN.with({ read: () => undefined }));
  return input.trial(probe).problems.some((problem) => problem.kind === "ConversionError");
}

/**
 * The lower, the better. Data that has types of its own goes to the library as it is, if it can.
 * Text goes to the branch that has a use for most of it, and `1` is a number before it is a switch.
 */
function costsOf({ value, problems, unread, isChanged }: Candidate, isUntyped: boolean): number[] {
  const rank = Array.isArray(value) ? 2 : typeof value === "boolean" ? 1 : 0;
  const isFirst = isUntyped ? unread < Infinity : !isChanged;
  return [Number(!isFirst), Number(problems.length > 0), unread, Number(isChanged), rank];
}

function candidatesFor(
  branches: readonly Blueprint[],
  input: Input,
  written: unknown,
): Candidate[] {
  const isUntyped = input.isUntyped();
  return branches.filter((type) => !hasOtherTag(type, input)).map((type) => {
    const trial = input.trial(type);
    const candidate = { ...trial, type, isChanged: !isSame(trial.value, written, true) };
    return [candidate, costsOf(candidate, isUntyped)] as const;
  }).sort(([, a], [, b]) => {
    const at = a.findIndex((cost, index) => cost !== b[index]);
    return at < 0 ? 0 : a[at]! < b[at]! ? -1 : 1;
  }).map(([candidate]) => candidate);
}

/** `number`, `object`, `"auto"`. */
function namesOfBranches(branches: readonly Blueprint[]): string[] {
  const names = branches.flatMap(branchesOf).flatMap(({ shape }) => {
    if (shape.kind !== "scalar") return shape.kind;
    const choices = shape.codec.schema.enum as unknown[] | undefined;
    return choices?.map((one) => JSON.stringify(one)) ?? shape.codec.name;
  });
  return [...new Set(names)];
}

/** Reads by the branch that suits the data. `isAccepted` asks the library about a reading. */
export function union(
  branches: readonly Blueprint[],
  isAccepted: (data: unknown) => boolean,
): TypeImpl {
  return compose("any", { kind: "any", branches }, branches, (input) => {
    const form = input.form(ANY);
    const written = quietly(input);
    const all = candidatesFor(branches, input, written);
    const stands = ({ problems }: Candidate): boolean => problems.some(isFinal);
    const isAlike = ({ type }: Candidate): boolean =>
      branchesOf(type).some(({ shape: { kind } }) =>
        form === "list"
          ? kind === "list"
          : form === "map" && (kind === "object" || kind === "record")
      );
    // Where all read alike there is nothing to ask, and a transform need not run twice.
    const differ = all.some(({ value }) => !isSame(value, all[0]!.value, true));
    const chosen = (differ && all.find((one) => !stands(one) && isAccepted(one.value))) ||
      all.find(({ problems }) => problems.length === 0) || all.find(isAlike) || all.find(stands);
    if (chosen) {
      chosen.keep();
      input.excuse(branches);
      return chosen.value;
    }
    if (form === "scalar") {
      input.fail("ConversionError", `is not one of ${namesOfBranches(branches).join(", ")}`);
    }
    return written;
  });
}
