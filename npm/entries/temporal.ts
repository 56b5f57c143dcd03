/**
 * The `Temporal` that Keelson's dates and durations belong to: the runtime's own where there is
 * one, and a polyfill elsewhere. No global changes.
 *
 * @module
 */

export { Temporal } from "temporal-polyfill";
