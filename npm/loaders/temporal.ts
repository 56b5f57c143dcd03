// `Temporal` by a plain import. The polyfill gives the runtime's own, where there is one.
import { Temporal } from "temporal-polyfill";

export const theTemporal = (): typeof Temporal => Temporal;
