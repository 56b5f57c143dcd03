// A type as a Standard Schema, which is the way in for JSON data and for other libraries.
import type { Provenance } from "../../json/siblings.ts";
import { DataInput } from "../reading/_data_input.ts";
import { type Blueprint, FAILED, type Problem } from "../reading/_input.ts";
import { describe } from "../reading/_message.ts";
import { schemaOf } from "./_to_json_schema.ts";
import { topOf } from "./_walk.ts";
import type { Type } from "./type.ts";

const DRAFTS: Readonly<Record<string, string>> = {
  "draft-2020-12": "https://json-schema.org/draft/2020-12/schema",
  "draft-07": "http://json-schema.org/draft-07/schema#",
};

export function standardOf<T>(type: Blueprint<T>): Type<T>["~standard"] {
  const describing = (of: "input" | "output") => ({ target }: { readonly target: string }) => {
    if (Object.hasOwn(DRAFTS, target)) {
      return { $schema: DRAFTS[target], ...schemaOf(topOf(type), { of, target }) };
    }
    throw new TypeError(
      `Cannot make a JSON Schema for "${target}": use ${Object.keys(DRAFTS).join(" or ")}`,
    );
  };
  return {
    jsonSchema: { input: describing("input"), output: describing("output") },
    version: 1,
    vendor: "keelson",
    validate: (data, options) => {
      const origin = options?.libraryOptions?.origin as Provenance | undefined;
      const input = DataInput.ofJson(data, origin);
      const value = type.read(input);
      if (value !== FAILED) return { value };
      // One more than a decoder lists tells it that there are more.
      const problems = origin ? input.problems.slice(0, origin.maxIssues + 1) : input.problems;
      // A decoder finds the line by the path, and prints no issue. Other libraries print them all.
      const pathOf = ({ input }: Problem) => origin ? input.path : input.maskedPath();
      return { issues: problems.map((one) => ({ message: describe(one), path: pathOf(one) })) };
    },
  };
}
