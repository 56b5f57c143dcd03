import { expect, test } from "vitest";
import { report } from "./app.mjs";
import expected from "./report.json" with { type: "json" };

test("the program loads its settings and runs a command", async () => {
  expect(await report()).toEqual(expected);
});
