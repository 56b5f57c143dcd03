import { textEncoder } from "../../internal/encoding.ts";
import { checkNames, checkSwitch } from "../../internal/options.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { checkText, refuseArgument, reveal } from "../describe/_check.ts";
import { shutdown } from "../end/_hold.ts";
import { Failure } from "../report/_failure.ts";
import type { CommandOutput } from "../report/output.ts";
import { runtime } from "../runtime/_current.ts";
import { ignore, type StreamName } from "../runtime/_interface.ts";
import type { CommandSignal, KillSignal } from "../runtime/signal.ts";
import type { Feed } from "../stream/_feed.ts";
import type { Writer } from "../stream/_writer.ts";
import type { Begun } from "./_begin.ts";

/** A command that {@linkcode start} has started. With `await using`, it ends with the block. */
export interface RunningCommand extends AsyncDisposable {
  /** The child's process id. In a pipeline, that of the last stage. */
  readonly pid: number;
  /**
   * The lines of a stream as they come, without their endings. A slow loop slows the child down,
   * and leaving the loop does not end it. After the last line the loop throws what `wait` would,
   * unless `kill` ended the run. Invalid UTF-8 is an error, or with `lossy` becomes U+FFFD.
   *
   * @example Follow the progress on stderr
   * ```ts
   * import { Command, start } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * await using child = start(Command.shell("echo fetching >&2; echo done >&2"));
   * const steps = [];
   * for await (const line of child.lines("stderr")) steps.push(line);
   * assertEquals(steps, ["fetching", "done"]);
   * ```
   *
   * @throws {TypeError} If the stream is not read by this process, or another loop is reading it.
   * @throws {CommandError} `InvalidOutput` for invalid UTF-8, or if output was lost because nothing
   * read it in time. After the last line, the error of a run that failed.
   */
  lines(
    stream?: "stdout" | "stderr",
    options?: { readonly lossy?: boolean | undefined },
  ): AsyncGenerator<string, void, undefined>;
  /**
   * The bytes of a stream as they come, for prompts and progress bars, which end no line. It goes on
   * where an earlier loop stopped, and is otherwise like `lines`.
   *
   * @example Answering a prompt
   * ```ts
   * import { Command, start } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * const asks = Command.shell('printf "Name? "; read name; echo "Hi $name"', { stdin: "pipe" });
   * await using child = start(asks);
   * for await (const _ of child.chunks()) break;
   * await child.write("Ada\n");
   * assertEquals((await child.wait()).text(), "Name? Hi Ada");
   * ```
   *
   * @throws {TypeError} If the stream is not read by this process, or another loop is reading it.
   * @throws {CommandError} `InvalidOutput` if output was lost because nothing read it in time.
   * After the last chunk, the error of a run that failed.
   */
  chunks(stream?: "stdout" | "stderr"): AsyncGenerator<Uint8Array<ArrayBuffer>, void, undefined>;
  /**
   * Sends `data` to a command with `stdin: "pipe"`, after what was written before. Resolves when the
   * pipe has taken it. A `Secret` is masked in errors from then on.
   *
   * @example Feed a program piece by piece
   * ```ts
   * import { cmd, start } from "@keelson/kit/command";
   * import { assertEquals } from "@std/assert";
   *
   * await using sort = start(cmd`sort`.with({ stdin: "pipe" }));
   * await sort.write("b\n");
   * await sort.write("a\n");
   * await sort.closeStdin();
   * assertEquals((await sort.wait()).lines(), ["a", "b"]);
   * ```
   *
   * @throws {TypeError} Without `stdin: "pipe"`, or after `closeStdin`.
   * @throws {CommandError} `WriteInputFailed` as a rejection, if the child reads no more. That does
   * not fail the run.
   */
  write(data: string | Uint8Array | Secret): Promise<void>;
  /**
   * Ends the child's input once all that was written has been sent. It may be called again.
   *
   * @throws {TypeError} Without `stdin: "pipe"`.
   */
  closeStdin(): Promise<void>;
  /**
   * Sends one signal to the child, or to each stage, and not to descendants. No SIGKILL follows, and
   * the run goes on unless the child ends. It does nothing once the child has exited.
   *
   * @throws {TypeError} If `name` is no such signal. Windows has only SIGTERM and SIGKILL.
   */
  signal(name: CommandSignal): void;
  /**
   * The outcome, as {@linkcode run} gives it. A run that `kill` cut short is `Aborted`.
   *
   * @throws {CommandError} As a rejection, if the run failed.
   */
  wait(): Promise<CommandOutput>;
  /**
   * Ends the tree: `signal` first, which is SIGTERM by default, and SIGKILL after the grace period.
   * Resolves when it is gone, and may be called at any time.
   *
   * @example Stop a program, and all that it started
   * ```ts
   * import { Command, CommandError, start } from "@keelson/kit/command";
   * import { assertEquals, assertRejects } from "@std/assert";
   *
   * const child = start(Command.shell("sleep 60 & sleep 60"));
   * await child.kill();
   * assertEquals((await assertRejects(() => child.wait(), CommandError)).kind, "Aborted");
   * ```
   *
   * @throws {TypeError} If `signal` is no {@linkcode KillSignal}.
   */
  kill(signal?: KillSignal): Promise<void>;
}

