// A configuration or a view as the layers of another.
import { foldKey, type Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { loadError } from "../error.ts";
import type { Cursor } from "../tree/_cursor.ts";
import type { Store } from "../layers/_store.ts";
import type { Limits } from "../options.ts";
import { isDeclaredAt } from "../reading/_clues.ts";
import { Setting } from "../reading/_setting.ts";
import type { Used } from "../reading/references/_substitute.ts";
import { copyLayer, keepAsking } from "../tree/_copy.ts";
import type { Fault, Layer, Leaf, Node, Section, Variable } from "../tree/_layer.ts";
import { forEachLeaf, someLeaf } from "../tree/_nodes.ts";
import type { Variables } from "../tree/_variables.ts";
import { variableFor } from "../variables/_naming.ts";

/** The removals, and the nodes that they hide. A copied removal would delete the receiver's key. */
function findRemoved(cursor: Cursor, found: Set<Node>): Set<Node> {
  for (const name of new Set(cursor.sections.flatMap((one) => [...one.children.keys()]))) {
    const entry = cursor.entry(name);
    if (entry.exists) findRemoved(entry, found);
    else if (!cursor.isList()) {
      for (const hit of entry.hits) {
        found.add(hit);
        forEachLeaf(hit, (leaf) => found.add(leaf));
      }
    }
  }
  return found;
}

/** The name of `variable` without the words that spell `path`, if it starts with them. */
function nameBelow(
  { words, levels }: Variable,
  path: Path,
  { prefix, style }: Variables<Node>,
): string | undefined {
  const first = words.findIndex((_, count) => foldKey(words.slice(0, count)) === foldKey(path));
  if (first < 0) return undefined;
  const levelMark = style === "key" ? "." : "__";
  let name = prefix + words[first];
  for (let at = first + 1; at < words.length; at++) {
    name += (levels.includes(at) ? levelMark : "_") + words[at];
  }
  return name;
}

/** Whether a reference needs this configuration. The receiver can read a real variable itself. */
const isOfConfiguration = ({ leaf, variable }: Used): boolean =>
  leaf !== undefined && !(leaf === variable && leaf.layer.options.isProcess);

function storable({ kind, reason, discreetReason = reason }: Fault): Fault {
  return { kind, reason, discreetReason };
}

export function exportLayers(store: Store, path: Path, limits: Limits): Layer[] {
  const top = Setting.of(store, { path });
  const isView = path.length > 0;
  // The receiver decides anew what `skipUnset` leaves out.
  const cursor = isView ? top.cursor : top.reading.view.root;
  if (cursor.isList()) {
    throw loadError("ParseError", { source: showPath(path) }, "it is a list, not a section");
  }
  const omitted = findRemoved(cursor, new Set());
  // The receiver decides anew which keys a variable spells, too.
  const isOwn = (root: Section): boolean =>
    isView || (top.reading.view.placed.get(root.layer)?.root ?? root) === root;

  return cursor.sections.filter(isOwn).reverse().map((root) => {
    const { layer } = root;
    const keys = new Map<Leaf, Path>();
    forEachLeaf(root, (leaf, below) => keys.set(leaf, [...below]));
    const placed = new Set(Array.from(keys.keys(), (leaf) => leaf.name));
    const rename = (variable: Variable): string | undefined => {
      if (!isView) return variable.name;
      const isBelow = someLeaf(variable.node, (leaf) => placed.has(leaf.name));
      return isBelow ? nameBelow(variable, path, layer.variables!) : undefined;
    };
    const onLeaf = (leaf: Leaf, original: Leaf): void => {
      const key = keys.get(original);
      if (!key || leaf.text === null) return;
      const setting = key.reduce((above, step) => above.at(step), top).showing([original]);
      // The keys that a view's values refer to may lie outside it.
      const used = isView ? top.reading.usedBy(original, setting.key) : [];
      if (used.some(isOfConfiguration)) {
        const { text, fault } = setting.expanded()!;
        Object.assign(leaf, { text, fault: fault && storable(fault), isLiteral: true });
      }
      // A view drops the names above it, such as `password`, so the leaf must carry their secrecy.
      const isSecret = isView ? setting.isSecret() : isDeclaredAt(key, leaf.text, store.secretKeys);
      if (isSecret) leaf.isSecret = true;
    };
    const own = isView || layer.variables ? root : layer.root;
    // A `.env` file has its options by now, and no `envSource` of the receiver adds any.
    const borrowed = isView ? [] : layer.options.borrowed ?? [];
    const options = { borrowed, ...!store.substitutes && { substitute: false } };
    const copy = copyLayer(layer, limits, { options, root: own, rename, omitted, onLeaf });
    keepAsking(layer, copy, isView ? `${variableFor("", path)}_` : "");
    return copy;
  });
}
