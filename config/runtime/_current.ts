// Nothing else in the module asks which runtime it is on.
import { denoRuntime } from "./_deno.ts";
import type { Runtime } from "./_interface.ts";
import { nodeRuntime } from "./_node.ts";

export const runtime: Runtime = "Deno" in globalThis ? denoRuntime : nodeRuntime;
