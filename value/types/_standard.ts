// A type as a Standard Schema, which is the way in for JSON data and for other libraries.
import type { StandardSchema } from "../../json/mod.ts";
import type { Origin } from "../../json/siblings.ts";
import { DataInput } from "../reading/_data_input.ts";
import { type Blueprint, FAILED } from "../reading/_input.ts";
import { describe } from "../reading/_message.ts";

export function standardOf<T>(type: Blueprint<T>): StandardSchema<T>["~standard"] {
  return {
    version: 1,
    vendor: "keelson",
    validate: (data, options) => {
      const origin = options?.libraryOptions?.origin as Origin | undefined;
      const input = DataInput.ofJson(data, origin);
      const value = type.read(input);
      if (value !== FAILED) return { value };
      // One more than a decoder lists tells it that there are more.
      const problems = origin ? input.problems.slice(0, origin.maxIssues + 1) : input.problems;
      return { issues: problems.map((p) => ({ message: describe(p), path: p.input.path })) };
    },
  };
}
