// Expanding `${name}`.
import { printable } from "../../value/reading/_message.ts";
import { sensitivityAt } from "../../value/reading/_path.ts";
import type { Store } from "../_store.ts";
import type { ConfigErrorKind } from "../error.ts";
import { parseKey } from "../layers/_key.ts";
import { type Fault, Leaf, type Node, Section } from "../layers/_nodes.ts";
import { readVariable } from "../runtime/_access.ts";
import { ANY } from "../../value/types/_descriptor.ts";

/** A value with its references replaced, or the reason why they cannot be. */
export class Expansion {
  text = "";
  fault: Fault | undefined = undefined;
  /** The leaves that went into it. */
  readonly used: Leaf[] = [];
  /** It took a value from the environment, or found none there, so the next read may differ. */
  isVolatile = false;
  /** It is one reference to environment text, and is read as such text is. */
  isText = false;
  hasSecretName = false;

  get isSecret(): boolean {
    return this.hasSecretName || this.used.some((leaf) => leaf.sensitivity !== undefined);
  }
}

/** A leaf, and what the layers hold at its key: the way to "the layer below". */
interface Place {
  readonly leaf: Leaf;
  readonly hits: readonly Node[];
  readonly name: string;
}

/** The index of the `}` that closes the brace before `from`, and of the first `:` directly in it. */
function bracesFrom(text: string, from: number): { end: number; colon: number } {
  let colon = -1;
  for (let at = from, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === "{") depth++;
    else if (char === "}" && depth-- === 0) return { end: at, colon };
    else if (char === ":" && depth === 0 && colon < 0) colon = at;
  }
  return { end: -1, colon };
}

export function expands(leaf: Leaf): boolean {
  return leaf.text!.includes("${") && leaf.layer.substitutes &&
    !leaf.isLiteral && leaf.value === undefined;
}

export function expand(store: Store, start: Place): Expansion {
  const { stack, limits } = store;
  const result = new Expansion();
  const chain: Place[] = [];
  const done = new Map<Leaf, { text: string; isText: boolean }>();

  const fail = (kind: ConfigErrorKind, reason: string, discreetReason = reason): never => {
    result.fault = { kind, reason: printable(reason), discreetReason: printable(discreetReason) };
    throw result;
  };

  /** The leaf that `name` stands for in the value at `from`, if a layer has one. */
  const find = (name: string, from: Place): Place | undefined => {
    const path = parseKey(name);
    const cursor = stack.root({ path, shape: ANY }).at(path);
    const own = from.leaf.layer;
    const namesItself = cursor.hits.includes(from.leaf) || own.scope?.get(name) === from.leaf;
    const hits = namesItself && !cursor.hits.includes(from.leaf) ? from.hits : cursor.hits;
    const value = namesItself
      ? hits.slice(hits.indexOf(from.leaf) + 1).find((hit) => !(hit instanceof Section))
      : cursor.value ?? cursor.sections[0];
    if (value instanceof Leaf) return value.text === null ? undefined : { leaf: value, hits, name };
    if (value) {
      fail("SubstitutionError", `\${${name}} is a list or a section, not one value`);
    }
    if (!own.scope) return undefined;
    // A variable of the file's own, unless a higher layer sets the same one.
    const index = stack.layers.indexOf(own);
    const layers = namesItself ? stack.layers.slice(0, index) : stack.layers;
    for (const layer of layers.toReversed()) {
      const leaf = layer.scope?.get(name) ?? layer.variables?.get(name)?.node;
      if (leaf instanceof Leaf) return { leaf, hits: [leaf], name };
    }
    return undefined;
  };

  const valueOf = (place: Place, depth: number): string => {
    const { leaf } = place;
    if (leaf.fault) fail(leaf.fault.kind, leaf.fault.reason);
    const first = chain.findIndex((link) => link.leaf === leaf);
    if (first >= 0) {
      const names = [...chain.slice(first), place].map((link) => link.name);
      fail("SubstitutionError", `its references form a cycle: ${names.join(" -> ")}`);
    }
    if (!done.has(leaf)) {
      if (chain.length > 0) result.used.push(leaf);
      chain.push(place);
      result.isText = false;
      const text = expands(leaf) ? replaceIn(leaf.text!, place, depth) : leaf.text!;
      done.set(leaf, { text, isText: result.isText || leaf.layer.isText });
      chain.pop();
    }
    result.isText = done.get(leaf)!.isText;
    return done.get(leaf)!.text;
  };

  const resolve = (name: string, rest: string | undefined, from: Place, depth: number): string => {
    if (sensitivityAt(parseKey(name))) result.hasSecretName = true;
    const place = find(name, from);
    if (!place) result.isVolatile = true;
    const value = place ? valueOf(place, depth) : readVariable(name);
    if (!place) result.isText = true;
    const needsText = rest?.[0] === "-" || rest?.[0] === "?";
    if (typeof value === "string" && !(needsText && value === "")) return value;
    if (rest !== undefined && rest[0] !== "?") {
      const fallback = replaceIn(needsText ? rest.slice(1) : rest, from, depth);
      result.isText ||= !rest.includes("${"); // it stands in for a variable, so it reads like one
      return fallback;
    }
    const why = rest && rest.length > 1 ? `: ${rest.slice(1)}` : "";
    const state = value === null
      ? `cannot be read without --allow-env=${name}`
      : value === ""
      ? "is empty"
      : "is not set";
    const reason = `\${${name.slice(0, 100)}} ${state}${why}`;
    // What looks like a reference in a password is a piece of the password.
    const isMeant = /^(?:[A-Z][A-Z\d_]{2,}|\w+(?:\.[\w-]+)+)$/.test(name) ||
      from.leaf.text === `\${${name}}`;
    return fail(
      "SubstitutionError",
      reason,
      isMeant ? reason : "a ${…} in it is not set; write $${ for a literal ${",
    );
  };

  const replaceIn = (text: string, from: Place, depth: number): string => {
    let output = "";
    let at = 0;
    let isWhole = false;
    for (let open; (open = text.indexOf("${", at)) >= 0;) {
      const isEscaped = open > at && text[open - 1] === "$";
      output += text.slice(at, isEscaped ? open - 1 : open);
      if (isEscaped || text[open + 2] === "{") {
        const close = isEscaped ? open : text.indexOf("}}", open);
        output += text.slice(open, at = close < 0 ? text.length : close + 2);
        continue;
      }
      const { end, colon } = bracesFrom(text, open + 2);
      if (end < 0) {
        fail("SubstitutionError", "a ${ in it is not closed; write $${ for a literal ${");
      }
      if (depth >= limits.substitutionDepth) {
        fail(
          "SubstitutionDepthExceeded",
          `its references go more than ${limits.substitutionDepth} deep (limits.substitutionDepth)`,
        );
      }
      const name = replaceIn(text.slice(open + 2, colon < 0 ? end : colon), from, depth + 1).trim();
      output += resolve(name, colon < 0 ? undefined : text.slice(colon + 1, end), from, depth + 1);
      at = end + 1;
      isWhole = open === 0 && at === text.length;
      const tail = text.includes("${", at) ? 0 : text.length - at;
      if (output.length + tail > limits.substitutionLength) {
        fail(
          "LimitExceeded",
          `its references make it longer than ${limits.substitutionLength} characters (limits.substitutionLength)`,
        );
      }
    }
    result.isText &&= isWhole;
    return output + text.slice(at);
  };

  try {
    result.text = valueOf(start, 0);
  } catch (error) {
    if (error !== result) throw error;
  }
  return result;
}
