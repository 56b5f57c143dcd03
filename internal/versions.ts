/** The runtime lacks what a feature needs. */
export class OldRuntime extends Error {}

export function tooOld(action: string, lack: string, version = "2.7"): OldRuntime {
  return new OldRuntime(
    `Cannot ${action}: this runtime has no ${lack}; use Deno ${version} or later`,
  );
}
