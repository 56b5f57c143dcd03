import { checkNames } from "../internal/options.ts";
import type { ReadOptions } from "../value/mod.ts";

/** How much a configuration takes on. More is refused as `LimitExceeded`. */
export interface ConfigLimits {
  /**
   * The size of one file or text.
   * @default {33554432}
   */
  readonly sourceBytes?: number;
  /**
   * How deep lists and sections may nest.
   * @default {128}
   */
  readonly depth?: number;
  /**
   * How many values one source may hold, after YAML aliases expand.
   * @default {1000000}
   */
  readonly values?: number;
  /**
   * How long substitution may make one value.
   * @default {1048576}
   */
  readonly substitutionLength?: number;
  /**
   * How long a chain of references may be. More is refused as `SubstitutionDepthExceeded`.
   * @default {64}
   */
  readonly substitutionDepth?: number;
}

/** Options for a `Config`. */
export interface ConfigOptions {
  /** How text is read. These override each source's own way of reading, one by one. */
  readonly options?: ReadOptions;
  /**
   * Whether reads expand `${name}`.
   * @default {true}
   */
  readonly substitute?: boolean;
  /** Other limits than the defaults. */
  readonly limits?: ConfigLimits;
  /** A note on what this configuration is for. */
  readonly description?: string;
}

export const CONFIG_OPTIONS: readonly string[] = ["options", "substitute", "limits", "description"];

export type Limits = Required<ConfigLimits>;

export const DEFAULT_LIMITS: Limits = {
  sourceBytes: 32 * 2 ** 20,
  depth: 128,
  values: 1_000_000,
  substitutionLength: 2 ** 20,
  substitutionDepth: 64,
};

export function withLimits(limits: ConfigLimits = {}): Limits {
  checkNames("limits", limits, Object.keys(DEFAULT_LIMITS));
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (typeof value !== "number" || !(value >= 0)) {
      throw new TypeError(`Cannot use limits.${name}: it takes a number that is not negative`);
    }
  }
  const capped = given.map(([name, value]) => [name, Math.min(value, Number.MAX_SAFE_INTEGER)]);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(capped) };
}

/** For a bound that only protects the heap: it grows with a raised limit, and stays if one is lowered. */
export const atLeastDefault = (limits: Limits, name: "values" | "sourceBytes"): number =>
  Math.max(limits[name], DEFAULT_LIMITS[name]);
