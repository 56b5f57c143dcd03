import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { inRoot } from "../edition.mjs";
import { fromTarball, inCommonJs, withoutHoisting } from "./installed.mjs";
import { cannotRequire, NODES } from "./nodes.mjs";
import { DENO, run } from "./support.mjs";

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
// Two packages have a `tsc`, so `.bin` may hold either.
const tscOf = (name) => inRoot(`npm/checks/node_modules/${name}/bin/tsc`);
const COMPILERS = {
  "TypeScript 5.9": tscOf("typescript"),
  "TypeScript 7": inRoot("node_modules/.bin/tsc"),
};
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

function compile(tsc, cwd, options, file = "types.ts") {
  const config = { compilerOptions: { ...STRICT, ...options }, files: [file] };
  writeFileSync(join(cwd, "strict.json"), JSON.stringify(config));
  run([tsc, "--project", "strict.json"], { cwd });
}

describe("a strict consumer gets inferred types", () => {
  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    for (const [project, options] of Object.entries(PROJECTS)) {
      it(`from ${compiler} ${project}`, () => compile(tsc, fromTarball(), options));
    }
  }

  it("from TypeScript 5.7, the oldest that passes", () => {
    compile(tscOf("typescript57"), fromTarball(), Object.values(PROJECTS)[0]);
  });

  it("from Deno", () => {
    run([DENO, "check", "types.ts"], { cwd: fromTarball() });
  });
});

describe("a CommonJS project, as NestJS makes them", () => {
  const nodes = Object.values(NODES).filter((node) => !cannotRequire(node));
  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    for (const module of ["commonjs", "nodenext"]) {
      it(`compiles with ${compiler} and "module": "${module}", and runs`, () => {
        const cwd = inCommonJs();
        const options = { module, lib: ["es2022", "dom"], types: [] };
        compile(tsc, cwd, options);
        compile(tsc, cwd, { ...options, noEmit: false, outDir: "out" }, "exported.ts");
        assert.match(readFileSync(join(cwd, "out/exported.js"), "utf8"), /require\("@keelson/);
        for (const node of nodes) {
          assert.equal(run([node, "out/exported.js"], { cwd }).stdout, "PT5S\n");
        }
      });
    }
  }
});

describe("a project that cannot reach Keelson's dependencies, as under pnpm", () => {
  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    it(`gets declarations for its exported settings from ${compiler}`, () => {
      const cwd = withoutHoisting();
      const options = { ...Object.values(PROJECTS)[0], noEmit: false, outDir: "out" };
      compile(tsc, cwd, options, "exported.ts");
      const declared = readFileSync(join(cwd, "out/exported.d.ts"), "utf8");
      assert.match(declared, /import\("@keelson\/kit\/temporal"\)\.Temporal\.Duration/);
    });
  }
});
