// The npm edition has a loader of the polyfill in place of this file.
import { tooOld } from "./versions.ts";

/** `Temporal`, or an error that says what to do. Only the features that need it ask. */
export function theTemporal(): typeof Temporal {
  if (typeof Temporal !== "undefined") return Temporal;
  throw tooOld("use a date, a time or a duration", "Temporal");
}
