import { spawnSync } from "node:child_process";
import process from "node:process";

/** Runs a program on this terminal. If it fails, this process ends with its status. */
export function runOrExit(program, args, options) {
  const { status, error } = spawnSync(program, args, { stdio: "inherit", ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}
