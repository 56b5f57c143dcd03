import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import process from "node:process";

/** How many test files run at once. A third of a file's time goes to waiting, hence the one more. */
export const JOBS = availableParallelism() + 1;

/** Runs a program on this terminal. If it fails, this process ends with its status. */
export function runOrExit(program, args, options) {
  const { status, error } = spawnSync(program, args, { stdio: "inherit", ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}
