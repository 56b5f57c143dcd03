import type { Layer } from "../layers/_layer.ts";
import { type Leaf, List } from "../layers/_nodes.ts";
import { Variables } from "../layers/_variables.ts";
import { layerSource } from "./_steps.ts";
import type { ConfigSource } from "./source.ts";

const isFlag = (arg: string): boolean => /^-(?![\d.]|$)/.test(arg);

function readArgs(args: readonly string[], layer: Layer): void {
  const found = new Map<string, Leaf[]>();
  for (let at = 0; at < args.length && args[at] !== "--"; at++) {
    const [, flag, attached] = /^(--[^=]+)(?:=([^]*))?$/.exec(args[at]!) ?? [];
    if (flag === undefined) continue;
    const isNegated = attached === undefined && flag.startsWith("--no-");
    const takesNext = at + 1 < args.length && !isFlag(args[at + 1]!);
    const text = attached ?? (isNegated ? "false" : takesNext ? args[++at]! : "true");
    const name = isNegated ? `--${flag.slice(5)}` : flag;
    const leaves = found.get(name) ?? [];
    found.delete(name); // of two spellings of one key, the one given last wins
    found.set(name, leaves);
    leaves.push(layer.text(text, 0, flag));
  }
  const variables = layer.variables = new Variables("--", "flag");
  for (const [name, leaves] of found) {
    const repeats = Object.assign(new List(layer, leaves), { isRepeat: true });
    variables.add(name, leaves.length > 1 ? repeats : leaves[0]!);
  }
}

/**
 * Long flags: `--db.port=1`, `--db-port 1`, `--debug` and `--no-debug`. Names match keys as those
 * of variables do. A repeated flag is a list, or its last value to a read of one. Short flags,
 * other arguments and all after `--` are left alone.
 *
 * @example
 * ```ts
 * import { argsSource, Config, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const settings = Config.from(argsSource(["--db-pool-size", "8", "--no-debug"]))
 *   .bind({ db: { poolSize: t.uint8 }, debug: t.bool });
 * assertEquals(settings, { db: { poolSize: 8 }, debug: false });
 * ```
 */
export function argsSource(args: readonly string[]): ConfigSource {
  if (!Array.isArray(args) || !args.every((arg) => typeof arg === "string")) {
    throw new TypeError("Cannot use argsSource: it takes an array of strings");
  }
  return layerSource("arguments", { isText: true }, (layer) => readArgs(args, layer));
}
