// A configuration's state, and every change to it.
import { copy } from "../../internal/objects.ts";
import { checkNames } from "../../internal/options.ts";
import { foldKey, isIndex, parseKey, partsOf, type Path, splitPath } from "../../internal/paths.ts";
import { SecretKeys, showPath } from "../../internal/secrecy/mod.ts";
import type { ReadOptions } from "../../value/mod.ts";
import {
  type Codec,
  commonCodec,
  DEFAULT_OPTIONS,
  ENV_FRIENDLY,
  type Options,
  withOptions,
} from "../../value/siblings.ts";
import { keyError, loadError } from "../error.ts";
import { CONFIG_OPTIONS, type ConfigOptions, type Limits, withLimits } from "../options.ts";
import { flagToGrant } from "../runtime/_access.ts";
import { finish, insert, nodeBelow } from "../tree/_building.ts";
import { nodeOf } from "../tree/_data.ts";
import { Layer, Leaf, List, type Node, Section } from "../tree/_layer.ts";
import { forEachLeaf, forEachValue } from "../tree/_nodes.ts";
import { Cursor } from "../tree/_cursor.ts";
import { checkMerge, checkWrite } from "./_finals.ts";
import { spell } from "../tree/_spelling.ts";
import { gapFault, Stack } from "./_stack.ts";
import type { Query, View } from "./_view.ts";

/** The read options for values of a file's own types, and those for text from the environment. */
export interface OptionSets {
  readonly plain: Options;
  readonly friendly: Options;
}

/** `TTL=3600` is seconds to most people, and milliseconds to JavaScript, so no unit is assumed. */
const PLAIN = { ...DEFAULT_OPTIONS, durationUnit: undefined };
const FRIENDLY = withOptions(PLAIN, ENV_FRIENDLY);

export function withReadOptions(sets: OptionSets, options: ReadOptions | undefined): OptionSets {
  if (!options) return sets;
  return { plain: withOptions(sets.plain, options), friendly: withOptions(sets.friendly, options) };
}

/** The same for every way to write one key. */
export const keyId = (path: Path): string => JSON.stringify(splitPath(path));

/** The text of a `_FILE` variable's file, or a variable that Deno lets be asked for but not listed. */
export interface Fetched {
  readonly path: Path;
  readonly leaf: Leaf;
  readonly text: string;
}

export class Store {
  stack: Stack = new Stack([]);
  readonly limits: Limits;
  readonly substitutes: boolean;
  readonly description: string | undefined;
  readonly readOptions: ReadOptions | undefined;
  readonly optionSets: OptionSets;
  readonly finals: Map<string, Path> = new Map();
  readonly descriptions: Map<string, string> = new Map();
  readonly secretKeys: SecretKeys = new SecretKeys();
  /** The state for which the keys that a secret refers to were last made secret. */
  holdersNoted: { readonly stack: Stack; readonly keys: number } | undefined = undefined;
  /** The values that reads have fetched, and that a listing may lack. `redact` must know them too. */
  readonly fetched: Map<string, Fetched> = new Map();
  /** The variables with no prefix that reads have asked for. A printout shows no other real one. */
  readonly asked: Set<string> = new Set();
  /** The top layer, if it holds what was written from code. It alone ever changes. */
  #writes: Layer | undefined = undefined;

  constructor(options: ConfigOptions = {}) {
    checkNames("a Config", options, CONFIG_OPTIONS);
    this.limits = withLimits(options.limits);
    this.substitutes = options.substitute ?? true;
    this.description = options.description;
    this.optionSets = withReadOptions(
      { plain: PLAIN, friendly: FRIENDLY },
      options.options,
    );
    this.readOptions = copy(options.options);
  }

  merge(layers: readonly Layer[]): void {
    for (const layer of layers) finish(layer);
    const stack = this.stack.with(layers);
    checkMerge(this.finals.values(), layers, this.stack, stack);
    this.stack = stack;
    this.#writes = undefined;
    this.noteSecrets(layers);
  }

  /** The view for a read that a user has asked for. */
  viewToRead(query: Query): View {
    const view = this.stack.view(query);
    const isAsking = !query.shown && (query.path.length > 0 || query.type);
    for (const [{ name, variables }, { claimed, hasHidden }] of view.placed) {
      for (const leaf of isAsking ? claimed : []) this.asked.add(leaf.name!);
      // An environment of which Deno shows nothing would pass for an empty one.
      if (query.type || hasHidden || variables?.isGranted !== false) continue;
      const flag = variables.prefix ? flagToGrant([`${variables.prefix}*`]) : "--allow-env";
      const cause = `Deno has no permission to read it; run with ${flag}`;
      throw loadError("IoError", { source: name }, cause);
    }
    return view;
  }

  /** Makes the keys secret whose values in `layers` are. */
  noteSecrets(layers: readonly Layer[]): void {
    for (const layer of layers) forEachValue(layer, this.#noteSecret);
  }

  readonly #noteSecret = (leaf: Leaf, path: Path): void => {
    if (leaf.isSecret) this.secretKeys.add(path);
  };

  get options(): ConfigOptions {
    const { limits, substitutes: substitute, description, readOptions: options } = this;
    return { options, substitute, limits, description } as ConfigOptions;
  }

  /** Takes on the state of `other`. Both can share the layers, once neither writes to the top one. */
  copy(other: Store): void {
    other.#writes = undefined;
    this.stack = other.stack;
    other.finals.forEach((path, id) => this.finals.set(id, path));
    other.descriptions.forEach((text, id) => this.descriptions.set(id, text));
    other.asked.forEach((name) => this.asked.add(name));
    other.fetched.forEach((value, id) => this.fetched.set(id, value));
    other.secretKeys.ids.forEach((id) => this.secretKeys.addId(id));
  }

