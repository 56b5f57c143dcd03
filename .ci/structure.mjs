// Checks the layout that docs/architecture.md describes: who may import whom, that there is no
// circle, and that `_` means private. Imports of types count too.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import process from "node:process";

/** What each module may import. */
const MODULES = {
  internal: [],
  json: ["internal"],
  function: ["internal"],
  value: ["internal", "json"],
  config: ["internal", "json", "value"],
  command: ["internal", "json", "value"],
};
/** What one folder may import besides. Nothing else in its module may import that folder. */
const FOLDERS = { "config/cli/": ["command"] };
/** The stages of a setting. None imports a later one. */
const STAGES = ["tree", "variables", "formats", "sources", "layers", "reading"].map((name) =>
  `config/${name}/`
);

const isPrivate = (path) => /(?:^|\/)_/.test(path);
const isDoor = (path) => /^\w+\/(?:mod|siblings)\.ts$/.test(path);
const moduleOf = (path) => path.split("/")[0];
const folderOf = (path) => Object.keys(FOLDERS).find((folder) => path.startsWith(folder));
const stageOf = (path) => STAGES.findIndex((stage) => path.startsWith(stage));

const files = Object.keys(MODULES).flatMap((name) =>
  readdirSync(name, { recursive: true }).map((path) => `${name}/${path.replaceAll(sep, "/")}`)
).filter((path) => path.endsWith(".ts"));

const imports = files.flatMap((from) => {
  const statement = /^(import|export)\b[^;"]*"(\.[^"]*)"|\bimport\("(\.[^"]*)"/gm;
  return Array.from(
    readFileSync(from, "utf8").matchAll(statement),
    ([, keyword, named, dynamic]) => ({
      from,
      to: posix.join(posix.dirname(from), named ?? dynamic),
      isPublished: keyword === "export" && from.endsWith("/mod.ts") &&
        moduleOf(from) !== "internal",
    }),
  );
});

const problems = [];
for (const { from, to, isPublished } of imports) {
  const [own, other] = [moduleOf(from), moduleOf(to)];
  const allowed = [own, ...MODULES[own], ...FOLDERS[folderOf(from)] ?? []];
  const fault = !allowed.includes(other)
    ? `${own} may not import ${other}`
    : folderOf(to) && folderOf(to) !== folderOf(from)
    ? `that would load ${FOLDERS[folderOf(to)].join(" and ")} with ${own}`
    : own !== other && (other === "internal" ? isPrivate(to) : !isDoor(to))
    ? "that file is private to its module"
    : isPublished && isPrivate(to)
    ? "what is public belongs in a file without _"
    : stageOf(from) >= 0 && stageOf(to) > stageOf(from) && "that stage comes later";
  if (fault) problems.push(`${from} imports ${to}: ${fault}`);
}

const published = new Set(imports.filter((one) => one.isPublished).map((one) => one.to));
for (const file of files) {
  const isOpen = isDoor(file) || file.endsWith("/mod.ts") || moduleOf(file) === "internal";
  if (isOpen || isPrivate(file) || published.has(file)) continue;
  problems.push(`${file} has nothing public, so its name must start with _`);
}

// An import counts between the two entries, files or folders, at which its paths part.
const edges = new Map();
for (const { from, to } of imports) {
  const [a, b] = [from.split("/"), to.split("/")];
  const depth = a.findIndex((name, index) => name !== b[index]) + 1;
  const [start, end] = [a, b].map((names) => names.slice(0, depth).join("/"));
  edges.set(start, (edges.get(start) ?? new Set()).add(end));
}
const done = new Set();
function visit(entry, way) {
  if (way.includes(entry)) {
    problems.push(`A circle: ${[...way.slice(way.indexOf(entry)), entry].join(" -> ")}`);
  } else if (!done.has(entry)) {
    for (const next of edges.get(entry) ?? []) visit(next, [...way, entry]);
    done.add(entry);
  }
}
for (const entry of edges.keys()) visit(entry, []);

console.log(
  problems.join("\n") || `${imports.length} imports in ${files.length} files are in order`,
);
process.exitCode = problems.length > 0 ? 1 : 0;
