// One text read as a list or a section: `a, b`, or JSON.
import { Refusal } from "../../internal/refusal.ts";
import {
  DEFAULT_OPTIONS,
  json,
  type Options,
  prepare,
  splitText,
  string,
} from "../../value/siblings.ts";
import { ConfigError } from "../error.ts";
import { parseJson } from "../formats/_json.ts";
import { atLeastDefault, type Limits } from "../options.ts";
import type { LayerKind } from "../tree/_kinds.ts";
import { type Fault, Layer, Leaf, List, type Node, type Section } from "../tree/_layer.ts";
import { isObjectText } from "../tree/_nodes.ts";

/** `[::1]:80,[::2]:80` was never meant as JSON, but `["a", "b"` was. */
const MEANT_AS_JSON = /^\s*\[\s*["'{]|^\s*\{\s*"/;

const NOT_JSON: Fault = { kind: "ConversionError", reason: "is not valid JSON" };

/** Whether a file's string is JSON text, even if a faulty one. */
export function isJsonText(text: string): boolean {
  if (!/^\s*[[{"]/.test(text)) return false;
  try {
    json.parse(text, DEFAULT_OPTIONS);
    return true;
  } catch {
    return MEANT_AS_JSON.test(text) || /^\s*\[\s*-?[\d.]+\s*,/.test(text);
  }
}

/** The text is expanded already, so its parts are not expanded again. */
function layerWithin(leaf: Leaf, kind: LayerKind, cutText: string | undefined): Layer {
  const layer = new Layer(leaf.layer.name, kind, leaf.layer.limits, { substitute: false });
  layer.within = leaf;
  layer.cutText = cutText;
  return layer;
}

function parsed(leaf: Leaf, text: string): Node | undefined {
  try {
    return parseJson(text, layerWithin(leaf, "document", isObjectText(text) ? undefined : text));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return undefined;
  }
}

function itemsIn(leaf: Leaf, text: string, isUntyped: boolean, options: Options): Node[] | Fault {
  if ((options.split || leaf.codec?.name === "json") && /^\s*[[{]/.test(text)) {
    const node = parsed(leaf, text);
    if (node) return node instanceof List ? node.items : [node];
    if (MEANT_AS_JSON.test(text)) return NOT_JSON;
  }
  if (!options.split || leaf.value !== undefined) return [leaf];
  const layer = layerWithin(leaf, isUntyped ? "pieces" : "document", text);
  try {
    return splitText(prepare(text, options), options).map((item) => new Leaf(layer, item, string));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { kind: "ConversionError", reason: error.reason };
  }
}

/** Opens the texts of one read. Each is opened once, so that all who ask get the same nodes. */
export class Opener {
  readonly #lists = new Map<Leaf, Node[] | Fault>();
  readonly #sections = new Map<Leaf, Section | Fault>();
  readonly #counted = new Set<Leaf>();
  #values = 0;

  constructor(readonly limits: Limits, readonly delimiters: readonly string[]) {}

  list(leaf: Leaf, text: string, isUntyped: boolean, options: Options): Node[] | Fault {
    if (!this.#lists.has(leaf)) {
      this.#lists.set(leaf, this.count(leaf, text) ?? itemsIn(leaf, text, isUntyped, options));
    }
    return this.#lists.get(leaf)!;
  }

  /** `text` starts with a brace. */
  section(leaf: Leaf, text: string): Section | Fault {
    if (!this.#sections.has(leaf)) {
      const opened = this.count(leaf, text) ?? parsed(leaf, text) as Section | undefined;
      this.#sections.set(leaf, opened ?? NOT_JSON);
    }
    return this.#sections.get(leaf)!;
  }

  /** Counts the values that `text` can hold, before they are made. Gives a fault if they are too many. */
  count(leaf: Leaf, text: string): Fault | undefined {
    const most = atLeastDefault(this.limits, "values");
    if (!this.#counted.has(leaf)) {
      this.#counted.add(leaf);
      for (const mark of new Set([",", "[", "{", ...this.delimiters])) {
        let at = text.indexOf(mark);
        while (at >= 0 && this.#values <= most) {
          this.#values++;
          at = text.indexOf(mark, at + 1);
        }
      }
    }
    if (this.#values <= most) return undefined;
    const reason = `takes this read past ${most} values in texts (limits.values)`;
    return { kind: "LimitExceeded", reason };
  }
}
