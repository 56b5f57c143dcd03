import type { RunRules } from "../describe/_rules.ts";
import type { Launched } from "../launch/_launch.ts";
import { Failure, reasonOf } from "../report/_failure.ts";
import type { Kept } from "../report/_kept.ts";
import type { Reporter, Written } from "../report/_reporter.ts";
import type { ByteSource, Child, StreamName } from "../runtime/_interface.ts";
import { Capture } from "../stream/_capture.ts";
import type { Feed } from "../stream/_feed.ts";
import { pumpInput } from "../stream/_input_pump.ts";
import { link } from "../stream/_link.ts";
import { OutputPump } from "../stream/_output_pump.ts";
import { Tail } from "../stream/_tail.ts";
import { inWholeLines } from "../stream/_whole_lines.ts";
import type { Writer } from "../stream/_writer.ts";

/** How much of the end of stderr is held for a message, besides room for the longest secret. */
const EXCERPT_BYTES = 32 * 1024;
const NOT_CAPTURED = 'was not captured. Use stdout: "capture", with echo: true to show it too';

/** What this process holds of the stdout or the stderr of a run. */
interface Outlet {
  readonly capture: Capture | Tail | undefined;
  readonly feed: Feed | undefined;
  /** Several, if streams are merged into it. */
  readonly pumps: OutputPump[];
}

/** What only `start` needs. It hands them in, so that a bundle which only runs has neither. */
export interface LiveStreams {
  readonly Feed: typeof Feed;
  readonly Writer: typeof Writer;
  /** Gets a child whose stdout and stderr the caller will read and close itself. */
  readonly takePipes?: ((child: Child) => void) | undefined;
}

interface Listener {
  fail(failure: Failure): void;
  /** The reader of this stage has left, and its stdout is being closed. */
  cut(stage: number): void;
  isEnding(): boolean;
}

/** Moves the bytes of one run: into its first stage, from stage to stage, and out. */
export class Streams implements Written {
  readonly stderr: Tail[] = [];
  hasStdout = false;
  /** For `stdin: "pipe"`. */
  readonly writer: Writer | undefined;
  /** Resolves when every stream has ended. */
  readonly done: Promise<unknown>;
  readonly #launched: Launched;
  readonly #outlets: Record<StreamName, Outlet>;
  readonly #pumps: OutputPump[];

  constructor(
    launched: Launched,
    settings: RunRules,
    live: LiveStreams | undefined,
    reporter: Reporter,
    { fail, cut, isEnding }: Listener,
  ) {
    this.#launched = launched;
    const { stages, files, input } = launched;
    const children = stages.map(({ child }) => {
      if (!live?.takePipes) return child;
      live.takePipes(child);
      return { ...child, stdout: undefined, stderr: undefined };
    });
    const isMerged = settings.stderr === "stdout";
    const outlets = this.#outlets = {
      stdout: outlet("stdout", settings, settings.maxStdoutBytes, live),
      stderr: outlet("stderr", settings, settings.maxStderrBytes, live),
    };

    const pump = (name: StreamName, source: ByteSource, note: (chunk: Uint8Array) => void) => {
      const { capture, feed, pumps } = outlets[isMerged ? "stdout" : name];
      const keep = (chunk: Uint8Array) => {
        note(chunk);
        // With no wait between these, a loop that starts from the capture misses no byte.
        capture?.push(chunk);
        return feed?.push(chunk);
      };
      const isShared = isMerged || (name === "stderr" && children.length > 1);
      const whole = isShared ? inWholeLines(source) : source;
      pumps.push(new OutputPump(name, whole, keep, files.sinks[name], fail));
    };
    const { stdout } = children.at(-1)!;
    if (stdout) pump("stdout", stdout, () => this.hasStdout = true);
    for (const child of children) {
      const tail = new Tail(0);
      this.stderr.push(tail);
      if (!child.stderr) continue;
      pump("stderr", child.stderr, (chunk) => {
        // A secret must fit whole, at three bytes to a character, or it cannot be found.
        tail.limit = EXCERPT_BYTES + 6 * reporter.longestValue;
        tail.push(chunk);
      });
    }
    this.#pumps = [...outlets.stdout.pumps, ...outlets.stderr.pumps];

    const links = children.slice(1).map((next, index) =>
      link(children[index]!, next.stdin!, () => cut(index)).then(() => {
        // A stage that is about to be ended must not take a part of its input for all of it.
        if (!isEnding()) next.stdin!.close();
      }, (error) => {
        const problem = `failed: cannot read its stdout: ${reasonOf(error)}`;
        fail(new Failure("ReadOutputFailed", problem, {}, index));
      })
    );
    const ends = Object.values(outlets).map(({ pumps, feed }) =>
      Promise.all(pumps.map(({ done }) => done)).then(() => feed?.close())
    );
    this.done = Promise.all([...links, ...ends]);

    const { stdin } = children[0]!;
    if (input) pumpInput(input, stdin!, fail);
    else if (stdin && live) this.writer = new live.Writer(stdin);
  }

  /** Whether output is waiting for a file, the parent's reader or a loop. */
  get isHeldUp(): boolean {
    return this.#pumps.some(({ delivery }) => delivery);
  }

  feed(name: StreamName): Feed | undefined {
    return this.#outlets[name].feed;
  }

  kept(name: StreamName): Kept {
    const { capture, feed } = this.#outlets[name];
    if (!capture) return { bytes: new Uint8Array(0), truncated: false, gap: NOT_CAPTURED };
    const { truncated } = capture;
    return { bytes: capture.bytes(), truncated, gap: truncated ? feed?.gap : undefined };
  }

  /** Resolves when no loop is reading a stream. */
  loopsEnded(): Promise<unknown> {
    return Promise.all(Object.values(this.#outlets).map(({ feed }) => feed?.loopEnded));
  }

  /** Resolves when what the pipes hold now has been delivered. */
  catchUp(): Promise<unknown> {
    return Promise.all(this.#pumps.map((pump) => pump.catchUp()));
  }

  /** Stops a slow loop from holding the output back. */
  release(): void {
    for (const { feed } of Object.values(this.#outlets)) feed?.release();
  }

  /** Closes what is left open. `byForce` is for pipes that may not have ended. */
  close(byForce: boolean): void {
    this.#closeInput();
    if (byForce) {
      for (const { child } of this.#launched.stages) {
        for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe?.close();
      }
      this.#stopKeeping();
    }
    this.#launched.files.close();
  }

  /**
   * Leaves the pipes to the descendants that hold them, which closing them could end by SIGPIPE.
   * They are read on, without holding this process open.
   */
  leave(): void {
    this.#closeInput();
    this.#stopKeeping();
    for (const { child } of this.#launched.stages) child.unref();
    this.done.then(() => this.#launched.files.close());
  }

  #closeInput(): void {
    this.#launched.input?.close();
    this.writer?.abandon();
    this.#launched.stages[0]!.child.stdin?.close();
  }

  #stopKeeping(): void {
    for (const pump of this.#pumps) pump.stopKeeping();
    for (const { feed } of Object.values(this.#outlets)) feed?.close();
  }
}

function outlet(
  name: StreamName,
  settings: RunRules,
  limit: number | undefined,
  live: LiveStreams | undefined,
): Outlet {
  const destination = settings[name];
  const Keeper = settings.keep === "tail" ? Tail : Capture;
  const capture = destination === "capture" ? new Keeper(limit) : undefined;
  const isReadable = capture !== undefined || typeof destination === "object";
  const feed = live && isReadable ? new live.Feed(name, capture) : undefined;
  return { capture, feed, pumps: [] };
}
