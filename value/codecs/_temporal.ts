export class NoTemporal extends Error {}

/** `Temporal`, or an error that says what to do. Only the features that need it ask. */
export function theTemporal(): typeof Temporal {
  if (typeof Temporal !== "undefined") return Temporal;
  throw new NoTemporal(
    "Cannot use a date, a time or a duration: this runtime has no Temporal; " +
      "use Deno 2.7 or later, or Keelson's npm package, which has a polyfill",
  );
}
