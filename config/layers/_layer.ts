import { string } from "../../value/codecs/_text.ts";
import { type ConfigError, type ConfigErrorKind, loadError } from "../error.ts";
import type { Limits } from "../options.ts";
import { Leaf, Section } from "./_nodes.ts";
import type { Variables } from "./_variables.ts";

/** How the values of a layer behave. */
export interface Traits {
  /** Its values are all text, as those of the environment are. */
  readonly isText?: boolean;
  /** A value stands beside the keys that lower layers have below it, and does not replace them. */
  readonly isFlat?: boolean;
  /** It holds variables that were not meant for this program, so none is an unknown key. */
  readonly isAmbient?: boolean;
  readonly substitutes?: boolean | undefined;
  readonly appendsLists?: boolean;
}

/** What one source gave. Once it is in a stack, only lines and secrecy are ever filled in. */
export class Layer implements Traits {
  readonly isText: boolean;
  readonly isFlat: boolean;
  readonly isAmbient: boolean;
  readonly substitutes: boolean;
  readonly appendsLists: boolean;
  root: Section;
  /** Values whose keys depend on what other layers, the schema or the read name. */
  variables: Variables | undefined = undefined;
  /** The variables of a `.env` file by name, whatever their prefix, for substitution. */
  scope: Map<string, Leaf> | undefined = undefined;
  /** The leaf whose text this layer was parsed or split from. */
  within: Leaf | undefined = undefined;
  hasDottedNames = false;
  hasIndexes = false;
  /** Fills in the lines, for a format whose parser gives none. */
  findLines: (() => void) | undefined = undefined;
  #values = 0;

  constructor(readonly name: string, readonly limits: Limits, traits: Traits = {}) {
    this.isText = traits.isText ?? false;
    this.isFlat = traits.isFlat ?? this.isText;
    this.isAmbient = traits.isAmbient ?? false;
    this.substitutes = traits.substitutes ?? true;
    this.appendsLists = traits.appendsLists ?? false;
    this.root = new Section(this);
  }

  locate(): void {
    const { findLines } = this;
    this.findLines = undefined;
    findLines?.();
  }

  /** Counts one value against the limits. */
  admit(depth: number, line = 0): void {
    if (++this.#values > this.limits.values) throw this.tooMany(line);
    if (depth > this.limits.depth) throw this.tooDeep(line);
  }

  tooMany(line = 0): ConfigError {
    const cause = `it holds more than ${this.limits.values} values, counting what aliases repeat`;
    return this.error(`${cause}; raise limits.values to allow that`, line, "LimitExceeded");
  }

  tooDeep(line = 0): ConfigError {
    const cause = `it is nested more than ${this.limits.depth} levels deep, or contains itself`;
    return this.error(`${cause}; limits.depth sets the most`, line, "LimitExceeded");
  }

  /** A leaf of plain text, from a variable, a flag or a mounted file if `name` is given. */
  text(text: string, line: number, name?: string): Leaf {
    this.admit(1, line);
    const leaf = new Leaf(this, text, string, line);
    leaf.name = name;
    return leaf;
  }

  error(cause: string, line = 0, kind: ConfigErrorKind = "ParseError"): ConfigError {
    return loadError(kind, line > 0 ? { source: this.name, line } : { source: this.name }, cause);
  }
}
