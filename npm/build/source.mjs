// What turns the source into JavaScript for Node 20, in the package and in the test tree alike.
import { dirname, resolve } from "node:path";
import { imports, replacements, TEMPORAL_PACKAGE } from "../edition.mjs";

export const transform = {
  target: "node20",
  // For the tests. The source asks `theTemporal()`.
  inject: { Temporal: [TEMPORAL_PACKAGE, "Temporal"] },
};

/** The absolute path of an imported file, or else the name of a package or of a built-in. */
export function locate(specifier, importer) {
  const target = specifier.startsWith(".")
    ? resolve(dirname(importer), specifier)
    : imports[specifier] ?? specifier;
  return replacements[target] ?? target;
}