const KILL_SIGNALS: readonly KillSignal[] = ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGKILL"];
const OTHER_SIGNALS: readonly CommandSignal[] = [
  "SIGABRT",
  "SIGALRM",
  "SIGCONT",
  "SIGPIPE",
  "SIGSTOP",
  "SIGTSTP",
  "SIGTTIN",
  "SIGTTOU",
  "SIGUSR1",
  "SIGUSR2",
  "SIGWINCH",
];
const WINDOWS_SIGNALS: readonly CommandSignal[] = ["SIGTERM", "SIGKILL"];

export function running({ execution, outcome, wait }: Begun): RunningCommand {
  const { reporter, streams } = execution;
  // Nobody is obliged to wait, so a failure must not be an unhandled rejection.
  const settled = outcome.then(ignore, ignore);

  function feed(stream: StreamName): Feed {
    if (stream !== "stdout" && stream !== "stderr") {
      refuseArgument("the stream", '"stdout" or "stderr"', stream);
    }
    const feed = streams.feed(stream);
    if (feed) return feed;
    throw new TypeError(`Cannot read ${stream}: the option "${stream}" sends it elsewhere`);
  }

  async function* read<T>(items: AsyncGenerator<T, void, undefined>) {
    try {
      yield* items;
    } catch (failure) {
      throw failure instanceof Failure ? reporter.toError(failure) : failure;
    }
    await settled;
    await shutdown();
    if (!execution.wasKilled) await outcome;
  }

  function writer(): Writer {
    if (streams.writer) return streams.writer;
    throw new TypeError('Cannot use the input of the child: its command needs stdin: "pipe"');
  }

  function bytesOf(data: string | Uint8Array | Secret): Uint8Array {
    if (data instanceof Uint8Array) return new Uint8Array(data); // The write may have to wait.
    if (typeof data === "string") return textEncoder().encode(data);
    if (!(data instanceof Secret)) {
      refuseArgument("the data", "text, a Uint8Array or a Secret", data);
    }
    const text = reveal(checkText("the data", data));
    reporter.hide(text);
    return bytesOf(text);
  }

  function kill(signal: KillSignal = "SIGTERM"): Promise<void> {
    checkSignal(signal, KILL_SIGNALS);
    return execution.kill(signal).then(() => settled);
  }

  return {
    pid: execution.pid,
    lines(stream = "stdout", options = {}) {
      checkNames("lines()", options, ["lossy"]);
      checkSwitch("lossy", options.lossy);
      return read(feed(stream).lines(options.lossy ?? false));
    },
    chunks: (stream = "stdout") => read(feed(stream).chunks()),
    write(data) {
      if (writer().isClosed) throw new TypeError("Cannot write: closeStdin() has been called");
      return unwatched(
        writer().write(bytesOf(data)).then((wasTaken) => {
          if (wasTaken) return;
          const problem = "did not take all of a write: it reads no more";
          throw reporter.toError(new Failure("WriteInputFailed", problem, {}, 0));
        }),
      );
    },
    closeStdin: () => writer().close(),
    signal(name) {
      checkSignal(
        name,
        runtime.isWindows() ? WINDOWS_SIGNALS : [...KILL_SIGNALS, ...OTHER_SIGNALS],
      );
      execution.signal(name);
    },
    wait: () => unwatched(wait()),
    kill,
    [Symbol.asyncDispose]: () => kill(),
  };
}

function checkSignal(name: CommandSignal, known: readonly CommandSignal[]): void {
  if (!known.includes(name)) refuseArgument("the signal", `one of ${known.join(", ")}`, name);
}

/** `promise`, whose rejection does not end the process if nobody waits for it. */
function unwatched<T>(promise: Promise<T>): Promise<T> {
  promise.catch(ignore);
  return promise;
}
