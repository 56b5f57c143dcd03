// `parseAll` of `@std/yaml` under its failsafe schema, over `js-yaml`.
import type { Schema } from "js-yaml";
import { yamlPackage } from "../loaders/parsers.ts";

let schema: Schema | undefined;

export function parseAll(
  content: string,
  _options: { schema: "failsafe"; onWarning(error: Error): void },
): unknown[] {
  const { defineScalarTag, FAILSAFE_SCHEMA, loadAll, NOT_RESOLVED } = yamlPackage();
  // `@std/yaml` gives null for a value that is left out, where `js-yaml` gives "".
  schema ??= FAILSAFE_SCHEMA.withTags(defineScalarTag("tag:keelson:empty", {
    implicit: true,
    implicitFirstChars: [""],
    resolve: (source) => source === "" ? null : NOT_RESOLVED,
    identify: () => false,
  }));
  return loadAll(content, { schema, maxDepth: Infinity });
}
