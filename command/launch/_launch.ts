import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { canSignalGroups } from "../end/_group.ts";
import { Tree } from "../end/_tree.ts";
import { Failure } from "../report/_failure.ts";
import type { ByteSource, Child } from "../runtime/_interface.ts";
import { Files } from "./_files.ts";
import { checkUnused, inputSource } from "./_input.ts";
import { spawn, spawnRequest } from "./_spawn.ts";

/** A child that has started, with all that must be closed when it is done. */
export interface Launched {
  readonly child: Child;
  readonly tree: Tree;
  readonly files: Files;
  readonly input: ByteSource | undefined;
}

/** Starts a child, or throws a `Failure` and leaves nothing open. `live` is set by `start`. */
export function launch(command: Command, settings: RunRules, live: boolean): Launched {
  const aborted = settings.signals.find((signal) => signal.aborted);
  if (aborted) {
    throw new Failure("Aborted", "was aborted before it started", { cause: aborted.reason });
  }
  checkUnused(command.stdin);
  const request = spawnRequest(command, command.cwd ?? settings.cwd);
  // A group of its own costs time and takes the terminal away, so it is made only if it may be used.
  const mayBeEnded = live || settings.timeout !== undefined || settings.signals.length > 0;
  const detached = settings.killTree && mayBeEnded && canSignalGroups();
  const files = new Files(command.stdin, settings);
  let child: Child;
  try {
    child = spawn({ ...request, detached });
  } catch (failure) {
    files.close();
    throw failure;
  }
  const tree = new Tree(child, detached, settings);
  return { child, tree, files, input: inputSource(command.stdin, files.input) };
}
