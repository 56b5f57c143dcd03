import { tooOld } from "../../internal/versions.ts";
import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { canFindFamilies, Family } from "../end/_family.ts";
import { canSignalGroups, Group } from "../end/_group.ts";
import { Tree } from "../end/_tree.ts";
import { Failure } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import type { ByteSource, Child } from "../runtime/_interface.ts";
import { Files } from "./_files.ts";
import { checkUnused, inputSource } from "./_input.ts";
import { spawn, spawnRequest } from "./_spawn.ts";
import { sharesTerminal, streamsOf } from "./_stdio.ts";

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
): Launched | NotLaunched {
  const { stdin } = commands[0]!;
  const streams = streamsOf(stdin, settings, live);
  const mayBeEnded = live || settings.timeout !== undefined || settings.signals.length > 0;
  // A group of its own costs time and takes the terminal away, so it is made only if it may be used.
  const detached = settings.killTree && mayBeEnded && !sharesTerminal(settings) &&
    canSignalGroups();
  if (detached && !runtime.canDetach()) {
    throw tooOld("run a command whose descendants may have to be ended", "process groups");
  }
  if (streams.stderr === "stdout" && !runtime.canRedirect()) {
    throw tooOld('use stderr: "stdout" with stdout: "inherit"', "way to join them", "2.7.8");
  }
  const descendantsOf = ({ pid }: Child) => {
    if (detached) return new Group(pid, settings.killGrace);
    const isWanted = settings.killTree && (mayBeEnded || commands.length > 1);
    return isWanted && canFindFamilies()
      ? new Family(pid, settings.killGrace, mayBeEnded)
      : undefined;
  };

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
        ...spawnRequest(command, settings),
        stdin: index === 0 ? streams.stdin : "piped" as const,
        stdout: index === commands.length - 1 ? streams.stdout : "piped" as const,
        stderr: streams.stderr,
        detached,
      }))
    );
    files = new Files(stdin, settings);
    for (const [index, request] of requests.entries()) {
      const child = inStage(index, () => spawn(request));
      stages.push({ child, tree: new Tree(child, descendantsOf(child), settings) });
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

/** Its input stays open until it has been ended, so that it does not take that for empty. */
async function abandon({ child, tree }: Started): Promise<void> {
  await tree.end("SIGTERM");
  for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe?.close();
  child.unref();
}
