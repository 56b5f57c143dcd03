// Except on Deno, the npm edition has a loader of the polyfill in place of this file.
import { OldRuntime } from "./versions.ts";

/** `Temporal`, or an error that says what to do. Only the features that need it ask. */
export function theTemporal(): typeof Temporal {
  if (typeof Temporal !== "undefined") return Temporal;
  throw new OldRuntime(
    "Cannot use a date, a time or a duration: this runtime has no Temporal; " +
      "install @keelson/kit from npm, not from JSR, since the npm package has a polyfill",
  );
}
