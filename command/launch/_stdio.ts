// Which of a child's streams are pipes to this process.
import type { RunRules } from "../describe/_rules.ts";
import type { CommandInput } from "../describe/stdin.ts";
import { runtime } from "../runtime/_current.ts";
import type { SpawnRequest, Stdio } from "../runtime/_interface.ts";

type Streams = Pick<SpawnRequest, "stdin" | "stdout" | "stderr">;

/** The streams of a run as a whole. Throws a `TypeError` for options that rule each other out. */
export function streamsOf(stdin: CommandInput, settings: RunRules, live: boolean): Streams {
  if (stdin === "pipe" && !live) {
    throw new TypeError('Cannot use stdin: "pipe" with run(): only start() can write to it');
  }
  const { stdout, stderr, teeStdout, teeStderr, echo } = settings;
  const isMerged = stderr === "stdout";
  const out = stdio(stdout, teeStdout && "teeStdout", echo);
  const err = isMerged && out === "piped"
    ? out
    : stdio(isMerged ? stdout : stderr, teeStderr && "teeStderr", echo);
  return {
    stdin: stdin === "null" || stdin === "inherit" ? stdin : "piped",
    stdout: out,
    stderr: isMerged && err === "inherit" ? "stdout" : err,
  };
}

/** Whether the child is to have the parent's terminal. */
export function sharesTerminal({ stdout, stderr }: RunRules): boolean {
  return stdout === "inherit" || stderr === "inherit";
}

/** Whether it shares it, and the parent has one. */
export function hasTerminal(settings: RunRules): boolean {
  return sharesTerminal(settings) && runtime.hasTerminal();
}

function stdio(destination: RunRules["stderr"], tee: string | undefined, echo: boolean): Stdio {
  if (destination === "inherit" && tee) {
    throw new TypeError(
      `Cannot use "${tee}" with "inherit": that output never passes through this process. ` +
        'Use echo: true in place of "inherit"',
    );
  }
  if (destination === "inherit") return destination;
  return destination === "null" && !tee && !echo ? destination : "piped";
}
