// Mirrors the source, the tests and the examples in `.build/`, file for file, as JavaScript.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import process from "node:process";
import { build } from "rolldown";
import { inRoot } from "../edition.mjs";
import { locate, transform } from "./source.mjs";

const FOLDERS =
  "command config function internal json value npm/adapters npm/loaders examples tests integration"
    .split(" ");
export const TREE = inRoot(".build");

const filesIn = (folder) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => join(folder, name))
    .filter((path) => fs.statSync(path, { throwIfNoEntry: false })?.isFile());

// Each import stays an import, so that a fixture and its test load the same modules.
const fileForFile = {
  name: "file-for-file",
  resolveId(specifier, importer) {
    if (!importer || specifier.startsWith("@oxc-project/runtime")) return null;
    const target = locate(specifier, importer);
    if (!isAbsolute(target)) return { id: target, external: true };
    return { id: target.replace(/\.ts$/, ".js"), external: "relative" };
  },
  transform(code) {
    if (!code.includes("import.meta.main")) return null;
    // Node 20 has no `import.meta.main`.
    return code.replaceAll(
      "import.meta.main",
      "(import.meta.filename === globalThis.process.argv[1])",
    );
  },
};

/** Leaves an unchanged file alone and swaps a changed one whole, since a run may be using it. */
function write(path, content) {
  if (fs.existsSync(path) && fs.readFileSync(path).equals(content)) return;
  fs.mkdirSync(dirname(path), { recursive: true });
  const draft = join(TREE, `.${process.pid}.draft`);
  fs.writeFileSync(draft, content);
  fs.renameSync(draft, path);
}

/** Brings the tree up to date, and gives the paths of its files. */
export async function buildTree() {
  const sources = [inRoot("mod.ts"), ...FOLDERS.flatMap((folder) => filesIn(inRoot(folder)))];
  const nameOf = (path) => relative(inRoot(), path).replaceAll(sep, "/");
  const isScript = (path) => path.endsWith(".ts") && !path.endsWith(".d.ts");
  const { output } = await build({
    input: Object.fromEntries(
      sources.filter(isScript).map((path) => [nameOf(path).slice(0, -".ts".length), path]),
    ),
    cwd: inRoot(),
    platform: "neutral",
    transform,
    treeshake: false,
    plugins: [fileForFile],
    write: false,
  });
  const files = new Map([
    ...output.map(({ fileName, code }) => [join(TREE, fileName), Buffer.from(code)]),
    ...sources.filter((path) => !isScript(path))
      .map((path) => [join(TREE, nameOf(path)), fs.readFileSync(path)]),
  ]);
  for (const [path, content] of files) write(path, content);
  for (const path of filesIn(TREE)) {
    if (!files.has(path) && !path.endsWith(".draft")) fs.rmSync(path, { force: true });
  }
  return [...files.keys()];
}
