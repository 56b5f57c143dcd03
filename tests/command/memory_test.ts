import { statSync } from "node:fs";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { tempDir } from "../support/runtime.ts";
import { MIB, resultOf } from "./support.ts";

/** Far below what passes through, and above the garbage that Node lets pile up. */
function assertFlat({ grewMiB, ...rest }, expected) {
  assertEquals(rest, expected);
  assert(grewMiB < 150, `The process grew by ${grewMiB} MiB`);
}

describe("memory", () => {
  for (const [stream, size] of [["stdout", 1024 * MIB], ["stderr", 600e6]]) {
    it(`stays flat while ${size} bytes of ${stream} pass a limit into a tee file`, () => {
      using dir = tempDir();
      const result = resultOf("flood", [stream, size, dir.file("log")]);
      assertFlat(result, { kept: 64 * 1024, truncated: true });
      assertEquals(statSync(dir.file("log")).size, size);
    });
  }

  it("stays flat while a pipeline with a late reader ends in a limit that keeps the tail", () => {
    assertFlat(resultOf("flood", ["pipeline", 600 * MIB]), { kept: 64 * 1024, truncated: true });
  });

  it("stays flat while lines() is read slowly", () => {
    assertFlat(resultOf("flood", ["lines", 400 * MIB]), { lines: 400 * 256 });
  });
});
