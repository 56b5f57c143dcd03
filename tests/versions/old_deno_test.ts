import { assertEquals } from "@std/assert";
import { describe } from "@std/testing/bdd";
import { itOnDeno, runScript } from "../support/runtime.ts";

const NO_TEMPORAL = "Cannot use a date, a time or a duration: this runtime has no Temporal; " +
  "use Deno 2.7 or later";
const NO_GROUPS = "Cannot run a command whose descendants may have to be ended: " +
  "this runtime has no process groups; use Deno 2.7 or later";
const NO_JOIN = 'Cannot use stderr: "stdout" with stdout: "inherit": ' +
  "this runtime has no way to join them; use Deno 2.7.8 or later";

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
  timeout: "hi\n",
  signal: "hi\n",
  start: "hi\n",
  joined: "",
  run: "hi\n",
  childAlone: "hi\n",
};

describe("an old Deno", () => {
  itOnDeno("refuses only what needs Temporal, if it lacks nothing else", () => {
    for (const version of ["2.7.8", "2.10.0"]) assertEquals(resultsOn(version), WITHOUT_TEMPORAL);
  });

  itOnDeno("up to 2.7.7 refuses to send stderr to the parent's stdout", () => {
    for (const version of ["2.4.0", "2.7.7"]) {
      assertEquals(resultsOn(version), { ...WITHOUT_TEMPORAL, joined: NO_JOIN });
    }
  });

  itOnDeno("up to 2.3 also refuses a run whose descendants could survive it", () => {
    assertEquals(resultsOn("2.3.7"), {
      ...WITHOUT_TEMPORAL,
      timeout: NO_GROUPS,
      signal: NO_GROUPS,
      start: NO_GROUPS,
      joined: NO_JOIN,
    });
  });
});
