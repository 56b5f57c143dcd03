// From the layers of each load to settings, for one watcher.
import { isPlainObject } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import type { Schema } from "../../value/mod.ts";
import { type Blueprint, infer, isSame, toType } from "../../value/siblings.ts";
import type { ConfigIssue } from "../error.ts";
import { Store } from "../layers/_store.ts";
import { CONFIG_OPTIONS, type ConfigOptions, type Limits } from "../options.ts";
import { plainOf } from "../reading/_plain.ts";
import type { Setting } from "../reading/_setting.ts";
import { bind, BIND_OPTIONS, type BindOptions, printWarning } from "../reading/bind.ts";
import type { Layer } from "../tree/_layer.ts";

/** What one good load gave. */
export interface BoundSettings {
  readonly settings: unknown;
  /** The text that `bind` read for the settings, if they hold something that cannot be compared. */
  readonly texts: unknown;
}

/** A transform's result may be impossible to compare. It counts as unchanged if the text read is. */
export function isUnchanged(next: BoundSettings, previous: BoundSettings): boolean {
  return isSame(next.settings, previous.settings, isSame(next.texts, previous.texts, false));
}

function isOpaque(value: unknown): boolean {
  if (value instanceof Secret) return isOpaque(value.reveal());
  if (Array.isArray(value)) return value.some(isOpaque);
  if (value instanceof Map) return isOpaque([...value]);
  if (isPlainObject(value)) return Object.values(value).some(isOpaque);
  return (Object(value) === value || typeof value === "symbol") && !infer(value);
}

/** The text that a read has taken at and below `setting`, as plain data. */
function consumed(setting: Setting): unknown {
  const { exists } = setting.cursor;
  const below = Array.from(setting.taken(), ([step, one]) => [step, consumed(one)]);
  if (below.length > 0) return [exists, Object.fromEntries(below)];
  return [exists, plainOf<Setting>(setting, (one) => one.text() ?? null)];
}

function pick(options: object, names: readonly string[]): object {
  return Object.fromEntries(
    names.map((name) => [name, Object(options)[name]]).filter(([, value]) => value !== undefined),
  );
}

/** Without the line, which moves whenever one above it is added. */
const warningId = ({ kind, key, message, origin }: ConfigIssue): string =>
  JSON.stringify([kind, key, message, origin?.source]);

export class Binder {
  readonly limits: Limits;
  readonly #type: Blueprint;
  readonly #configOptions: ConfigOptions;
  readonly #bindOptions: BindOptions;
  /** The warnings that were given, and have not gone away since. */
  #given = new Set<string>();

  constructor(schema: Schema, options: ConfigOptions & BindOptions) {
    this.#type = toType(schema);
    this.#configOptions = pick(options, CONFIG_OPTIONS);
    this.#bindOptions = pick(options, BIND_OPTIONS);
    this.limits = new Store(this.#configOptions).limits;
  }

  bind(layers: readonly Layer[]): BoundSettings {
    const { onWarning: warn = printWarning } = this.#bindOptions;
    const standing = new Set<string>();
    const onWarning = (warning: ConfigIssue): void => {
      const id = warningId(warning);
      if (!this.#given.has(id)) warn(warning);
      this.#given.add(id);
      standing.add(id);
    };
    const store = new Store(this.#configOptions);
    store.merge(layers);
    const { value, top } = bind(store, [], this.#type, { ...this.#bindOptions, onWarning });
    this.#given = standing;
    return { settings: value, texts: isOpaque(value) ? consumed(top) : undefined };
  }
}
