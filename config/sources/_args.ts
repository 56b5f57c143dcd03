import { levelOf } from "../../internal/secrecy/mod.ts";
import type { Limits } from "../options.ts";
import { matchByName, textLeaf } from "../tree/_building.ts";
import { Layer, type Leaf, List } from "../tree/_layer.ts";

const isFlag = (arg: string): boolean => /^-(?![\d.]|$)/.test(arg);

/**
 * A password may start with two dashes. Read as a flag it would be a key, and keys are printed. No
 * flag has a symbol in its name, or a word with digits in two places, as `Zq7wK2m` has.
 */
function isSecretOf(flag: string, arg: string): boolean {
  const [name = ""] = arg.split("=", 1);
  const isOdd = /[^\p{L}\d_.:[\]"'-]|[a-z]\d{1,9}[a-z]{1,9}\d/iu.test(name);
  return arg.startsWith("--") && isOdd && levelOf(undefined, { names: [[flag]] }) !== undefined;
}

export function readArgs(args: readonly string[], limits: Limits): Layer {
  const layer = new Layer("arguments", "flags", limits);
  const found = new Map<string, Leaf[]>();
  for (let at = 0; at < args.length && args[at] !== "--"; at++) {
    const [, flag, attached] = /^(--[^=]+)(?:=([^]*))?$/.exec(args[at]!) ?? [];
    if (flag === undefined) continue;
    const isNegated = attached === undefined && flag.startsWith("--no-");
    const next = args[at + 1];
    const takesNext = next !== undefined && (!isFlag(next) || isSecretOf(flag, next));
    const text = attached ?? (isNegated ? "false" : takesNext ? args[++at]! : "true");
    const name = isNegated ? `--${flag.slice(5)}` : flag;
    const leaves = found.get(name) ?? [];
    found.delete(name); // of two spellings of one key, the one given last wins
    found.set(name, leaves);
    const isBare = attached === undefined && (isNegated || !takesNext);
    leaves.push(Object.assign(textLeaf(layer, text, 0, flag), { isBare }));
  }
  const variables = matchByName(layer, "--", "flag");
  for (const [name, leaves] of found) {
    const repeats = Object.assign(new List(layer, leaves), { isRepeat: true });
    variables.add(name, leaves.length > 1 ? repeats : leaves[0]!);
  }
  return layer;
}
