// A type as a Standard Schema, which is the way in for JSON data and for other libraries.
import type { StandardSchema } from "../../json/mod.ts";
import { DataInput } from "../reading/_data_input.ts";
import { type Blueprint, FAILED } from "../reading/_input.ts";
import { describe } from "../reading/_message.ts";

export function standardOf<T>(type: Blueprint<T>): StandardSchema<T>["~standard"] {
  return {
    version: 1,
    vendor: "keelson",
    validate: (data) => {
      const input = new DataInput(data);
      const value = type.read(input);
      if (value !== FAILED) return { value };
      return {
        issues: input.problems.map((p) => ({ message: describe(p), path: p.input.path })),
      };
    },
  };
}
