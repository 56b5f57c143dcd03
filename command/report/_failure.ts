import { maskText } from "../../internal/secrecy/mod.ts";
import { codeOf } from "../runtime/_interface.ts";
import type { CommandError, CommandErrorKind } from "./output.ts";

type Details = Omit<ConstructorParameters<typeof CommandError>[2], "command" | "output">;

/** What went wrong, before it is known which command the error names and what the child wrote. */
export class Failure {
  constructor(
    readonly kind: CommandErrorKind,
    /** Follows the command in the message: `timed out after 300 ms`. */
    readonly problem: string,
    readonly details: Details = {},
    /** The position of the command that is to blame, unless the run as a whole is. */
    readonly stage?: number,
  ) {}

  inStage(stage: number): Failure {
    return new Failure(this.kind, this.problem, this.details, stage);
  }
}

const REASONS: Readonly<Record<string, string>> = {
  E2BIG: "the arguments and the environment are too long",
  EACCES: "permission denied",
  EAGAIN: "the limit on processes is reached; see ulimit -u, or the pids limit of a container",
  EIO: "the device reported an error",
  EISDIR: "it is a directory",
  EMFILE: "there are too many open files",
  ENOENT: "no such file or directory",
  ENOEXEC: "the file is not a program for this system",
  ENOSPC: "no space is left on the device",
  ENOTDIR: "a part of the path is not a directory",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

/** Words for a runtime's error, chosen by its code: its own message can quote an argument. */
export function reasonOf(error: unknown, more: Readonly<Record<string, string>> = {}): string {
  const code = codeOf(error);
  if (code === undefined) return `the runtime reported a ${Object(error).name ?? "failure"}`;
  return more[code] ?? REASONS[code] ?? `the system reported ${code}`;
}

export function showPath(path: string | URL): string {
  return JSON.stringify(maskText(String(path)));
}
