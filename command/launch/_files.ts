import type { RunRules } from "../describe/_rules.ts";
import type { CommandInput } from "../describe/stdin.ts";
import { Failure, reasonOf, showPath } from "../report/_failure.ts";
import { runtime } from "../runtime/_current.ts";
import { codedError, ignore, type OpenFile } from "../runtime/_interface.ts";

/** A file that takes a copy of one stream, or of both. */
export class Tee {
  readonly file: OpenFile;
  readonly #path: string | URL;
  #last: Promise<unknown> = Promise.resolve();

  constructor(file: OpenFile, path: string | URL) {
    this.file = file;
    this.#path = path;
  }

  /** Throws a `Failure`. */
  empty(): void {
    try {
      if (this.file.identity !== undefined) this.file.truncate();
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Writes in turn, as both streams may share the file. Rejects with a `Failure`. */
  write(bytes: Uint8Array): Promise<void> {
    const written = this.#last.then(() => this.file.write(bytes)).catch((error) => {
      throw this.#failure(error);
    });
    this.#last = written.catch(ignore);
    return written;
  }

  #failure(error: unknown): Failure {
    const problem = `failed: cannot write to ${showPath(this.#path)}: ${reasonOf(error)}`;
    return new Failure("WriteOutputFailed", problem);
  }
}

/** The files of one run. Opening them empties none, so a run that cannot start loses nothing. */
export class Files {
  readonly input: OpenFile | undefined;
  readonly stdout: Tee | undefined;
  readonly stderr: Tee | undefined;
  readonly #opened: OpenFile[] = [];

  /** Throws a `Failure`. */
  constructor(stdin: CommandInput, { teeStdout, teeStderr }: RunRules) {
    try {
      if (typeof stdin === "object" && "file" in stdin) this.input = this.#open(stdin.file, "read");
      if (teeStdout) this.stdout = this.#openTee(teeStdout);
      if (teeStderr) this.stderr = this.#openTee(teeStderr);
    } catch (failure) {
      this.close();
      throw failure;
    }
  }

  close(): void {
    for (const file of this.#opened.splice(0)) file.close();
  }

  #open(path: string | URL, mode: "read" | "write"): OpenFile {
    try {
      const file = runtime.open(path, mode);
      this.#opened.push(file);
      if (file.isDirectory) throw codedError("EISDIR");
      return file;
    } catch (error) {
      throw openFailure(path, mode, error);
    }
  }

  #openTee(path: string | URL): Tee {
    const file = this.#open(path, "write");
    const isSame = (other?: OpenFile) => other?.identity && other.identity === file.identity;
    if (isSame(this.input)) throw openFailure(path, "write", codedError("IsInput"));
    return isSame(this.stdout?.file) ? this.stdout! : new Tee(file, path);
  }
}

function openFailure(path: string | URL, mode: "read" | "write", error: unknown): Failure {
  const reason = reasonOf(error, {
    IsInput: "it is also the input file",
    NotCapable: `Deno's permission is missing; add it to --allow-${mode}`,
  });
  const [kind, role] = mode === "read"
    ? ["OpenInputFailed", "input"] as const
    : ["OpenOutputFailed", "tee"] as const;
  return new Failure(
    kind,
    `did not start: cannot open the ${role} file ${showPath(path)}: ${reason}`,
  );
}
