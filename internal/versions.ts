/** The runtime lacks what a feature needs. */
export class OldRuntime extends Error {}

export function tooOld(action: string, lack: string): OldRuntime {
  return new OldRuntime(`Cannot ${action}: this runtime has no ${lack}; use Deno 2.7 or later`);
}
