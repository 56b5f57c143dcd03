// The keys that refuse every later change. Names are compared as `bind` compares them, so that
// another spelling is no way around.
import { foldName, isIndex, type Path, splitPath } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { keyError } from "../error.ts";
import { type Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { forEachLeaf, isObjectText, originOf } from "../tree/_nodes.ts";
import { Cursor } from "../tree/_cursor.ts";
import { Opener } from "./_open.ts";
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
    const mayReach = ({ root, variables, rules }: Layer): boolean =>
      rules.isShared || variables !== undefined || root.spellings(first).length > 0;
    if (!added.some(mayReach)) continue;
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
  const values = new Set<Node>();
  for (const name of splitPath(path)) {
    const { value, hits } = cursor;
    if (value instanceof Leaf && value.text !== null) {
      const section = sectionIn(value);
      if (section) cursor = new Cursor(hits.map((hit) => hit === value ? section : hit));
      // `APP_HOSTS=a,b` has the item `hosts[0]`, and `APP_DB=${DB}` may turn out to have any key.
      else if (isIndex(name) || /^\s*(?:\{.*)?\$\{/s.test(value.text)) values.add(value);
    }
    cursor = cursor.isList()
      ? cursor.at([name])
      : cursor.select((section) => section.spellings(foldName(name)));
  }
  // JSON text is parsed anew for each stack, so it is the text that counts as the value.
  const add = (node: Node): void => void values.add(node.layer.within ?? node);
  for (const node of cursor.live) {
    if (node instanceof List) add(node);
    forEachLeaf(node, add);
  }
  return values;
}

/** What `bind` finds in `APP_DB={"host":"a"}`. */
function sectionIn(leaf: Leaf): Section | undefined {
  if (!isObjectText(leaf.text!)) return undefined;
  const opened = new Opener(leaf.layer.limits, []).section(leaf, leaf.text!);
  return opened instanceof Section ? opened : undefined;
}
