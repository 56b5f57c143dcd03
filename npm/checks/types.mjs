import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { inRoot } from "../edition.mjs";
import { fromTarball } from "./installed.mjs";
import { DENO, run, tool } from "./support.mjs";

const STRICT = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: false,
  target: "es2022",
  // Fails if the type of an export can be named only through a private file.
  declaration: true,
  noEmit: true,
};
const COMPILERS = { "TypeScript 5": tool("tsc"), "TypeScript 7": inRoot("node_modules/.bin/tsc") };
const PROJECTS = {
  "with the types of neither Node nor Deno": {
    module: "nodenext",
    lib: ["es2022", "dom"],
    types: [],
  },
  "with Node's types and no DOM": {
    module: "nodenext",
    lib: ["es2022"],
    types: ["node"],
    typeRoots: [inRoot("node_modules/@types")],
  },
  "for a bundler, with the newest lib": { module: "preserve", lib: ["esnext", "dom"], types: [] },
};

describe("a strict consumer gets inferred types", () => {
  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    for (const [project, options] of Object.entries(PROJECTS)) {
      it(`from ${compiler} ${project}`, () => {
        const cwd = fromTarball();
        const config = { compilerOptions: { ...STRICT, ...options }, files: ["types.ts"] };
        writeFileSync(join(cwd, "strict.json"), JSON.stringify(config));
        run([tsc, "--project", "strict.json"], { cwd });
      });
    }
  }

  it("from Deno", () => {
    run([DENO, "check", "types.ts"], { cwd: fromTarball() });
  });
});
