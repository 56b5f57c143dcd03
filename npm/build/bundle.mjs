// Writes the package's JavaScript. Node imports a few large files much faster than many small ones.
// What two subpaths share goes in a chunk of its own, so that each class exists once.
import { chmodSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { build } from "rolldown";
import { bin, inRoot, loaders, subpaths } from "../edition.mjs";
import { locate, transform } from "./source.mjs";

const nameOf = (source) => source.slice("./".length, -".ts".length);

const edition = {
  name: "edition",
  resolveId(specifier, importer) {
    if (!importer || specifier.startsWith("@oxc-project/runtime")) return null;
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
    output: {
      dir,
      chunkFileNames: "chunks/[name]-[hash].js",
      minifyInternalExports: false,
      // Editors read the doc comments from the declarations.
      comments: { jsdoc: false },
      postBanner: ({ name }) => name === nameOf(bin) ? "#!/usr/bin/env node" : "",
    },
  });
  chmodSync(join(dir, `${nameOf(bin)}.js`), 0o755);
}
