// Version 1 of the serialized form. docs/stored-forms.md describes it, and every later release must read it.
import type { Path } from "../../internal/paths.ts";
import { OldRuntime } from "../../internal/versions.ts";
import { type Codec, DATA_TYPES, readStored, writeStored } from "../../value/siblings.ts";
import { ConfigError, loadError } from "../error.ts";
import type { ConfigOptions } from "../options.ts";
import { readVariable } from "../runtime/_access.ts";
import { askEnvironment, textIn, withoutLinks } from "../sources/_env.ts";
import { withPointers } from "../sources/_pointers.ts";
import { finish, matchByName } from "../tree/_building.ts";
import type { LayerKind } from "../tree/_kinds.ts";
import { type Fault, Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { forEachValue, referencedNames } from "../tree/_nodes.ts";
import type { NameStyle } from "../tree/_variables.ts";
import { dropCopies } from "../variables/_copies.ts";
import { migrateLayers, migrateOptions } from "./_migrate.ts";
import { Stack } from "./_stack.ts";
import { keyId, type Store } from "./_store.ts";

const FORMAT = "keelson-config";

/** The name of each flag in the stored form, and the member that it stands for. */
const NODE_FLAGS = {
  literal: "isLiteral",
  secret: "isSecret",
  removed: "isRemoved",
  append: "appends",
  repeat: "isRepeat",
  replace: "replaces",
  implied: "isImplied",
  indexed: "isIndexed",
  bare: "isBare",
  system: "isSystem",
};

interface StoredNode {
  readonly text?: string | null;
  readonly items?: StoredNode[];
  readonly drops?: number[] | undefined;
  readonly entries?: [string, StoredNode][];
  readonly own?: StoredNode | undefined;
  readonly type?: string | undefined;
  readonly value?: string | undefined;
  readonly template?: string | undefined;
  readonly name?: string | undefined;
  readonly line?: number | undefined;
  readonly fault?: Fault | undefined;
  readonly earlier?: StoredNode | undefined;
  readonly flags?: string[] | undefined;
}

interface StoredLayer {
  readonly name: string;
  readonly flags?: string[] | undefined;
  readonly root: StoredNode;
  /** The variables of a `.env` file that are no keys, since they lack its prefix. */
  readonly scope?: [string, StoredNode][] | undefined;
  readonly file?: string | undefined;
  readonly borrowed?: readonly string[] | undefined;
  readonly copies?: readonly string[] | undefined;
  /** The variables of a record given as `env` that are no keys, but that a reference names. */
  readonly referenced?: Record<string, string> | undefined;
  /** The encrypted fallbacks of its references, each with its plain text. */
  readonly opened?: [string, string][] | undefined;
  readonly variables?: {
    readonly names?: Readonly<Record<string, string>> | undefined;
    readonly namesOnly?: boolean | undefined;
    readonly separator?: string | undefined;
    readonly files?: boolean | undefined;
    readonly prefix: string;
    readonly style: NameStyle;
    readonly partial: boolean;
    readonly entries: [string, StoredNode][];
  } | undefined;
}

interface Stored {
  readonly format: string;
  readonly version: number;
  readonly revision?: number | undefined;
  readonly options: ConfigOptions;
  readonly layers: StoredLayer[];
  readonly final: Path[];
  readonly descriptions: [Path, string][];
  readonly secret?: string[] | undefined;
}

function flagsOf(isSet: Readonly<Record<string, boolean>>): string[] | undefined {
  const flags = Object.keys(isSet).filter((flag) => isSet[flag]);
  return flags.length > 0 ? flags : undefined;
}

const writeEntries = (entries: Iterable<[string, Node]>): [string, StoredNode][] =>
  Array.from(entries, ([name, node]) => [name, writeNode(node)]);

function writeNode(node: Node): StoredNode {
  const flags: Record<string, boolean> = {};
  for (const [flag, member] of Object.entries(NODE_FLAGS)) flags[flag] = Reflect.get(node, member);
  const common = { line: node.line || undefined, flags: flagsOf(flags) };
  if (node instanceof List) {
    return {
      items: node.items.map(writeNode),
      type: node.codec?.name,
      drops: node.drops,
      ...common,
    };
  }
  if (node instanceof Section) {
    return {
      entries: writeEntries(node.children),
      own: node.own && writeNode(node.own),
      ...common,
    };
  }
  const { text, template, codec, value, name, fault } = node;
  const earlier = node.earlier && writeNode(node.earlier);
  const stored = value === undefined ? undefined : writeStored(codec!, value);
  return { text, template, type: codec?.name, value: stored, name, fault, earlier, ...common };
}

/** Each encrypted text in the references of `layer`, with its plain text, as the key stays behind. */
function decryptedIn(layer: Layer): [string, string][] {
  const pairs: [string, string][] = [];
  forEachValue(layer, ({ text }) => {
    for (const sealed of text?.match(/enc:v1:[\w-]+/g) ?? []) {
      const plain = layer.hooks.decrypt!(sealed);
      if (typeof plain === "string") pairs.push([sealed, plain]);
    }
  });
  return pairs;
}

/** Each name that may be a reference anywhere in `layers`. */
function namesInReferences(layers: readonly Layer[]): Set<string> {
  const names = new Set<string>();
  const visit = (leaf: Leaf): void => {
    for (const name of referencedNames(leaf)) names.add(name);
    if (leaf.earlier) visit(leaf.earlier);
  };
  for (const layer of layers) {
    forEachValue(layer, visit);
    layer.scope?.forEach(visit);
  }
  return names;
}

/** The rest of such a record may be a whole environment, which is not ours to store. */
function referencedIn({ hooks, options }: Layer, names: Set<string>): StoredLayer["referenced"] {
  if (!hooks.readVariable || options.isProcess) return undefined;
  const pairs = [...names].map((name) => [name, hooks.readVariable!(name)]);
  const set = pairs.filter(([, text]) => typeof text === "string");
  return set.length > 0 ? Object.fromEntries(set) : undefined;
}

function writeLayer(layer: Layer, referenced: Set<string>): StoredLayer {
  const { name, root, scope, variables } = layer;
  layer.locate();
  const isKey = (name: string): boolean => !variables || variables.all.has(name);
  return {
    name,
    flags: flagsOf({
      text: layer.rules.isText,
      flat: !layer.rules.replacesSections,
      ambient: layer.isUnprefixed,
      substitute: layer.substitutes,
      append: layer.options.lists === "append",
      skipBlank: layer.options.skipBlank === true,
      keepBlank: layer.options.skipBlank === false,
      plain: layer.options.isPlain === true,
      verbatim: layer.options.substitute === false,
      skipUnset: layer.options.skipUnset === true,
      parseValues: layer.options.parseValues === true,
      process: layer.options.isProcess === true,
    }),
    referenced: referencedIn(layer, referenced),
    file: layer.options.file,
    borrowed: layer.options.borrowed,
    copies: layer.options.copies?.length ? layer.options.copies : undefined,
    opened: layer.hooks.decrypt && decryptedIn(layer),
    root: writeNode(root),
    scope: scope && writeEntries([...scope].filter(([name]) => !isKey(name))),
    variables: variables &&
      {
        names: layer.options.names,
        namesOnly: layer.options.namesOnly,
        separator: layer.options.separator,
        files: layer.options.files,
        prefix: variables.prefix,
        style: variables.style,
        partial: variables.ask !== undefined,
        entries: writeEntries(Array.from(variables.all, ([name, { node }]) => [name, node])),
      },
  };
}

export function serialize(store: Store): string {
  const { ids } = store.secretKeys;
  const { layers } = store.stack;
  const referenced = namesInReferences(layers);
  const stored: Stored = {
    format: FORMAT,
    version: 1,
    revision: 2,
    options: store.options,
    layers: layers.map((layer) => writeLayer(layer, referenced)),
    final: [...store.finals.values()],
    descriptions: Array.from(store.descriptions, ([id, text]) => [JSON.parse(id), text]),
    secret: ids.size > 0 ? [...ids] : undefined,
  };
  return JSON.stringify(stored);
}

/** `deserialize` words the error. */
function expect(condition: unknown): asserts condition {
  if (!condition) throw new TypeError();
}

function readNode(stored: StoredNode, layer: Layer): Node {
  const { text, items, entries, type, line = 0, flags = [] } = stored;
  const codec: Codec | undefined = type === undefined ? undefined : DATA_TYPES.get(type);
  expect((codec || type === undefined) && Number.isInteger(line));
  let node: Node;
  if (entries) {
    node = new Section(layer, line);
    for (const [name, child] of entries) node.set(name, readNode(child, layer));
    node.own = stored.own && readNode(stored.own, layer) as Leaf;
  } else if (items) {
    node = new List(layer, items.map((item) => readNode(item, layer)), line);
    node.codec = codec;
    node.drops = stored.drops;
  } else {
    expect(text === null || typeof text === "string");
    node = new Leaf(layer, text, codec, line);
    if (stored.value !== undefined) node.value = readStored(codec!, stored.value);
    node.name = stored.name;
    node.template = stored.template;
    node.fault = stored.fault;
    node.earlier = stored.earlier && readNode(stored.earlier, layer) as Leaf;
    if (node.name !== undefined) layer.scope?.set(node.name, node);
  }
  for (const [flag, member] of Object.entries(NODE_FLAGS)) {
    if (member in node) Reflect.set(node, member, flags.includes(flag));
  }
  return node;
}

/** The stored form spells a layer's kind out as its traits. */
function kindIn({ flags = [], scope, variables }: StoredLayer): LayerKind {
  if (!flags.includes("text")) return flags.includes("flat") ? "code" : "document";
  if (scope) return "dotenv";
  if (variables?.style === "flag") return "flags";
  if (variables?.style === "file") return "folder";
  return variables || flags.includes("ambient") ? "environment" : "properties";
}

function readLayer(stored: StoredLayer, store: Store): Layer {
  const { name, flags = [], root, scope, variables, referenced } = stored;
  expect(typeof name === "string" && root.entries);
  const layer = new Layer(name, kindIn(stored), store.limits, {
    prefix: variables?.style === "key" ? undefined : variables?.prefix,
    names: variables?.names,
    namesOnly: variables?.namesOnly,
    separator: variables?.separator,
    files: variables?.files,
    skipBlank: flags.includes("keepBlank") ? false : flags.includes("skipBlank") || undefined,
    skipUnset: flags.includes("skipUnset"),
    parseValues: flags.includes("parseValues"),
    file: stored.file,
    substitute: flags.includes("verbatim") ? false : flags.includes("substitute") || undefined,
    isPlain: flags.includes("plain"),
    borrowed: stored.borrowed,
    copies: stored.copies,
    lists: flags.includes("append") ? "append" : "replace",
    isProcess: flags.includes("process"),
  });
  if (layer.options.isProcess) layer.hooks.readVariable = withoutLinks(readVariable);
  else if (referenced) layer.hooks.readVariable = (name) => textIn(referenced, name);
  if (stored.opened) {
    const opened = new Map(stored.opened);
    const reason = "its key did not come along with the serialized configuration";
    layer.hooks.decrypt = (text) => opened.get(text) ?? { kind: "ConversionError", reason };
  }
  if (scope) layer.scope = new Map();
  // A leaf with a name enters the scope as it is read, so the variables that are keys do too.
  for (const [, leaf] of scope ?? []) readNode(leaf, layer);
  layer.root = readNode(root, layer) as Section;
  if (variables) {
    const named = matchByName(layer, variables.prefix, variables.style);
    if (variables.partial) askEnvironment(layer);
    for (const [name, node] of variables.entries) named.add(name, readNode(node, layer));
    named.isGranted = true;
  }
  dropCopies(layer);
  finish(layer);
  return withPointers(layer, () => {});
}

export function deserialize<T>(text: string, make: (options: ConfigOptions) => [T, Store]): T {
  const fail = (cause: string): ConfigError =>
    loadError("ParseError", { source: "the serialized configuration" }, cause);
  try {
    const stored: Stored = JSON.parse(text);
    expect(stored.format === FORMAT);
    if (stored.version !== 1) {
      throw fail("its version is not 1; a later release may have written it");
    }
    const isCurrent = stored.revision !== undefined;
    const [config, store] = make(isCurrent ? stored.options : migrateOptions(stored.options));
    const layers = stored.layers.map((layer) => readLayer(layer, store));
    store.stack = new Stack(isCurrent ? layers : migrateLayers(layers, store.substitutes));
    store.noteSecrets(store.stack.layers);
    for (const id of stored.secret ?? []) store.secretKeys.addId(id);
    for (const path of stored.final) store.finals.set(keyId(path), path);
    for (const [path, description] of stored.descriptions) {
      store.descriptions.set(keyId(path), description);
    }
    return config;
  } catch (error) {
    // JSON.parse would quote the text, which holds secrets.
    throw error instanceof ConfigError || error instanceof OldRuntime
      ? error
      : fail("it is damaged, or serialize() did not make it");
  }
}
