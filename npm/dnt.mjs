// Builds the npm edition with dnt, in `.dnt/`: `deno task dnt`. It needs JSR, and has not been run.
import { build, emptyDir } from "@deno/dnt";
import {
  bin,
  inRoot,
  packageForDnt,
  replacements,
  subpaths,
  TEMPORAL_PACKAGE,
} from "./edition.mjs";

const outDir = inRoot(".dnt");

await emptyDir(outDir);
await build({
  cwd: inRoot(),
  outDir,
  entryPoints: [
    ...Object.entries(subpaths).map(([name, path]) => ({ name, path })),
    { kind: "bin", name: "keelson", path: bin },
  ],
  // Without `configFile`, dnt would not find package.json, which resolves the adapters' imports.
  configFile: "./deno.json",
  importMap: "./npm/import_map.json",
  mappings: replacements,
  // No Deno shim: the source has a Node side, which it picks when there is no `Deno`.
  shims: { custom: [{ package: { name: TEMPORAL_PACKAGE }, globalNames: ["Temporal"] }] },
  // They change globals, and the source needs none on Node 20.
  polyfills: false,
  scriptModule: false,
  // `deno check` and the suite do these, and Deno's types are not there without the shim.
  typeCheck: false,
  test: false,
  compilerOptions: { target: "ES2022", lib: ["ESNext", "DOM"], stripInternal: true },
  package: packageForDnt(),
  postBuild() {
    for (const name of ["LICENSE", "README.md"]) {
      Deno.copyFileSync(inRoot(name), `${outDir}/${name}`);
    }
    for (const name of ["command", "config"]) {
      const path = `${outDir}/esm/${name}/mod.d.ts`;
      const reference = `/// <reference lib="esnext.disposable" />\n`;
      Deno.writeTextFileSync(path, reference + Deno.readTextFileSync(path));
    }
  },
});
