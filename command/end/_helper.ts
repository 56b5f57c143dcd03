import { textDecoder } from "../../internal/encoding.ts";
import { runtime } from "../runtime/_current.ts";
import type { SpawnRequest } from "../runtime/_interface.ts";
import { shellPath } from "../runtime/_shell.ts";

interface Answer {
  readonly code: number | undefined;
  readonly stdout: string;
}

/** Runs a program that helps to end a tree. Gives `undefined` if it cannot be run. */
export async function helper(
  request: Pick<SpawnRequest, "program" | "args" | "clearEnv" | "detached">,
): Promise<Answer | undefined> {
  if (!runtime.mayRun(request.program)) return undefined;
  try {
    const child = runtime.spawn({ ...request, stdin: "null", stdout: "piped", stderr: "null" });
    let stdout = "";
    for (let chunk; (chunk = await child.stdout!.read());) {
      stdout += textDecoder().decode(chunk);
    }
    return { code: (await child.status).code, stdout };
  } catch {
    return undefined;
  }
}

/** Whether there may be an `sh` to search for processes and to guard them. */
export function canUseShell(): boolean {
  return !runtime.isWindows() && runtime.mayRun(shellPath());
}

export function sh(script: string, detached = false): Promise<Answer | undefined> {
  return helper({ program: shellPath(), args: ["-c", script], clearEnv: true, detached });
}
