// Expanding `${name}`.
import { builtin } from "../../internal/builtins.ts";
import { parseKey, type Path } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { ANY } from "../../value/siblings.ts";
import type { ConfigErrorKind } from "../error.ts";
import type { Store } from "../layers/_store.ts";
import { readVariable } from "../runtime/_access.ts";
import { type Fault, Leaf, type Node, Section } from "../tree/_layer.ts";
import { isSealedText } from "../tree/_nodes.ts";
import { bracesFrom, parseReference, parseShellReference, type Reference } from "./_reference.ts";

/** A key or a variable that went into a value. */
export interface Used {
  readonly path: Path;
  /** None if the environment or a fallback gave the text. */
  readonly leaf: Leaf | undefined;
  text: string | undefined;
  isFallback?: boolean;
  readonly isDecrypted?: boolean;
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

function hasReferences(leaf: Leaf): boolean {
  return leaf.text!.includes("${") && leaf.layer.substitutes && !leaf.isLiteral &&
    leaf.value === undefined;
}

/** Whether a read must go through {@linkcode expand} to have the text of `leaf`. */
export function expands(leaf: Leaf, substitutes: boolean): boolean {
  return leaf.isPointer || (substitutes && hasReferences(leaf));
}

/** `path` from the folder of the file that `leaf` is in, or else from the working directory. */
export function absolutePath(path: string, leaf: Leaf | undefined): string {
  while (leaf?.layer.within) leaf = leaf.layer.within;
  const { dirname, resolve } = builtin("path");
  return resolve(dirname(leaf?.layer.options.file ?? "."), path);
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
  const find = (name: string, written: string, from: Link): Link | undefined => {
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

  const orFail = (outcome: string | Fault, start = ""): string =>
    typeof outcome === "string" ? outcome : fail(outcome.kind, start + outcome.reason);

  /** `text`, decrypted if it is encrypted and the source of `leaf` has the key. */
  const opened = (text: string, { layer: { hooks } }: Leaf): string => {
    if (!hooks.decrypt || !isSealedText(text)) return text;
    const plain = orFail(hooks.decrypt(text), "does not decrypt: ");
    result.used.push({ path: [], leaf: undefined, text: plain, isDecrypted: true });
    return plain;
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
      const isExpanded = store.substitutes && hasReferences(leaf);
      let text = isExpanded ? replaceIn(leaf.text!, link, depth) : leaf.text!;
      if (leaf.isPointer) {
        text = opened(orFail(leaf.layer.hooks.readFile!(absolutePath(text.trim(), leaf))), leaf);
      }
      done.set(leaf, { text, isText: result.isText || leaf.layer.rules.isText });
      chain.pop();
    }
    result.isText = done.get(leaf)!.isText;
    return done.get(leaf)!.text;
  };

  const resolve = (reference: Reference, from: Link, depth: number): string => {
    const { written, operator, needsText, text } = reference;
    const name = replaceIn(written, from, depth).trim();
    const link = find(name, written, from);
    const used: Used = { path: parseKey(name), leaf: link?.leaf, text: undefined };
    result.used.push(used);
    if (!link) result.isVolatile = true;
    const value = link ? valueOf(link, depth) : readVariable(name);
    if (!link) result.isText = true;
    const isSet = typeof value === "string" && !(needsText && value === "");
    if (operator === "+" ? !isSet : isSet) {
      return used.text = operator === "+" ? "" : opened(value!, from.leaf);
    }
    if (operator === "-" || operator === "+") {
      const fallback = replaceIn(text, from, depth);
      result.isText ||= !text.includes("${"); // it stands in for a variable, so it reads like one
      used.isFallback = true;
      return used.text = opened(fallback, from.leaf);
    }
    const why = text && `: ${text}`;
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
      const body = text.slice(open + 2, end);
      const isSet = (name: string): boolean =>
        Boolean(find(name, name, from) ?? readVariable(name));
      const reference = (from.leaf.layer.rules.isShellLike && parseShellReference(body, isSet)) ||
        parseReference(body, colon - open - 2);
      output += resolve(reference, from, depth + 1);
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
