import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { newMark } from "../end/_family.ts";
import { canUseShell } from "../end/_helper.ts";
import { Tree } from "../end/_tree.ts";
import { Failure } from "../report/_failure.ts";
import type { ByteSource, Child } from "../runtime/_interface.ts";
import { Files } from "./_files.ts";
import { checkUnused, inputSource } from "./_input.ts";
import { guard, type Reach } from "./_reach.ts";
import { spawn, spawnRequest } from "./_spawn.ts";
import { streamsOf } from "./_stdio.ts";

/** A child that has started. */
export interface Started {
  readonly child: Child;
  readonly tree: Tree;
}

/** The children of a run, with all that must be closed when they are done. */
export interface Launched {
  readonly stages: readonly Started[];
  readonly files: Files;
  readonly input: ByteSource | undefined;
}

/** A run that could not start. `gone` resolves when the stages before the fault have been ended. */
export interface NotLaunched {
  readonly failure: Failure;
  readonly gone: Promise<unknown>;
}

/** Starts a child for each command, or leaves nothing open. `live` is set by `start`. */
export function launch(
  commands: readonly Command[],
  settings: RunRules,
  live: boolean,
  reach: Reach,
): Launched | NotLaunched {
  const { stdin } = commands[0]!;
  const streams = streamsOf(stdin, settings, live);
  const detached = reach.by === "group";
  const isMarked = settings.cleanup && reach.by === "family";
  const marks = commands.map(() => isMarked ? newMark() : undefined);
  // Without an `sh` there is no watchdog, and only the runtime ends a child after a crash.
  const outlivesCrash = reach.isGuarded && !detached && canUseShell();

  const stages: Started[] = [];
  let files: Files | undefined;
  try {
    const aborted = settings.signals.find((signal) => signal.aborted);
    if (aborted) {
      throw new Failure("Aborted", "was aborted before it started", { cause: aborted.reason });
    }
    checkUnused(stdin);
    const requests = commands.map((command, index) =>
      inStage(index, () => ({
        ...spawnRequest(command, settings, marks[index]),
        stdin: index === 0 ? streams.stdin : "piped" as const,
        stdout: index === commands.length - 1 ? streams.stdout : "piped" as const,
        stderr: streams.stderr,
        detached,
        outlivesCrash,
      }))
    );
    files = new Files(stdin, settings);
    for (const [index, request] of requests.entries()) {
      const child = inStage(index, () => spawn(request));
      const descendants = guard(child, reach, settings, marks[index]);
      stages.push({ child, tree: new Tree(child, descendants, settings) });
    }
    return { stages, files, input: inputSource(stdin, files.input) };
  } catch (failure) {
    files?.close();
    const gone = Promise.all(stages.map(abandon));
    if (!(failure instanceof Failure)) throw failure;
    return { failure, gone };
  }
}

function inStage<T>(index: number, step: () => T): T {
  try {
    return step();
  } catch (failure) {
    throw failure instanceof Failure ? failure.inStage(index) : failure;
  }
}

/** Ends the child before its stdin is closed, or the child would act on an empty input. */
async function abandon({ child, tree }: Started): Promise<void> {
  await tree.end("SIGTERM");
  for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe?.close();
  child.unref();
}
