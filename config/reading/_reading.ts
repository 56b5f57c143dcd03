import type { Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { type Blueprint, DEFAULT_OPTIONS, type Problem } from "../../value/siblings.ts";
import { type ConfigError, keyError } from "../error.ts";
import type { Cursor } from "../layers/_cursor.ts";
import type { OptionSets, Store } from "../layers/_store.ts";
import { atLeastDefault } from "../options.ts";
import type { Fault, Layer, Leaf, Node } from "../tree/_layer.ts";
import { originOf } from "../tree/_nodes.ts";

/** Something about a key that does not make a read fail. */
export interface Note {
  /** No field took it; it has no value and fell to its default; or it is likely a mistake. */
  readonly about: "unread" | "default" | "mistake";
  readonly path: Path;
  readonly cursor: Cursor;
  readonly type?: Blueprint;
  readonly message?: string;
}

function excess(path: Path, node: Node | undefined, amount: string): ConfigError {
  const cause = `it takes this read past ${amount}`;
  return keyError("LimitExceeded", "read", showPath(path), cause, node && originOf(node));
}

/** What all the settings of one read share. */
export class Reading {
  readonly problems: Problem[] = [];
  readonly notes: Note[] = [];
  /** For each union, by key: the folded names that any branch has, and the layer that has the last word. */
  readonly unions: Map<string, { names: Set<string>; top: Layer | undefined }> = new Map();
  /** The leaves that other values refer to. */
  readonly referenced: Set<Leaf> = new Set();
  /** The result depends on the environment, so it must not be cached. */
  isVolatile = false;
  readonly #opened = new Set<Leaf>();
  #values = 0;
  #characters = 0;

  constructor(
    readonly store: Store,
    readonly options: OptionSets = store.optionSets,
    readonly substitutes: boolean = store.substitutes,
  ) {}

  /** Counts the values that `text`, of `leaf`, can hold as a list or as JSON, before they are made. */
  countOpened(leaf: Leaf, text: string): Fault | undefined {
    const most = atLeastDefault(this.store.limits, "values");
    const marks = [",", "[", "{", ...this.options.friendly.delimiters];
    for (const mark of this.#opened.has(leaf) ? [] : new Set(marks)) {
      for (
        let at = text.indexOf(mark);
        at >= 0 && this.#values <= most;
        at = text.indexOf(mark, at + 1)
      ) this.#values++;
    }
    this.#opened.add(leaf);
    const reason = `takes this read past ${most} values in texts (limits.values)`;
    return this.#values > most ? { kind: "LimitExceeded", reason } : undefined;
  }

  /** Counts the text that references have made for a key, and ends a read that has made too much. */
  countExpanded(text: string, path: Path, leaf: Leaf): void {
    const most = 4 * atLeastDefault(this.store.limits, "sourceBytes");
    if ((this.#characters += text.length) <= most) return;
    throw excess(path, leaf, `${most} characters of references (4 times limits.sourceBytes)`);
  }

  /** Ends a read whose problems would take more memory than its values. */
  countProblem(path: Path, node: Node | undefined): void {
    const most = atLeastDefault(this.store.limits, "values") / 4;
    if (this.problems.length < most) return;
    throw excess(path, node, `${most} problems (a quarter of limits.values)`);
  }

  /** A read of the values as they are stored, whatever the configuration's options. */
  static verbatim(store: Store): Reading {
    return new Reading(store, { plain: DEFAULT_OPTIONS, friendly: DEFAULT_OPTIONS }, false);
  }
}
