// Writes the package's JavaScript. Node imports a few large files much faster than many small ones.
// What two subpaths share goes in a chunk of its own, so that each class exists once.
import { chmodSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { build } from "rolldown";
import { bin, inRoot, loaders, subpaths } from "../edition.mjs";
import { locate, transform } from "./source.mjs";

const nameOf = (source) => source.slice("./".length, -".ts".length);

const inPosix = (id) => relative(inRoot(), id).replaceAll(sep, "/");

/** What several subpaths use of a folder is one chunk. The command line keeps its own. */
const groups = ["json", "internal", "value", "config"].map((name) => ({
  name,
  test: (id) => inPosix(id).startsWith(`${name}/`) && !inPosix(id).startsWith("config/cli/"),
  minShareCount: 2,
}));

const edition = {
  name: "edition",
  resolveId(specifier, importer) {
    if (!importer || specifier.startsWith("@oxc-project/runtime")) return null;
    // The root only gathers the subpaths. Bundling it would move their code out of their own files.
    if (importer === inRoot("mod.ts")) {
      return { id: specifier.replace(/ts$/, "js"), external: true };
    }
    const id = locate(specifier, importer);
    return loaders[id] ? { id: loaders[id], external: true } : { id, external: !isAbsolute(id) };
  },
};

export async function writeBundle(dir) {
  const sources = [
    ...Object.values(subpaths),
    bin,
    ...Object.values(loaders).map((name) => `./npm/loaders/${name.slice(1)}.ts`),
  ];
  await build({
    input: Object.fromEntries(sources.map((source) => [nameOf(source), inRoot(source)])),
    cwd: inRoot(),
    platform: "neutral",
    transform: { target: transform.target },
    treeshake: { moduleSideEffects: false },
    plugins: [edition],
    makeAbsoluteExternalsRelative: false,
    output: {
      dir,
      chunkFileNames: "chunks/[name]-[hash].js",
      minifyInternalExports: false,
      // Node decodes a file of plain ASCII faster.
      charset: "ascii",
      codeSplitting: { groups },
      // Editors read the doc comments from the declarations.
      comments: { jsdoc: false },
      postBanner: ({ name }) => name === nameOf(bin) ? "#!/usr/bin/env node" : "",
    },
  });
  chmodSync(join(dir, `${nameOf(bin)}.js`), 0o755);
}
