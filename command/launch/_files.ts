import type { RunRules } from "../describe/_rules.ts";
import type { CommandFile } from "../describe/options.ts";
import type { CommandInput } from "../describe/stdin.ts";
import { Failure, reasonOf, showPath } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import {
  codedError,
  type OpenFile,
  type OpenMode,
  type StreamName,
} from "../runtime/_interface.ts";
import { parentSink, Sink, writeFailure } from "./_sinks.ts";

type Role = "input" | "output" | "tee";

interface OutputFile {
  file: OpenFile;
  append: boolean;
  readonly name: string;
  readonly sink: Sink;
}

/** A descriptor that this process was given. Opening it by name would start at its beginning. */
const DESCRIPTOR = /^(?:file:\/\/)?\/(?:dev|dev\/fd|proc\/self\/fd)\/(stdout|stderr|\d+)$/;
const STREAMS: Readonly<Record<string, StreamName>> = {
  1: "stdout",
  2: "stderr",
  stdout: "stdout",
  stderr: "stderr",
};

/** The files of one run. Opening them empties none, so a run that cannot start loses nothing. */
export class Files {
  readonly input: OpenFile | undefined;
  /** Where each stream is written. A file that several options name is one sink. */
  readonly sinks: Record<StreamName, Set<Sink>> = { stdout: new Set(), stderr: new Set() };
  readonly #opened: OpenFile[] = [];
  readonly #outputs: OutputFile[] = [];
  readonly #parent: Partial<Record<StreamName, Sink>> = {};

  /** Throws a `Failure`. */
  constructor(stdin: CommandInput, settings: RunRules) {
    try {
      if (typeof stdin === "object" && "file" in stdin) {
        this.input = this.#open(stdin.file, "read", "input");
      }
      this.#add("stdout", settings, settings.teeStdout);
      this.#add("stderr", settings, settings.teeStderr);
    } catch (failure) {
      this.close();
      throw failure;
    }
    if (settings.stderr !== "stdout") return;
    for (const sink of this.sinks.stdout) this.sinks.stderr.add(sink);
  }

  /** Empties the files that are not appended to. Throws a `Failure`. */
  empty(): void {
    for (const { file, append, name } of this.#outputs) {
      try {
        if (!append && file.identity !== undefined) file.truncate();
      } catch (error) {
        throw writeFailure(name, error);
      }
    }
  }

  close(): void {
    for (const file of this.#opened.splice(0)) file.close();
  }

  #add(stream: StreamName, settings: RunRules, tee: CommandFile | undefined): void {
    const [sinks, destination] = [this.sinks[stream], settings[stream]];
    if (typeof destination === "object") sinks.add(this.#sinkOf(destination, "output"));
    if (tee) sinks.add(this.#sinkOf(tee, "tee"));
    if (settings.echo && destination !== "stdout") sinks.add(this.#parentSink(stream));
  }

  #parentSink(stream: StreamName): Sink {
    return this.#parent[stream] ??= parentSink(stream);
  }

  #sinkOf({ file: path, append = false }: CommandFile, role: Role): Sink {
    const descriptor = DESCRIPTOR.exec(String(path))?.[1];
    const named = STREAMS[descriptor ?? ""];
    append ||= descriptor !== undefined;
    const file = named ? undefined : this.#open(path, append ? "append" : "write", role);
    const identity = file ? file.identity : runtime.identityOf(named!);
    const isSame = (other: string | undefined) => identity !== undefined && other === identity;
    if (isSame(this.input?.identity)) throw openFailure(path, role, codedError("IsInput"));
    const stream = named ??
      (["stdout", "stderr"] as const).find((name) => isSame(runtime.identityOf(name)));
    if (stream) return this.#parentSink(stream);

    const known = this.#outputs.find((output) => isSame(output.file.identity));
    if (known) return append ? Object.assign(known, { file, append }).sink : known.sink;
    const name = showPath(path);
    const sink = new Sink(name, (bytes) => output.file.write(bytes));
    const output: OutputFile = { file: file!, append, name, sink };
    this.#outputs.push(output);
    return sink;
  }

  #open(path: string | URL, mode: OpenMode, role: Role): OpenFile {
    try {
      const file = runtime.open(path, mode);
      this.#opened.push(file);
      if (file.isDirectory) throw codedError("EISDIR");
      return file;
    } catch (error) {
      throw openFailure(path, role, error);
    }
  }
}

function openFailure(path: string | URL, role: Role, error: unknown): Failure {
  const isInput = role === "input";
  const reason = reasonOf(error, {
    IsInput: "it is also the input file",
    NotCapable: `Deno's permission is missing; add it to --allow-${isInput ? "read" : "write"}`,
  });
  return new Failure(
    isInput ? "OpenInputFailed" : "OpenOutputFailed",
    `did not start: cannot open the ${role} file ${showPath(path)}: ${reason}`,
  );
}
