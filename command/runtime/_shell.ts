import { runtime } from "./_current.ts";

/** The POSIX shell. Deno's `--allow-run=sh` may name another path to it than `/bin/sh`. */
export function shellPath(): string {
  return runtime.mayRun("/bin/sh") ? "/bin/sh" : "sh";
}
