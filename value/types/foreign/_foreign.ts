// Another library's validator as a type: read the data as its outline suggests, then let it judge.
import { formatPath, type Path } from "../../../internal/paths.ts";
import type { StandardIssue, StandardSchema } from "../../../json/mod.ts";
import { ANY, FAILED, type Problem } from "../../reading/_input.ts";
import { isFinal } from "../_branches.ts";
import type { TypeImpl } from "../_type_impl.ts";
import { marked } from "../_outline.ts";
import { verdictOf } from "./_accepts.ts";
import { guideFor } from "./_guide.ts";
import { outlineOf, ownJsonSchema } from "./_libraries.ts";
import { judgeBlindly, pathOfIssue } from "./_opaque.ts";
import { isOtherCopy, twinOf } from "./_other_copy.ts";
import { hidesItsNotes } from "./_zod.ts";

const made = new WeakMap<StandardSchema, TypeImpl>();

export function foreign(schema: StandardSchema): TypeImpl {
  if (!made.has(schema)) made.set(schema, make(schema));
  return made.get(schema)!;
}

function make(schema: StandardSchema): TypeImpl {
  const isTwin = isOtherCopy(schema);
  const outline = isTwin ? undefined : outlineOf(schema);
  const isOpaque = !isTwin && !outline;
  const guide = isTwin ? twinOf(schema) : guideFor(outline ?? marked({}, { transforms: true }));
  return guide.with({
    name: schema["~standard"].vendor,
    // Only a document needs the library's own JSON Schema, which has the checks too.
    ...(outline && { jsonSchema: (target?: string) => ownJsonSchema(schema, target) ?? outline }),
    readDefault: undefined,
    holdsTransforms: true,
    read(input) {
      const start = input.problems.length;
      const read = guide.read(input);
      const data = read === FAILED ? undefined : read;
      // A value that did not convert goes to the validator as it was written, since it may have a
      // reading of its own. If the validator refuses it too, our message is the more exact one.
      const ours = new Map(input.problems.splice(start).map((p) => [formatPath(p.input.path), p]));
      const final = [...ours.values()].filter((one) => isTwin || isFinal(one));
      const { verdict, moved } = isOpaque
        ? judgeBlindly(schema, data, input)
        : { verdict: verdictOf(schema, data), moved: undefined };
      if (!verdict.issues && final.length === 0) return verdict.value;
      const reported = new Set(final);
      for (const problem of final) input.problems.push(problem);
      for (const issue of verdict.issues ?? []) {
        const path = pathOfIssue(issue);
        const place = moved?.get(formatPath(path)) ?? path.reduce((at, step) => at.at(step), input);
        // Of a union, a library may say no more than that no branch fits.
        const key = formatPath(place.path);
        const own = ours.has(key)
          ? [ours.get(key)!]
          : isAboutUnion(issue)
          ? [...ours.values()].filter(({ input }) => isBelow(input.path, place.path))
          : [];
        for (const problem of own) if (!reported.has(problem)) input.problems.push(problem);
        for (const problem of own) reported.add(problem);
        if (own.length > 0) continue;
        if (place.form(ANY) === "missing" && isAboutAbsence(issue.message)) {
          place.fail("NoValue", "is missing");
        } else {
          const foreign = { words: issue.message, seen: input, isThrown: "isThrown" in verdict };
          place.fail("ValidationError", "was refused by its validator", { foreign });
        }
      }
      if (hidesItsNotes(schema)) concealValuesOf(input.problems.slice(start));
      return FAILED;
    },
  });
}

/** For a schema whose secrets cannot be told from its other fields. */
function concealValuesOf(problems: readonly Problem[]): void {
  for (const { input } of problems) {
    if (input.text() !== undefined) input.conceal();
  }
}

function isBelow(path: Path, above: Path): boolean {
  return above.every((step, index) => String(step) === String(path[index]));
}

function isAboutUnion(issue: StandardIssue): boolean {
  return /union/.test(Object(issue).code ?? Object(issue).type);
}

/** Tells the stock message for a missing field from one that a user wrote, which is worth keeping. */
function isAboutAbsence(message: string): boolean {
  return /\bundefined\b|\bmissing\b|^Required$|^Missing key$|^Invalid (?:option|input)/.test(
    message,
  );
}
