import { isPlainObject } from "../../internal/objects.ts";
import { checkSwitch } from "../../internal/options.ts";
import { isWrapped } from "../../internal/secrecy/mod.ts";
import { readVariable } from "../runtime/_access.ts";
import { hasEnvironment, runtime } from "../runtime/_current.ts";
import { addVariable, expectVariables, textLeaf } from "../tree/_building.ts";
import { nodeOf } from "../tree/_data.ts";
import { Layer, type LayerOptions, Leaf, type Node } from "../tree/_layer.ts";
import { forEachLeaf } from "../tree/_nodes.ts";
import type { VariableOptions } from "../tree/_variables.ts";
import {
  checkVariableOptions,
  VARIABLE_OPTIONS,
  variableOptionsIn,
} from "../variables/_options.ts";
import { isLink, isOfService, isOfSystem, type Read } from "../variables/_system.ts";
import type { Loading } from "./_load.ts";
import { withPointers } from "./_pointers.ts";
import type { EnvSourceOptions } from "./options.ts";

/** Wraps `read`, so that a link of Kubernetes, such as `REDIS_PORT=tcp://…`, counts as unset. */
export function withoutLinks(read: Read): Read {
  return (name) => {
    const text = read(name);
    return isLink(name, text, read) ? undefined : text;
  };
}

/** Marks `node` if the system set it. Gives `undefined` for a link, which sets nothing. */
function classified(node: Node, read: Read): Node | undefined {
  if (!(node instanceof Leaf)) return node;
  if (isLink(node.name!, node.text, read)) return undefined;
  const { name, text, layer } = node;
  node.isSystem = layer.isUnprefixed ? isOfSystem(name!, text!, read) : isOfService(name!, read);
  return node;
}

/** Makes the variables of `layer` ask the environment for one name at a time. */
export function askEnvironment(layer: Layer): void {
  const variables = layer.variables!;
  const { prefix, options: { names = {}, namesOnly } } = variables;
  const takesNone = namesOnly === true && Object.keys(names).length === 0;
  variables.isGranted = takesNone || (prefix !== "" && runtime.mayRead(`${prefix}*`));
  variables.ask = (name) => {
    const text = readVariable(name);
    return typeof text === "string"
      ? classified(textLeaf(layer, text, 0, name), readVariable)
      : text;
  };
}

/** On Windows a name has no case, so it takes that of the prefix or of the `names` option. */
function respelled(name: string, { prefix = "", names = {} }: VariableOptions): string {
  const upper = name.toUpperCase();
  const own = Object.keys(names).find((one) => one.toUpperCase() === upper);
  return own ??
    (upper.startsWith(prefix.toUpperCase()) ? prefix + name.slice(prefix.length) : name);
}

/** Cloudflare Workers give a variable as data, if it was written so. A `Secret` stays one. */
function nodeFor(name: string, value: unknown, layer: Layer): Node {
  const isData = Array.isArray(value) || isPlainObject(value) || isWrapped(value);
  // Bindings to services stand among the variables, and must not stop the load.
  if (!isData || Object.values(value).some((one) => typeof one === "function")) {
    return textLeaf(layer, String(value), 0, name);
  }
  const node = nodeOf(value, layer, [name]);
  forEachLeaf(node, (leaf) => leaf.name = name);
  return node;
}

/** A variable of a record that stands in for the environment. Data and bindings have no text. */
export function textIn(env: object, name: string): string | undefined {
  const value = Object.hasOwn(env, name) ? Reflect.get(env, name) : undefined;
  return value === undefined || Object(value) === value ? undefined : String(value);
}

const NO_ENVIRONMENT = "there is no environment here, as in a browser; pass the variables, " +
  "as in env: import.meta.env, or pass env: {} if none are meant";

/** `given` stands in for the process's own variables. */
function readEnvironment(
  options: LayerOptions,
  given: object | undefined,
  { limits, follow }: Loading,
): Layer {
  const env = given ?? runtime.variables();
  const isProcess = !given;
  const layer = new Layer("environment", "environment", limits, { ...options, isProcess });
  if (isProcess && !hasEnvironment()) throw layer.error(NO_ENVIRONMENT, 0, "IoError");
  const read: Read = given ? (name) => textIn(given, name) : readVariable;
  layer.hooks.readVariable = withoutLinks(read);
  expectVariables(layer, { canList: env !== undefined });
  if (!env) askEnvironment(layer);
  const { variables } = layer;
  const hasCase = !runtime.isWindows();
  for (const written of Object.keys(env ?? {}).sort()) {
    const name = hasCase ? written : respelled(written, options);
    const value = variables?.takes(name) === false ? undefined : Reflect.get(env!, written);
    const node = value !== undefined && classified(nodeFor(written, value, layer), read);
    if (node) addVariable(layer, name, node);
  }
  return withPointers(layer, follow);
}

export const ENV_SOURCE_OPTIONS: readonly string[] = [...VARIABLE_OPTIONS, "env", "substitute"];

/** Checks the options now, and reads the environment at each load. */
export function environmentLoad(options: EnvSourceOptions): (loading: Loading) => Layer[] {
  checkVariableOptions(options);
  checkSwitch("substitute", options.substitute);
  // A variable's references are never expanded, so only `false` changes anything.
  const own = {
    ...variableOptionsIn(options),
    ...options.substitute === false && { substitute: false },
  };
  return (loading) => [readEnvironment(own, options.env, loading)];
}
