// The npm edition has a loader of the polyfill in place of this file.
import { OldRuntime, tooOld } from "./versions.ts";

const ACTION = "use a date, a time or a duration";

/** `Temporal`, or an error that says what to do. Only the features that need it ask. */
export function theTemporal(): typeof Temporal {
  if (typeof Temporal !== "undefined") return Temporal;
  if ("Deno" in globalThis) throw tooOld(ACTION, "Temporal");
  throw new OldRuntime(
    `Cannot ${ACTION}: this runtime has no Temporal; ` +
      "install @keelson/kit from npm, not from JSR, since the npm package has a polyfill",
  );
}
