import type { KillSignal } from "../runtime/signal.ts";

/** A child and what it has started, as far as one way of finding them reaches. */
export interface Descendants {
  /** How long `send` may take before the time that they get to react is counted. */
  readonly sendTime: number;
  /** Signals them all, and tells whether that took the child in. */
  send(signal: KillSignal): Promise<boolean>;
  /** Whether any is left. A `thorough` answer costs more, and counts only the living. */
  remain(thorough: boolean): Promise<boolean>;
  /** Says that the child has exited, and nobody is ending it. */
  outliveChild(): void;
  /** Resolves when those that outlived the child have done what a Ctrl-C set them to do. */
  windDown?(): Promise<void>;
  /** Stops guarding and signalling them, as their numbers can become another's. */
  forget(): void;
}
