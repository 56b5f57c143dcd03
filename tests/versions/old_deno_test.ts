import { assertEquals } from "@std/assert";
import { describe } from "@std/testing/bdd";
import { itOnDeno, runScript } from "../support/runtime.ts";

const NO_TEMPORAL = "Cannot use a date, a time or a duration: this runtime has no Temporal; " +
  "use Deno 2.7 or later";

function resultsOn(version) {
  const fixture = new URL("./fixtures/old_deno.ts", import.meta.url);
  const { status, stdout, stderr } = runScript(fixture, { args: [version] });
  assertEquals([status, stderr], [0, ""]);
  return JSON.parse(stdout);
}

const WITHOUT_TEMPORAL = {
  date: NO_TEMPORAL,
  boundInstant: NO_TEMPORAL,
  duration: NO_TEMPORAL,
  tomlDate: NO_TEMPORAL,
  jsonTime: NO_TEMPORAL,
  isoTimeout: "hi\n",
  dateAsText: "2024-02-29",
  milliseconds: 5000,
};

describe("an old Deno", () => {
  itOnDeno("refuses only what needs Temporal, if it lacks nothing else", () => {
    for (const version of ["2.7.8", "2.10.0"]) assertEquals(resultsOn(version), WITHOUT_TEMPORAL);
  });
});
