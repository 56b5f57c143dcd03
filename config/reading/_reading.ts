import type { Path } from "../../internal/paths.ts";
import { DEFAULT_OPTIONS, type Problem } from "../../value/siblings.ts";
import type { Cursor } from "../layers/_cursor.ts";
import type { OptionSets, Store } from "../layers/_store.ts";
import type { Leaf } from "../tree/_layer.ts";

/** What all the settings of one read share. */
export class Reading {
  readonly problems: Problem[] = [];
  /** The keys that no field claimed. */
  readonly unknown: { readonly path: Path; readonly cursor: Cursor }[] = [];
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
