// Nothing outside this folder asks which runtime it is on.
import { denoRuntime } from "./_deno.ts";
import type { Runtime } from "./_interface.ts";
import { nodeRuntime } from "./_node.ts";

export const isDeno: boolean = "Deno" in globalThis;
export const runtime: Runtime = isDeno ? denoRuntime : nodeRuntime;

/** False in a browser, even if a bundler has put a `process` there, whose `env` is then empty. */
export function hasEnvironment(): boolean {
  if (isDeno) return true;
  const { process } = globalThis;
  return process?.env !== undefined && !Reflect.get(process, "browser");
}

/** How the runtime has put `.env` files in the environment, if it has. Deno does not tell. */
export function loadsEnvFiles(): "by itself" | "by a flag" | undefined {
  // On Deno, the first look at `process` loads the Node layer, which slows the start.
  if (isDeno) return undefined;
  const { execArgv = [], versions } = globalThis.process ?? {};
  if (execArgv.some((arg) => arg.startsWith("--env-file"))) return "by a flag";
  return versions?.bun && !execArgv.includes("--no-env-file") ? "by itself" : undefined;
}

/** Empties the program's arguments, in each place where code may look for them. */
export function clearArguments(): void {
  globalThis.process.argv.splice(2);
  if (isDeno) Deno.args.splice(0);
}
