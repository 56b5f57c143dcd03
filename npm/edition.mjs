// How the npm edition differs from the source. Every build reads it from here.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The absolute form of a path in the repository. */
export const inRoot = (path = "") => fileURLToPath(new URL(`../${path}`, import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(inRoot(path), "utf8"));

export const packageJson = readJson("package.json");
export const denoJson = readJson("deno.json");

/** The import map, with absolute paths for the files. */
export const imports = Object.fromEntries(
  Object.entries(readJson("npm/import_map.json").imports).map((
    [name, target],
  ) => [name, target.startsWith(".") ? inRoot(`npm/${target}`) : target]),
);

/** Source files that have a stand-in on Node. */
export const replacements = {
  [inRoot("internal/temporal.ts")]: inRoot("npm/loaders/temporal.ts"),
};

/** The source file of each subpath export. */
export const subpaths = { ...denoJson.exports, "./temporal": "./npm/entries/temporal.ts" };

/** The source file of the `keelson` command. */
export const bin = "./npm/entries/keelson.ts";

/** It gives the runtime's own `Temporal` where there is one, and changes no global. */
export const TEMPORAL_PACKAGE = "temporal-polyfill";

/**
 * The `package` option of dnt. It has the tarball's entry points, in dnt's folder: dnt's own have
 * only an `import` condition, under which `require` fails.
 */
export function packageForDnt() {
  const moved = JSON.parse(JSON.stringify(packageJson).replaceAll('"./dist/', '"./esm/'));
  // dnt writes these fields itself, or must not have them.
  for (const field of ["imports", "bin", "files", "scripts"]) delete moved[field];
  return { ...moved, devDependencies: { "@types/node": moved.devDependencies["@types/node"] } };
}
