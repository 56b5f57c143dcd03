// Follows each page in an empty folder. For one page, add `--filter docs/json.md` on Deno, or
// `--test-name-pattern=docs/json.md` on Node.
import process from "node:process";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pages, readPage, stepsOf } from "./page.ts";
import { follow } from "./reader.ts";

/** Every other page must have something to run, so that blocks which are not found fail too. */
const MAY_RUN_NOTHING = /\/(architecture|benchmarks|migrating|releasing)\.md$/;

// The pages' commands are for a POSIX shell.
const itWithShell = process.platform === "win32" ? it.skip : it;

for (const page of pages()) {
  itWithShell(`${page} prints what it says`, async () => {
    const steps = stepsOf(readPage(page), page);
    assert(steps.some((step) => step.command) || MAY_RUN_NOTHING.test(page), "Nothing was run");
    const faults = await follow(steps);
    assert(faults.length === 0, faults.join("\n"));
  });
}

// JSR shows the doc of mod.ts in the README's place.
describe("the front page in mod.ts", () => {
  const readme = readPage("README.md");
  const front = /^\/\*\*\n([^]*?)\*\//.exec(readPage("mod.ts"))[1].replaceAll(/^ \* ?/gm, "");

  it("has the README's examples, which are run", () => {
    const stepsIn = (text) => stepsOf(text, "").map((step) => ({ ...step, place: "" }));
    assertEquals(stepsIn(front), stepsIn(readme));
  });

  it("has the README's comparison", () => {
    const table = /^\| +\| Keelson .*\n(?:\|.*\n)+/m;
    assertEquals(table.exec(front)[0], table.exec(readme)[0]);
  });
});

describe("the reader of the manual", () => {
  const stepsIn = (...lines) => stepsOf(lines.join("\n").replaceAll("~", "```") + "\n", "a.md");

  it("refuses a block that it would not run", () => {
    const program = ["~ts", "console.log(1);", "~"];
    for (
      const [lines, message] of [
        [[...program, "~txt", "1", "~"], 'a.md:4: "txt" is not a known language'],
        [[...program, "  ~text", "  1", "  ~"], "a.md:4: this block is not read"],
        [[...program, "~text", "1"], "a.md:4: this block is not read"],
        [["~ts", "console.log(1);", "~text", "1", "~"], "a.md:1: this block is not closed"],
        [["~toml", "a = 1", "~", "~text", "1", "~"], "must follow a program"],
        [["~console", "echo 1", "~"], 'starts with "$ "'],
        [["~console exit=1", "$ false", "$ true", "~"], "give each command an exit code"],
      ]
    ) assertThrows(() => stepsIn(...lines), Error, message);
  });

  itWithShell("reports each wrong output and each wrong exit code", async () => {
    const faults = await follow(stepsIn(
      ...["~json file=conf/a.json", "{}", "~"],
      ...["~console exit=0,3", "$ cat conf/a.json", "{}", "$ exit 3", "~"],
      ...["~console", "$ echo 1", "2", "~"],
      ...["~console", "$ false", "~"],
    ));
    assertEquals(faults.map((fault) => fault.split(" ")[0]), ["a.md:9", "a.md:13"]);
  });

  itWithShell("gives an example every subpath, and the validators", async () => {
    const imports = ["@keelson/kit", "@keelson/kit/etcd", "@keelson/kit/cli", "zod", "valibot"];
    const program = imports.map((name) => `import "${name}";`);
    assertEquals(await follow(stepsIn("~ts", ...program, "~", "~text", "~")), []);
  });
});
