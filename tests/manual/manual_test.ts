import process from "node:process";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { onDeno } from "../support/runtime.ts";
import { stepsOf } from "./page.ts";
import { follow } from "./reader.ts";

/** The exit code of each command on a page, so that a block which is not found fails too. */
const PAGES = {
  "README.md": [0, 1, 0, 0],
  "docs/getting-started.md": [1, 1, 0, 0, 0, 0],
  "docs/binding.md": [0],
  "docs/cli.md": [0, 0],
  "docs/command.md": [0],
  "docs/config.md": [0],
  "docs/json.md": [0],
  "docs/secrets.md": [0],
  "docs/sources.md": [0],
  "docs/value.md": [0],
};

// The pages' commands are for a POSIX shell.
const itWithShell = process.platform === "win32" ? it.skip : it;

describe("the manual, followed in an empty folder", () => {
  for (const [page, codes] of Object.entries(PAGES)) {
    itWithShell(`prints what ${page} says`, async () => {
      assertEquals(await follow(stepsOf(page)), codes);
    });
  }

  // Its example has a type annotation, which Node 20 cannot run.
  (onDeno ? itWithShell : it.skip)("prints what docs/function.md says", async () => {
    assertEquals(await follow(stepsOf("docs/function.md")), [0]);
  });
});
