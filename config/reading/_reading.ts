import type { Path } from "../../internal/paths.ts";
import { type Blueprint, DEFAULT_OPTIONS, type Problem } from "../../value/siblings.ts";
import type { Cursor } from "../layers/_cursor.ts";
import type { OptionSets, Store } from "../layers/_store.ts";
import type { Layer, Leaf } from "../tree/_layer.ts";

/** Something about a key that does not make a read fail. */
export interface Note {
  /** No field took it; it has no value and fell to its default; or it is likely a mistake. */
  readonly about: "unread" | "default" | "mistake";
  readonly path: Path;
  readonly cursor: Cursor;
  readonly type?: Blueprint;
  readonly message?: string;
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

  constructor(
    readonly store: Store,
    readonly options: OptionSets = store.optionSets,
    readonly substitutes: boolean = store.substitutes,
  ) {}

  /** A read of the values as they are stored, whatever the configuration's options. */
  static verbatim(store: Store): Reading {
    return new Reading(store, { plain: DEFAULT_OPTIONS, friendly: DEFAULT_OPTIONS }, false);
  }
}
