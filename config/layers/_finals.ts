// The keys that refuse every later change. Names are compared as `bind` compares them, so that
// another spelling is no way around.
import { foldName, type Path, splitPath } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { keyError } from "../error.ts";
import { type Layer, List, type Node } from "../tree/_layer.ts";
import { forEachLeaf, originOf } from "../tree/_nodes.ts";
import type { Stack } from "./_stack.ts";

/** With `movesItems`, the write also changes the items after the one at `path`. */
export function checkWrite(
  finals: Iterable<Path>,
  action: string,
  path: Path,
  movesItems = false,
): void {
  for (const final of finals) {
    const written = splitPath(path).map(foldName);
    const parts = splitPath(final).map(foldName);
    const isReached = parts.slice(0, written.length).every((part, index) => {
      const isMoved = movesItems && index === written.length - 1 &&
        Number(part) > Number(written[index]);
      return part === written[index] || isMoved;
    });
    if (!isReached) continue;
    const key = path.length > 0 ? path : final;
    const isItself = key === final || parts.join() === written.join();
    const cause = isItself ? "it is final" : `"${showPath(final)}" is final`;
    throw keyError("PropertyIsFinal", action, showPath(key), cause);
  }
}

/** `after` is `before` with the layers `added`. */
export function checkMerge(
  finals: Iterable<Path>,
  added: readonly Layer[],
  before: Stack,
  after: Stack,
): void {
  for (const path of finals) {
    // A layer that has nothing under a key's first name cannot change that key.
    const first = foldName(splitPath(path)[0]!);
    if (!added.some(({ root, variables }) => variables || root.spellings(first).length)) continue;
    const [old, now] = [valuesAt(before, path), valuesAt(after, path)];
    const newcomer = [...now].find((node) => !old.has(node));
    if (!newcomer && now.size === old.size) continue;
    const origin = newcomer ? originOf(newcomer) : { source: added.at(-1)!.name };
    throw keyError("PropertyIsFinal", "merge", showPath(path), "it is final", origin);
  }
}

/** The values that make up a key, under every spelling. */
function valuesAt(stack: Stack, path: Path): Set<Node> {
  let cursor = stack.view({ path, isSchema: true }).root;
  for (const name of splitPath(path)) {
    cursor = cursor.isList()
      ? cursor.at([name])
      : cursor.select((section) => section.spellings(foldName(name)));
  }
  const values = new Set<Node>();
  for (const node of cursor.live) {
    if (node instanceof List) values.add(node);
    forEachLeaf(node, (leaf) => values.add(leaf));
  }
  return values;
}
