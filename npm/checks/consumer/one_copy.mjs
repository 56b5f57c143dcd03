import { Secret } from "@keelson/kit/value";
import { expect, test } from "vitest";
// Vitest leaves what is in node_modules to Node, whose conditions are not its own.
import * as library from "./node_modules/library.mjs";

test("a library has the same Secret", () => {
  expect(library.Secret).toBe(Secret);
});
