import { ConfigError } from "../error.ts";
import { showError } from "./_problems.ts";
import { screenOf } from "./_screen.ts";

/** Gives what `read` does. If the settings are bad, says why and ends the process with 1. */
export function orExit<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    // The global, since an import of `node:process` slows every start and fails in a browser.
    const host: Partial<NodeJS.Process> | undefined = globalThis.process;
    // A bundler's or an edge runtime's stand-in for it has no stream.
    if (error instanceof ConfigError && host?.stderr && host.exit) {
      // Node would drop what a full pipe has not taken by the time of the exit.
      Object(host.stderr)._handle?.setBlocking?.(true);
      console.error(showError(error, screenOf(host.stderr)));
      host.exit(1);
    }
    throw error;
  }
}
