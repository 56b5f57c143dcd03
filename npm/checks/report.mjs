import assert from "node:assert/strict";
import expected from "./consumer/report.json" with { type: "json" };
import { run } from "./support.mjs";

/** Runs a form of `consumer/print.mjs`, which must print the right report. */
export function assertReports(argv, cwd) {
  assert.deepEqual(JSON.parse(run(argv, { cwd }).stdout), expected);
}
