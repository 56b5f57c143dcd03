import { showPath } from "../../internal/secrecy/mod.ts";
import { DEFAULT_OPTIONS, type Input, type Problem } from "../../value/siblings.ts";
import { type ConfigError, keyError } from "../error.ts";
import type { Stack } from "../layers/_stack.ts";
import { keyId, type OptionSets, type Store } from "../layers/_store.ts";
import type { View } from "../layers/_view.ts";
import { atLeastDefault } from "../options.ts";
import type { Fault, Leaf, Node } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";
import { type Key, lineOf, pathOf, type Text, type Texts } from "./_key.ts";
import { Opener } from "../layers/_open.ts";
import { Expansion, textAsWritten, type Used } from "./references/_substitute.ts";

/** A problem of a setting. With a `fault`, its value could not be had at all, because of `node`. */
export interface SettingProblem extends Problem {
  readonly fault?: Fault & { readonly node: Node };
}

/** A key during a read, as the input of a type. */
export interface KeyInput extends Input {
  readonly key: Key;
  readonly reading: Reading;
  /** Notes what the owner of the value may like to know. `message` follows the key. */
  warn(message: string): void;
}

/** Something about a key that does not make a read fail. */
export interface Note {
  /** No field took it; it has no value and fell to its default; or it is likely a mistake. */
  readonly about: "unread" | "default" | "mistake";
  readonly key: Key;
  readonly message?: string;
}

/** How a read differs from the configuration's own way. */
export interface Manner {
  readonly options?: OptionSets;
  readonly substitutes?: boolean;
}

/** The values as they are stored, whatever the configuration's options. */
export const VERBATIM: Manner = {
  options: { plain: DEFAULT_OPTIONS, friendly: DEFAULT_OPTIONS },
  substitutes: false,
};

function excess(key: Key, amount: string): ConfigError {
  const [node] = key.cursor.live;
  const cause = `it takes this read past ${amount}`;
  return keyError("LimitExceeded", "read", showPath(pathOf(key)), cause, node && originOf(node));
}

/** What all the settings of one read share. */
export class Reading implements Texts {
  readonly options: OptionSets;
  readonly substitutes: boolean;
  readonly opener: Opener;
  readonly stack: Stack;
  readonly problems: SettingProblem[] = [];
  readonly notes: Note[] = [];
  /** The result depends on the environment, so it must not be cached. */
  isVolatile = false;
  readonly #expanded = new Map<Leaf, { readonly text: Text; readonly used: readonly Used[] }>();
  #characters = 0;

  constructor(readonly store: Store, readonly view: View, manner: Manner = {}) {
    this.stack = store.stack;
    this.options = manner.options ?? store.optionSets;
    this.substitutes = manner.substitutes ?? store.substitutes;
    this.opener = new Opener(store.limits, this.options.friendly.delimiters);
  }

  textOf(leaf: Leaf, key: Key): Text {
    const own = textAsWritten(leaf, this.substitutes) ?? this.#expand(leaf, key);
    if (leaf.isPointer || leaf.layer.variables?.ask) {
      const path = pathOf(key);
      this.store.fetched.set(keyId(path) + own.text, { path, leaf, text: own.text });
    }
    return own;
  }

  #expand(leaf: Leaf, key: Key): Text {
    const known = this.#expanded.get(leaf)?.text;
    if (known) return known;
    const expansion = new Expansion(this);
    const text = expansion.textOf(leaf, key);
    this.#characters += text.text.length;
    const most = 4 * atLeastDefault(this.store.limits, "sourceBytes");
    if (this.#characters > most) {
      throw excess(key, `${most} characters of references (4 times limits.sourceBytes)`);
    }
    this.#expanded.set(leaf, { text, used: expansion.used });
    this.isVolatile ||= expansion.isVolatile;
    return text;
  }

  /** What went into the text of `leaf`. */
  usedBy(leaf: Leaf, key: Key): readonly Used[] {
    this.textOf(leaf, key);
    return this.#expanded.get(leaf)?.used ?? [];
  }

  /** The values that those of this read refer to, and the lists that hold them. */
  referenced(): Set<Node | undefined> {
    const found = new Set<Node | undefined>();
    for (
      const { leaf, variable, key } of [...this.#expanded.values()].flatMap(({ used }) => used)
    ) {
      found.add(leaf).add(variable);
      for (const { cursor } of lineOf(key)) found.add(cursor.value);
    }
    return found;
  }

  /** Records a problem of `key`, or ends a read whose problems would take more memory than its values. */
  report(problem: SettingProblem, key: Key): void {
    const most = atLeastDefault(this.store.limits, "values") / 4;
    if (this.problems.length >= most) {
      throw excess(key, `${most} problems (a quarter of limits.values)`);
    }
    this.problems.push(problem);
  }
}
