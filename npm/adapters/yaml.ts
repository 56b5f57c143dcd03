// `parseAll` of `@std/yaml` under its failsafe schema, over `js-yaml`.
import { defineScalarTag, FAILSAFE_SCHEMA, loadAll, NOT_RESOLVED } from "js-yaml";

// `@std/yaml` gives null for a value that is left out, where `js-yaml` gives "".
const schema = FAILSAFE_SCHEMA.withTags(defineScalarTag("tag:keelson:empty", {
  implicit: true,
  implicitFirstChars: [""],
  resolve: (source) => source === "" ? null : NOT_RESOLVED,
  identify: () => false,
}));

export function parseAll(
  content: string,
  _options: { schema: "failsafe"; onWarning(error: Error): void },
): unknown[] {
  return loadAll(content, { schema, maxDepth: Infinity });
}
