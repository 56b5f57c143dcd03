import { isPlainObject } from "../../internal/objects.ts";
import { isWrapped } from "../../internal/secrecy/mod.ts";
import { readVariable } from "../runtime/_access.ts";
import { hasEnvironment, runtime } from "../runtime/_current.ts";
import { addVariable, expectVariables, textLeaf } from "../tree/_building.ts";
import { nodeOf } from "../tree/_data.ts";
import { Layer, type Node } from "../tree/_layer.ts";
import { forEachLeaf } from "../tree/_nodes.ts";
import type { VariableOptions } from "../tree/_variables.ts";
import type { Loading } from "./_load.ts";
import { withPointers } from "./_pointers.ts";

/** Makes the variables of `layer` ask the environment for one name at a time. */
export function askEnvironment(layer: Layer): void {
  const variables = layer.variables!;
  const { prefix, options: { names = {}, namesOnly } } = variables;
  const takesNone = namesOnly === true && Object.keys(names).length === 0;
  variables.isGranted = takesNone || (prefix !== "" && runtime.mayRead(`${prefix}*`));
  variables.ask = (name) => {
    const text = readVariable(name);
    return typeof text === "string" ? textLeaf(layer, text, 0, name) : text;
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

const NO_ENVIRONMENT = "has no variables to read, as there is no environment here; pass them, " +
  "as in env: import.meta.env, or pass env: {} if none are meant";

/** `given` stands in for the process's own variables. */
export function readEnvironment(
  options: VariableOptions,
  given: object | undefined,
  { limits, follow }: Loading,
): Layer {
  const env = given ?? runtime.variables();
  const isProcess = !given;
  const layer = new Layer("environment", "environment", limits, { ...options, isProcess });
  layer.hooks.readVariable = given ? (name) => textIn(given, name) : readVariable;
  layer.hooks.listVariables = () => Object.keys(env ?? {});
  expectVariables(layer, { canList: env !== undefined });
  if (!env) askEnvironment(layer);
  if (isProcess && !hasEnvironment()) {
    layer.slips.push({ key: `${options.prefix ?? ""}*`, line: 0, message: NO_ENVIRONMENT });
  }
  const { variables } = layer;
  const hasCase = !runtime.isWindows();
  for (const written of Object.keys(env ?? {}).sort()) {
    const name = hasCase ? written : respelled(written, options);
    const value = variables?.takes(name) === false ? undefined : Reflect.get(env!, written);
    if (value !== undefined) addVariable(layer, name, nodeFor(written, value, layer));
  }
  return withPointers(layer, follow);
}
