// Counts what one source gives against the limits, while it loads.
import { type ConfigError, loadError } from "../error.ts";
import { atLeastDefault, type Limits } from "../options.ts";

export class Meter {
  #values = 0;
  /** What else the values will cost: the sections behind dotted names, and the words of variables. */
  #extras = 0;
  #isLoading = true;
  #levels = 0;
  #longestName = 0;

  constructor(readonly source: string, readonly limits: Limits) {}

  /** Counts one value, which stands `depth` levels down. */
  count(depth: number, line = 0): void {
    this.#values++;
    this.#levels += depth;
    if (this.#values > this.limits.values) throw this.tooMany(line);
    this.checkDepth(depth, line);
  }

  /** Extras count only against the default limit or a higher one, since they are no values. */
  countExtras(count: number, line = 0): void {
    if (!this.#isLoading) return;
    this.#extras += count;
    const most = atLeastDefault(this.limits, "values");
    if (this.#values + this.#extras > most) throw this.tooMany(line);
  }

  noteName(name: string): void {
    this.#longestName = Math.max(this.#longestName, name.length);
  }

  /** The most that all keys can come to, written out, if each level costs `extra` besides its name. */
  mostKeyLength(extra: number): number {
    return this.#levels * (this.#longestName + extra);
  }

  checkDepth(depth: number, line = 0): void {
    if (depth > this.limits.depth) throw this.tooDeep(line);
  }

  /** Ends the loading. Each read puts variables at their keys anew, which must not count again. */
  stop(): void {
    this.#isLoading = false;
  }

  tooMany(line = 0): ConfigError {
    const cause = `it holds more than ${this.limits.values} values, counting what aliases repeat`;
    return this.excess(`${cause}; raise limits.values to allow that`, line);
  }

  tooDeep(line = 0): ConfigError {
    const cause = `it is nested more than ${this.limits.depth} levels deep, or contains itself`;
    return this.excess(`${cause}; limits.depth sets the most`, line);
  }

  excess(cause: string, line = 0): ConfigError {
    const { source } = this;
    return loadError("LimitExceeded", line > 0 ? { source, line } : { source }, cause);
  }
}
