// Version 1 of the serialized form. docs/config.md describes it, and every later release must read it.
import type { Codec } from "../value/codecs/_codec.ts";
import { DATA_TYPES, readStored, writeStored } from "../value/codecs/_data_types.ts";
import type { Path } from "../value/reading/_path.ts";
import { idOf, type Store } from "./_store.ts";
import { ConfigError, loadError } from "./error.ts";
import { Layer, type Traits } from "./layers/_layer.ts";
import { type Fault, Leaf, List, type Node, Section } from "./layers/_nodes.ts";
import { Stack } from "./layers/_stack.ts";
import { type NameStyle, Variables } from "./layers/_variables.ts";
import type { ConfigOptions } from "./options.ts";
import { askEnvironment } from "./sources/env.ts";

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
};
const LAYER_FLAGS = {
  text: "isText",
  flat: "isFlat",
  ambient: "isAmbient",
  substitute: "substitutes",
  append: "appendsLists",
};

interface StoredNode {
  readonly text?: string | null;
  readonly items?: StoredNode[];
  readonly entries?: [string, StoredNode][];
  readonly own?: StoredNode | undefined;
  readonly type?: string | undefined;
  readonly value?: string | undefined;
  readonly name?: string | undefined;
  readonly line?: number | undefined;
  readonly fault?: Fault | undefined;
  readonly flags?: string[] | undefined;
}

interface StoredLayer {
  readonly name: string;
  readonly flags?: string[] | undefined;
  readonly root: StoredNode;
  /** The variables of a `.env` file that are no keys, since they lack its prefix. */
  readonly scope?: [string, StoredNode][] | undefined;
  readonly variables?: {
    readonly prefix: string;
    readonly style: NameStyle;
    readonly partial: boolean;
    readonly entries: [string, StoredNode][];
  } | undefined;
}

interface Stored {
  readonly format: string;
  readonly version: number;
  readonly options: ConfigOptions;
  readonly layers: StoredLayer[];
  readonly final: Path[];
  readonly descriptions: [Path, string][];
}

function flagsOf(owner: object, names: Record<string, string>): string[] | undefined {
  const flags = Object.keys(names).filter((flag) => Reflect.get(owner, names[flag]!) === true);
  return flags.length > 0 ? flags : undefined;
}

const writeEntries = (entries: Iterable<[string, Node]>): [string, StoredNode][] =>
  Array.from(entries, ([name, node]) => [name, writeNode(node)]);

function writeNode(node: Node): StoredNode {
  const common = { line: node.line || undefined, flags: flagsOf(node, NODE_FLAGS) };
  if (node instanceof List) {
    return { items: node.items.map(writeNode), type: node.codec?.name, ...common };
  }
  if (node instanceof Section) {
    return {
      entries: writeEntries(node.children),
      own: node.own && writeNode(node.own),
      ...common,
    };
  }
  const { text, codec, value, name, fault } = node;
  const stored = value === undefined ? undefined : writeStored(codec!, value);
  return { text, type: codec?.name, value: stored, name, fault, ...common };
}

function writeLayer(layer: Layer): StoredLayer {
  const { name, root, scope, variables } = layer;
  layer.locate();
  const isKey = (name: string): boolean => !variables || variables.all.has(name);
  return {
    name,
    flags: flagsOf(layer, LAYER_FLAGS),
    root: writeNode(root),
    scope: scope && writeEntries([...scope].filter(([name]) => !isKey(name))),
    variables: variables &&
      {
        prefix: variables.prefix,
        style: variables.style,
        partial: variables.ask !== undefined,
        entries: writeEntries(Array.from(variables.all, ([name, { node }]) => [name, node])),
      },
  };
}

export function serialize(store: Store): string {
  const { limits, substitutes: substitute, description, readOptions: options } = store;
  const stored: Stored = {
    format: FORMAT,
    version: 1,
    options: { options, substitute, limits, description } as ConfigOptions,
    layers: store.stack.layers.map(writeLayer),
    final: [...store.finals.values()],
    descriptions: Array.from(store.descriptions, ([id, text]) => [JSON.parse(id), text]),
  };
  return JSON.stringify(stored);
}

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
  } else {
    expect(text === null || typeof text === "string");
    node = new Leaf(layer, text, codec, line);
    if (stored.value !== undefined) node.value = readStored(codec!, stored.value);
    node.name = stored.name;
    node.fault = stored.fault;
    if (node.name !== undefined) layer.scope?.set(node.name, node);
  }
  for (const [flag, member] of Object.entries(NODE_FLAGS)) {
    if (member in node) Reflect.set(node, member, flags.includes(flag));
  }
  return node;
}

function readLayer({ name, flags = [], root, scope, variables }: StoredLayer, store: Store): Layer {
  expect(typeof name === "string" && root.entries);
  const traits: Traits = Object.fromEntries(
    Object.entries(LAYER_FLAGS).map(([flag, member]) => [member, flags.includes(flag)]),
  );
  const layer = new Layer(name, store.limits, traits);
  if (scope) layer.scope = new Map();
  for (const [, leaf] of scope ?? []) readNode(leaf, layer);
  layer.root = readNode(root, layer) as Section;
  if (variables) {
    layer.variables = new Variables(variables.prefix, variables.style);
    if (variables.partial) askEnvironment(layer, layer.variables);
    for (const [name, node] of variables.entries) {
      layer.variables.add(name, readNode(node, layer) as Leaf);
    }
    layer.variables.isGranted = true;
  }
  return layer;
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
    const [config, store] = make(stored.options);
    store.stack = new Stack(stored.layers.map((layer) => readLayer(layer, store)));
    for (const path of stored.final) store.finals.set(idOf(path), path);
    for (const [path, description] of stored.descriptions) {
      store.descriptions.set(idOf(path), description);
    }
    return config;
  } catch (error) {
    // JSON.parse would quote the text, which holds secrets.
    throw error instanceof ConfigError
      ? error
      : fail("it is damaged, or serialize() did not make it");
  }
}
