import { parseKey } from "../../internal/paths.ts";
import type { Limits } from "../options.ts";
import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { Layer } from "../tree/_layer.ts";
import { insert } from "../tree/_nodes.ts";
import type { EnvSourceOptions } from "./options.ts";

/** Makes the variables of `layer` ask the environment for one name at a time. */
export function askEnvironment(layer: Layer): void {
  const variables = layer.variables!;
  variables.isGranted = variables.prefix !== "" && runtime.mayRead(`${variables.prefix}*`);
  variables.ask = (name) => {
    const text = readVariable(name);
    return typeof text === "string" ? layer.text(text, 0, name) : text;
  };
}

export function readEnvironment(options: EnvSourceOptions, limits: Limits): Layer {
  const { prefix } = options;
  const env = options.env ?? runtime.variables();
  const layer = new Layer("environment", "environment", limits, { prefix });
  if (prefix !== undefined || !env) {
    layer.matchNames(prefix ?? "", prefix === undefined ? "key" : "variable");
  }
  if (!env) askEnvironment(layer);
  for (const variable of Object.keys(env ?? {}).sort()) {
    if (!variable.startsWith(prefix ?? "") || env![variable] === undefined) continue;
    const leaf = layer.text(String(env![variable]), 0, variable);
    if (layer.variables) layer.variables.add(variable, leaf);
    else insert(layer.root, parseKey(variable), leaf);
  }
  return layer;
}
