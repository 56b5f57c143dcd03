import { runtime } from "./_current.ts";
import { systemProgram } from "./_windows.ts";

/** The POSIX shell. Deno's `--allow-run=sh` may name another path to it than `/bin/sh`. */
export function shellPath(): string {
  return runtime.mayRun("/bin/sh") ? "/bin/sh" : "sh";
}

/** One of Windows' own programs. */
export function windowsPath(name: "cmd" | "taskkill"): string {
  return systemProgram(name, runtime.readableEnv(["SystemRoot"]));
}
