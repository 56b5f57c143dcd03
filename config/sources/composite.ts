import { defineSource, type Step, stepsOfSource } from "./_steps.ts";
import type { ConfigSource, SourceLike } from "./source.ts";
import { fileSource } from "./text.ts";

export function stepsOf(sources: SourceLike | readonly SourceLike[]): Step[] {
  return [sources].flat().flatMap((source) =>
    stepsOfSource(typeof source === "string" || source instanceof URL ? fileSource(source) : source)
  );
}

/** Several sources as one. Each stays a layer of its own, and a later one wins. */
export function compositeSource(sources: readonly SourceLike[]): ConfigSource {
  const steps = stepsOf(sources);
  return defineSource(steps.map((step) => step.name).join(", "), steps);
}
