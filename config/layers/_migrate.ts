// A serialized configuration with no `revision`. Its data is changed so that today's rules give the
// values that it gave. A `$NAME` needs nothing, since it is a reference only in a `template`.
import { foldName, type Path } from "../../internal/paths.ts";
import type { ConfigOptions } from "../options.ts";
import { insert } from "../tree/_building.ts";
import { Layer, Leaf, Section } from "../tree/_layer.ts";
import { forEachValue, maySeal, variableNode } from "../tree/_nodes.ts";
import { Stack } from "./_stack.ts";

/** Its variables become plain named values, and the names that won among `names` go first. */
function makePlain(layer: Layer): void {
  const { names, substitute = layer.rules.substitutes } = layer.options;
  const winners = [...layer.variables?.all.keys() ?? []].filter((name) => names?.[name]);
  const ordered = names && { ...Object.fromEntries(winners.map((name) => [name, ""])), ...names };
  layer.options = { ...layer.options, isPlain: true, names: ordered, substitute };
}

/** The key that answered `${name}` in `from` while that variable was not set, if one did. */
function keyThatAnswered(name: string, from: Leaf, stack: Stack): string | undefined {
  const others = stack.layers.filter((layer) => layer !== from.layer || from.name !== name);
  if (others.some((layer) => variableNode(layer, name))) return undefined;
  // In `URL=${URL}/v2`, it was the `url` that the line replaces.
  if (from.name === name) {
    const below = new Stack(stack.layers.slice(0, stack.layers.indexOf(from.layer)));
    return [...below.view().root.spellings(foldName(name))][0];
  }
  // Elsewhere, `APP_HOME` or `--home` answered `${HOME}`.
  const style = stack.view({ path: [name] }).root.at([name]).live[0]?.layer.variables?.style;
  return style === "variable" || style === "flag" ? name.toLowerCase() : undefined;
}

function migrateText(leaf: Leaf, stack: Stack): string {
  // `${:}` is no text. It keeps what follows a fallback, though that looks like another tool's form.
  const signs = leaf.layer.rules.isShellLike ? "" : "|=|\\+\\D";
  const names = "(?:oc\\.)?env|sys|file|ssm|vault|self|opt";
  const forms = new RegExp(
    `(?<!\\$)\\$\\{(?:(?:${names}):(?=[\\w/.])|[\\w.-]+:(?=\\d*:\\d+\\}${signs}))`,
    "g",
  );
  return leaf.text!.replace(forms, "$&$${:}").replace(
    /(?<!\$)\$\{([A-Z][A-Z\d_]*)(:[^{}]*)?\}/g,
    (whole, name: string, rest = "") => {
      const key = keyThatAnswered(name, leaf, stack);
      if (key === undefined) return whole;
      return `\${${name}:${rest[1] === "-" ? "-" : ""}\${${key}${rest}}}`;
    },
  );
}

/** A section replaced the JSON text below it. A plain value between the two does that now. */
function coverOfJsonText(layer: Layer, below: readonly Layer[]): Layer[] {
  const cover = new Layer(layer.name, "code", layer.limits);
  const lower = new Stack(below).view().root;
  const visit = (section: Section, path: Path): void => {
    const text = lower.at(path).valueToOpen;
    if (!section.isImplied && text instanceof Leaf && /^\s*[{$]/.test(text.text ?? "")) {
      insert(cover.root, path, new Leaf(cover, "-", undefined));
    }
    for (const [name, child] of section.children) {
      if (child instanceof Section) visit(child, [...path, name]);
    }
  };
  visit(layer.root, []);
  return cover.root.children.size > 0 ? [cover] : [];
}

/** A bare number was a duration in milliseconds. */
export function migrateOptions(stored: ConfigOptions): ConfigOptions {
  return { ...stored, options: { durationUnit: "ms", ...stored.options } };
}

export function migrateLayers(layers: readonly Layer[], substitutes: boolean): Layer[] {
  layers.forEach(makePlain);
  const stack = new Stack(layers);
  for (const layer of layers) {
    const leaves = new Set(layer.scope?.values());
    forEachValue(layer, (leaf) => leaves.add(leaf));
    for (const leaf of leaves) {
      if (leaf.earlier) leaves.add(leaf.earlier);
      // A key with nothing after it cleared a section, as `null` does.
      if (leaf.text === null) leaf.isBare = false;
      if (leaf.text === null || leaf.value !== undefined) continue;
      // Ciphertext that was never opened stays text, as the result of decryption does.
      if (substitutes && maySeal(leaf.text) && !leaf.text.includes("${")) {
        leaf.isLiteral = leaf.isSecret = true;
      }
      if (leaf.isLiteral || !layer.substitutes || !substitutes) continue;
      leaf.text = migrateText(leaf, stack);
    }
  }
  return layers.flatMap((
    layer,
    level,
  ) => [...coverOfJsonText(layer, layers.slice(0, level)), layer]);
}
