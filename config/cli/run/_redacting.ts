// `--redact`: the program's output, with each secret masked.
import { Buffer } from "node:buffer";
import { CommandError, type RunningCommand } from "../../../command/mod.ts";
import { runtime as processes } from "../../../command/siblings.ts";
import { isDistinct, redactKnown, secretsIn } from "../../../internal/secrecy/mod.ts";
import { Setting } from "../../reading/_setting.ts";
import { everySecret } from "../../reading/explain.ts";
import { runtime } from "../../runtime/_current.ts";
import { keysInVariable, type Loaded } from "../_loading.ts";
import type { Variable } from "./_environment.ts";

/** What `redact` knows, and the secrets among the program's variables that are no setting. */
export function secretsOf({ store }: Loaded, variables: readonly Variable[]): Set<string> {
  const added = variables.flatMap(({ text, setting }) => [
    ...secretsIn(text, setting.writtenClues()),
    ...setting.secretsUsed().flatMap((used) => used.text || []),
  ]);
  const inherited = Object.entries(runtime.variables() ?? {})
    .flatMap(([name, text]) => secretsIn(text ?? "", { names: [[name]] }))
    .filter(isDistinct);
  const settings = everySecret(Setting.of(store, { path: [] }));
  return new Set([...settings, ...added, ...inherited, ...keysInVariable()]);
}

/** A carriage return ends a line too, or a progress bar would never be shown. */
const endsLine = (byte: number): boolean => byte === 0x0a || byte === 0x0d;

function redactedLine(line: Buffer, secrets: ReadonlySet<string>): Buffer {
  const text = line.toString();
  const masked = redactKnown(text, secrets);
  // Its bytes need not be UTF-8, so they are kept if they can be.
  if (masked === text) return line;
  // The mask for the first line of a private key covers that line's ending too.
  const ending = endsLine(line.at(-1)!) ? text.at(-1)! : "";
  return Buffer.from(masked.endsWith(ending) ? masked : masked + ending);
}

function redactedLines(bytes: Buffer, secrets: ReadonlySet<string>): Buffer {
  // Most output has no secret, and one search is far quicker than one for each line.
  const text = bytes.toString();
  if (redactKnown(text, secrets) === text) return bytes;
  const lines: Buffer[] = [];
  for (let start = 0, end = 1; end <= bytes.length; end++) {
    if (end < bytes.length && !endsLine(bytes[end - 1]!)) continue;
    lines.push(redactedLine(bytes.subarray(start, end), secrets));
    start = end;
  }
  return Buffer.concat(lines);
}

/** `chunks`, cut anew so that none ends inside a line, but for the last. */
async function* wholeLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let unfinished: Uint8Array[] = [];
  try {
    for await (const chunk of chunks) {
      const end = chunk.findLastIndex(endsLine) + 1;
      if (end > 0) {
        yield Buffer.concat([...unfinished, chunk.subarray(0, end)]);
        unfinished = [];
      }
      unfinished.push(chunk.subarray(end));
    }
  } catch (error) {
    // The output is complete. How the program ended is for whoever waits for it to tell.
    if (!(error instanceof CommandError)) throw error;
  }
  yield Buffer.concat(unfinished);
}

/** Copies a stream of `child` to that of this process. Gives the code of a write that failed. */
export async function copyRedacted(
  child: RunningCommand,
  name: "stdout" | "stderr",
  secrets: ReadonlySet<string>,
): Promise<string | undefined> {
  let failure: string | undefined;
  for await (const lines of wholeLines(child.chunks(name))) {
    if (failure) continue;
    try {
      await processes.echo(name, redactedLines(lines, secrets));
    } catch (error) {
      failure = Object(error).code ?? Object(error).name;
      // Without the flag, a program whose reader has left would get this signal.
      child.signal(processes.isWindows() ? "SIGTERM" : "SIGPIPE");
    }
  }
  return failure;
}
