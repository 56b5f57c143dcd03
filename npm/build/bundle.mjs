// Writes the package's JavaScript: two builds of the source, and a door for each subpath.
//
// A door re-exports from `#build/…`, for which the `imports` of package.json choose a build. Were
// the choice made in `exports`, a tool with a resolver of its own, such as Vitest, could pick one
// build while Node picks the other, and each class would exist twice.
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, posix, relative, sep } from "node:path";
import { build } from "rolldown";
import { Visitor } from "rolldown/utils";
import { bin, inRoot, subpaths } from "../edition.mjs";
import { locate, transform } from "./source.mjs";

/** A source file's path from the root, with no extension. */
const nameOf = (path) => relative(inRoot(), path).replaceAll(sep, "/").replace(/\.ts$/, "");
const fileOf = (name) => inRoot(`${name}.ts`);

/** These only gather or call what is behind the doors, so one file serves both builds. */
const SHARED = [subpaths["."], subpaths["./cli"], subpaths["./temporal"], bin]
  .map((source) => nameOf(inRoot(source)));
const DOORS = [...Object.values(subpaths), "./config/cli/_main.ts"]
  .map((source) => nameOf(inRoot(source))).filter((name) => !SHARED.includes(name));

/** `redirect` gets the name of each imported file. It may give another file, or an external. */
async function bundle(names, redirect, { output, ...options }) {
  const edition = {
    name: "edition",
    resolveId(specifier, importer) {
      if (!importer || specifier.startsWith("@oxc-project/runtime")) return null;
      const found = locate(specifier, importer);
      const id = isAbsolute(found) ? redirect(nameOf(found)) ?? found : found;
      return { id, external: !isAbsolute(id) };
    },
  };
  const result = await build({
    input: Object.fromEntries(names.map((name) => [name, fileOf(name)])),
    cwd: inRoot(),
    platform: "neutral",
    transform: { target: transform.target },
    treeshake: { moduleSideEffects: false },
    plugins: [edition],
    makeAbsoluteExternalsRelative: false,
    ...options,
    output: {
      chunkFileNames: "chunks/[name]-[hash].js",
      minifyInternalExports: false,
      // Node decodes a file of plain ASCII faster.
      charset: "ascii",
      // Editors read the doc comments from the declarations.
      comments: { jsdoc: false },
      ...output,
    },
  });
  return result.output;
}

/**
 * For bundlers, Deno, Bun and Node 22 before 22.12. Each chunk holds what one set of subpaths shares, so
 * a bundle of one subpath gets no code that only another needs.
 */
function writePortable(dir) {
  const byCondition = { "npm/loaders/temporal": "#temporal" };
  const loaders = [...Object.keys(byCondition), "internal/temporal"];
  return bundle([...DOORS, ...loaders], (name) => byCondition[name], { output: { dir } });
}

/** The file for Node that holds a module and what it imports. The first rule that fits decides. */
const NODE_FILES = [
  {
    debugName: "core",
    name(id, context) {
      const isForSiblings = context.getModuleInfo(id).importers.includes(fileOf("json/siblings"));
      return isForSiblings || /^(internal|npm\/loaders)\//.test(nameOf(id)) ? "core" : null;
    },
  },
  { name: "json", test: (id) => nameOf(id).startsWith("json/") },
  // `config` needs nearly all of this, and imports it.
  { name: "env", test: (id) => id === fileOf("config/env/mod") },
  { name: "config", test: (id) => id === fileOf("config/mod") },
];

const isHelpers = (path) => path.includes("rolldown-runtime");

/** V8 checks every literal as it parses a file, and for `\p{L}` that means building the whole class. */
const unicodePatternsOnUse = {
  name: "unicode-patterns-on-use",
  transform(code) {
    const literals = [];
    new Visitor({ Literal: (node) => literals.push(node) }).visit(this.parse(code));
    return literals.filter(({ regex }) => regex?.pattern.includes("\\p{")).reduceRight(
      (text, { start, end, regex: { pattern, flags } }) =>
        `${text.slice(0, start)}RegExp(${JSON.stringify(pattern)}, "${flags}")${text.slice(end)}`,
      code,
    );
  },
};

/** Shortens the names of a file's variables, and gives it its own copy of rolldown's helpers. */
function compact(file) {
  return build({
    input: file,
    platform: "neutral",
    plugins: [unicodePatternsOnUse],
    external: (specifier, importer) => importer !== undefined && !isHelpers(specifier),
    makeAbsoluteExternalsRelative: false,
    output: {
      file,
      charset: "ascii",
      comments: false,
      // Functions and classes keep their names, for stack traces. Lines stay short, since Node
      // prints the one that throws.
      minify: {
        compress: false,
        // Tools that trace a server's files know `createRequire` only by that name.
        mangle: { keepNames: true, reserved: ["createRequire"] },
        codegen: { removeWhitespace: false },
      },
    },
  });
}

/** For a Node that can `require` ES modules. Its start pays for each file, and for each byte. */
async function writeForNode(dir) {
  const loaders = {
    "npm/loaders/parsers": fileOf("npm/loaders/lazy"),
    "npm/loaders/temporal": fileOf("npm/loaders/lazy"),
  };
  const entries = DOORS.filter((name) => name !== "value/mod");
  const output = await bundle(entries, (name) => loaders[name], {
    // A subpath's file may export more, for the other files. Its door hides that.
    preserveEntrySignatures: "allow-extension",
    output: { dir, codeSplitting: { groups: NODE_FILES } },
  });
  const files = output.map(({ fileName }) => fileName);
  for (const name of files.filter((name) => !isHelpers(name))) await compact(join(dir, name));
  for (const name of files.filter(isHelpers)) rmSync(join(dir, name));
}

function writeReexport(path, names, from) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `export { ${names.join(", ")} } from "${from}";\n`);
}

async function writeShared(dir, name) {
  const toDoor = (door) => `./${posix.relative(posix.dirname(name), door)}.js`;
  const isProgram = fileOf(name) === inRoot(bin);
  await bundle([name], toDoor, {
    output: { dir, postBanner: isProgram ? "#!/usr/bin/env node" : "" },
  });
  if (isProgram) chmodSync(join(dir, `${name}.js`), 0o755);
}

export async function writeBundle(dir) {
  const portable = await writePortable(join(dir, "portable"));
  const exportsOf = (name) => portable.find((file) => file.fileName === `${name}.js`).exports;

  await writeForNode(join(dir, "node"));
  // `config` exports all of `value`. A file of its own would be one more for each start to load.
  writeReexport(join(dir, "node/value/mod.js"), exportsOf("value/mod"), "../config/mod.js");

  for (const name of DOORS) {
    writeReexport(join(dir, `${name}.js`), exportsOf(name), `#build/${name}`);
  }
  for (const name of SHARED) await writeShared(dir, name);
}