  set(path: Path, data: unknown, codec: Codec | undefined): void {
    checkWrite(this.finals.values(), "set", path);
    this.#write("set", path, (layer) => {
      const node = nodeOf(data, layer, path, codec);
      if (node instanceof Section) node.replaces = true;
      return node;
    }, mayReferTo(data, path));
  }

  add(path: Path, data: unknown): void {
    checkWrite(this.finals.values(), "add to", path);
    const old = this.stack.view({ path }).root.at(path).value;
    const stored = writtenType(old);
    const isOwnList = old instanceof List && old.layer === this.#writes;
    this.#write("add to", path, (layer) => {
      const itemsAs = (codec?: Codec): Node[] => {
        const node = nodeOf(data, layer, path, codec);
        return node instanceof List ? node.items : [node];
      };
      let items = itemsAs();
      if (stored && !items.every((item) => fits(item, stored))) {
        items = itemsAs(stored);
      }
      const list = isOwnList ? old : appendingList(layer);
      for (const item of items) list.items.push(item);
      return list;
    }, !isOwnList);
  }

  remove(path: Path): boolean {
    const root = this.stack.view({ path }).root;
    if (!root.at(path).exists) return false;
    const above = root.at(path.slice(0, -1));
    const isItem = above.isList();
    checkWrite(this.finals.values(), "remove", path, isItem);
    const removal = (layer: Layer) => new Leaf(layer, null, undefined).with({ isRemoved: true });
    if (above.value instanceof List && isIndex(String(path.at(-1)))) {
      this.#removeItem(this.#locate("remove", path).slice(0, -1), Number(path.at(-1)), above);
    } else {
      // The items after a removed one move up, so its removal shares a layer with no other write.
      this.#write("remove", path, removal, isItem);
      if (isItem) this.#writes = undefined;
    }
    this.descriptions.delete(keyId(path));
    return true;
  }

  /** One list that joins the one below holds any number of additions and removals. */
  #removeItem(path: Path, index: number, cursor: Cursor): void {
    const old = cursor.value;
    const isOwnList = old instanceof List && old.layer === this.#writes;
    const ownStart = cursor.items().items.length - (isOwnList ? old.items.length : 0);
    this.#write("remove", path, (layer) => {
      const list = isOwnList ? old : appendingList(layer);
      list.codec = writtenType(old);
      if (index >= ownStart) list.items.splice(index - ownStart, 1);
      else (list.drops ??= []).push(index);
      return list;
    }, !isOwnList);
  }

  clear(): void {
    checkWrite(this.finals.values(), "clear", []);
    this.stack = new Stack([]);
    this.#writes = undefined;
    this.descriptions.clear();
  }

  isFinal(path: Path): boolean {
    return path.some((_, index) => this.finals.has(keyId(path.slice(0, index + 1))));
  }

  /** `keepsBelow` starts a new layer, so that what is written can build on the old value. */
  #write(action: string, key: Path, make: (layer: Layer) => Node, keepsBelow: boolean): void {
    const isPlain = !this.stack.hasDottedNames &&
      key.every((step) => !isIndex(String(step)) && !partsOf(String(step)));
    const path = isPlain ? key : this.#locate(action, key);
    const top = this.#writes;
    const isReused = top && !(keepsBelow && holds(top, path)) && !crossesAppend(top, path);
    const layer = isReused ? top : new Layer("set()", "code", this.limits);
    const node = make(layer);
    insert(layer.root, path, node);
    forEachLeaf(node, this.#noteSecret, [...path]);
    const { layers } = this.stack;
    this.stack = new Stack(isReused ? layers : [...layers, layer]);
    this.#writes = layer;
  }

  /** `path` as the layers spell it, once its indexes are known to leave no gap. */
  #locate(action: string, path: Path): Path {
    const root = this.stack.view().root;
    let cursor = root;
    for (const step of path) {
      const startsList = typeof step === "number" && !cursor.hasSections;
      if (isIndex(String(step)) && (startsList || cursor.isList())) {
        const { length } = cursor.items().items;
        if (Number(step) > length) {
          const { reason } = gapFault(String(step), length, Infinity);
          throw keyError("IndexOutOfBounds", action, showPath(path), reason);
        }
      }
      cursor = cursor.at([step]);
    }
    return spell(path, root);
  }
}

const appendingList = (layer: Layer): List => Object.assign(new List(layer, []), { appends: true });

function fits(item: Node, stored: Codec): boolean {
  return item instanceof Leaf &&
    (item.text === null || commonCodec([stored, item.codec!]) !== undefined);
}

/** A list that code wrote keeps its type. One from a file has none to keep. */
function writtenType(old: Leaf | List | undefined): Codec | undefined {
  if (old?.layer.kind !== "code") return undefined;
  const last = old instanceof List ? old.items.at(-1) : old;
  return last instanceof Leaf ? last.codec : old.codec;
}

/** Whether `data` may name the key that it is written to, and so needs the value that is there. */
function mayReferTo(data: unknown, path: Path): boolean {
  const names = typeof data === "string" ? data.match(/(?<=\$\{)[^:}]*/g) : null;
  return names?.some((name) =>
    name.includes("${") || foldKey(parseKey(name.trim())) === foldKey(path)
  ) ?? false;
}

const holds = (layer: Layer, path: Path): boolean => !new Cursor([layer.root]).at(path).isEmpty;

/** An index counts from the start of the whole list, of which an appending one is only the end. */
function crossesAppend(layer: Layer, path: Path): boolean {
  let node: Node | undefined = layer.root;
  for (const step of path) {
    if (!node || node instanceof Leaf) return false;
    if (node instanceof List && node.appends) return true;
    node = nodeBelow(node, step);
  }
  return false;
}
