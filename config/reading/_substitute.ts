// Expanding `${name}`.
import { parseKey, type Path } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { ANY } from "../../value/siblings.ts";
import type { ConfigErrorKind } from "../error.ts";
import type { Store } from "../layers/_store.ts";
import { readVariable } from "../runtime/_access.ts";
import { type Fault, Leaf, type Node, Section } from "../tree/_layer.ts";

/** A key or a variable that went into a value. */
export interface Used {
  readonly path: Path;
  /** None if the environment or a fallback gave the text. */
  readonly leaf: Leaf | undefined;
  text: string | undefined;
}

/** A value with its references replaced, or the reason why they cannot be. */
export class Expansion {
  text = "";
  fault: Fault | undefined = undefined;
  /** Each reference that was followed, at any depth. */
  readonly used: Used[] = [];
  /** It took a value from the environment, or found none there, so the next read may differ. */
  isVolatile = false;
  /** It is one reference to environment text, and is read as such text is. */
  isText = false;
}

/** A leaf, and what the layers hold at its key: the way to "the layer below". */
interface Link {
  readonly leaf: Leaf;
  readonly hits: readonly Node[];
  readonly name: string;
}

/** A name, and the same as it was written, which differs if references made it up. */
interface Reference {
  readonly name: string;
  readonly written: string;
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

export function expand(store: Store, start: Link): Expansion {
  const { stack, limits } = store;
  const result = new Expansion();
  const chain: Link[] = [];
  const done = new Map<Leaf, { text: string; isText: boolean }>();

  const fail = (kind: ConfigErrorKind, reason: string, discreetReason = reason): never => {
    result.fault = { kind, reason: printable(reason), discreetReason: printable(discreetReason) };
    throw result;
  };

  /** The leaf that `name` stands for in the value at `from`, if a layer has one. */
  const find = ({ name, written }: Reference, from: Link): Link | undefined => {
    const path = parseKey(name);
    const cursor = stack.root({ path, shape: ANY }).at(path);
    const own = from.leaf.layer;
    const namesItself = cursor.hits.includes(from.leaf) || own.scope?.get(name) === from.leaf;
    const hits = namesItself && !cursor.hits.includes(from.leaf) ? from.hits : cursor.hits;
    const value = namesItself
      ? hits.slice(hits.indexOf(from.leaf) + 1).find((hit) => !(hit instanceof Section))
      : cursor.value ?? cursor.sections[0];
    if (value instanceof Leaf) {
      return value.text === null ? undefined : { leaf: value, hits, name: written };
    }
    if (value) {
      fail("SubstitutionError", `\${${written}} is a list or a section, not one value`);
    }
    if (!own.scope) return undefined;
    // A variable of the file's own, unless a higher layer sets the same one.
    const index = stack.layers.indexOf(own);
    const layers = namesItself ? stack.layers.slice(0, index) : stack.layers;
    for (const layer of layers.toReversed()) {
      const leaf = layer.scope?.get(name) ?? layer.variables?.get(name)?.node;
      if (leaf instanceof Leaf) return { leaf, hits: [leaf], name: written };
    }
    return undefined;
  };

  const valueOf = (link: Link, depth: number): string => {
    const { leaf } = link;
    if (leaf.fault) fail(leaf.fault.kind, leaf.fault.reason);
    const first = chain.findIndex((link) => link.leaf === leaf);
    if (first >= 0) {
      const names = [...chain.slice(first), link].map((link) => link.name);
      fail("SubstitutionError", `its references form a cycle: ${names.join(" -> ")}`);
    }
    if (!done.has(leaf)) {
      chain.push(link);
      result.isText = false;
      const text = expands(leaf) ? replaceIn(leaf.text!, link, depth) : leaf.text!;
      done.set(leaf, { text, isText: result.isText || leaf.layer.rules.isText });
      chain.pop();
    }
    result.isText = done.get(leaf)!.isText;
    return done.get(leaf)!.text;
  };

  const resolve = (
    reference: Reference,
    rest: string | undefined,
    from: Link,
    depth: number,
  ): string => {
    const { name, written } = reference;
    const link = find(reference, from);
    const used: Used = { path: parseKey(name), leaf: link?.leaf, text: undefined };
    result.used.push(used);
    if (!link) result.isVolatile = true;
    const value = link ? valueOf(link, depth) : readVariable(name);
    if (!link) result.isText = true;
    const needsText = rest?.[0] === "-" || rest?.[0] === "?";
    if (typeof value === "string" && !(needsText && value === "")) return used.text = value;
    if (rest !== undefined && rest[0] !== "?") {
      const fallback = replaceIn(needsText ? rest.slice(1) : rest, from, depth);
      result.isText ||= !rest.includes("${"); // it stands in for a variable, so it reads like one
      return used.text = fallback;
    }
    const why = rest && rest.length > 1 ? `: ${rest.slice(1)}` : "";
    const reason = (shown: string): string => {
      const state = value === null
        ? `cannot be read without --allow-env=${shown}`
        : value === ""
        ? "is empty"
        : "is not set";
      return `\${${shown.slice(0, 100)}} ${state}${why}`;
    };
    // What looks like a reference in a password is a piece of the password.
    const isMeant = /^(?:[A-Z][A-Z\d_]{2,}|\w+(?:\.[\w-]+)+)$/.test(name) ||
      from.leaf.text === `\${${written}}`;
    return fail(
      "SubstitutionError",
      reason(name),
      isMeant ? reason(written) : "a ${…} in it is not set; write $${ for a literal ${",
    );
  };

  const replaceIn = (text: string, from: Link, depth: number): string => {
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
      const written = text.slice(open + 2, colon < 0 ? end : colon).trim();
      const name = replaceIn(written, from, depth + 1).trim();
      output += resolve(
        { name, written },
        colon < 0 ? undefined : text.slice(colon + 1, end),
        from,
        depth + 1,
      );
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
