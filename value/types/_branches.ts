// What `t.union` and the unions of other libraries both need to choose a branch.
import {
  type Blueprint,
  branchesOf,
  type Input,
  type Problem,
  type Trial,
} from "../reading/_input.ts";
import { AS_WRITTEN, object } from "./_compose.ts";

/** One branch, and what a read by it would give. */
export interface Attempt extends Trial {
  readonly type: Blueprint;
}

export function attempt(type: Blueprint, input: Input): Attempt {
  return { ...input.trial(type), type };
}

/** Makes `chosen` the read that counts. */
export function take(chosen: Trial): unknown {
  chosen.keep();
  return chosen.value;
}

/** Whether a problem fails the read, even if a library or another branch takes the value. */
export const isFinal = (problem: Problem): boolean => problem.isFinal ?? problem.isBroken ?? false;

/** The values that `type` offers, if it is a choice among a few. */
export function choicesOf({ shape }: Blueprint): readonly unknown[] | undefined {
  return shape.kind === "scalar" ? shape.codec.schema.enum as unknown[] | undefined : undefined;
}

/** Whether a field with one choice, as the tag of a union is, has another value. */
export function hasOtherTag({ shape }: Blueprint, input: Input): boolean {
  if (shape.kind !== "object") return false;
  const tags = [...shape.fields].filter(([, field]) => choicesOf(field)?.length === 1);
  if (tags.length === 0) return false;
  const probe = object(new Map(tags), AS_WRITTEN.with({ read: () => undefined }));
  return input.trial(probe).problems.some((problem) => problem.kind === "ConversionError");
}

/** Whether the data is a list and `type` is made for one, or the same for a section. */
export function isAlike(type: Blueprint, form: string): boolean {
  const kinds = branchesOf(type).map(({ shape }) => shape.kind);
  if (form === "list") return kinds.includes("list");
  return form === "map" && (kinds.includes("object") || kinds.includes("record"));
}

/** `number`, `object`, `"auto"`. */
export function namesOfBranches(branches: readonly Blueprint[]): string[] {
  const names = branches.flatMap(branchesOf).flatMap((type) => {
    const { shape } = type;
    if (shape.kind !== "scalar") return shape.kind;
    return choicesOf(type)?.map((one) => JSON.stringify(one)) ?? shape.codec.name;
  });
  return [...new Set(names)];
}
