import { DEFAULT_OPTIONS } from "../../value/options.ts";
import type { Problem } from "../../value/reading/_input.ts";
import type { OptionSets, Store } from "../_store.ts";
import type { Leaf } from "../layers/_nodes.ts";
import type { Place } from "./_place.ts";

/** What all the settings of one read share. */
export class Reading {
  readonly problems: Problem[] = [];
  /** The keys that no field claimed. */
  readonly unknown: Place[] = [];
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
