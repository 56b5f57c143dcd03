// `--redact`: the program's output, with each secret masked.
import { Buffer } from "node:buffer";
import { CommandError, type RunningCommand } from "../../../command/mod.ts";
import { runtime as processes } from "../../../command/siblings.ts";
import { isDistinct, RedactingStream, secretsIn } from "../../../internal/secrecy/mod.ts";
import { Setting } from "../../reading/_setting.ts";
import { everySecret } from "../../reading/explain.ts";
import { runtime } from "../../runtime/_current.ts";
import { keysToHide } from "../../sources/_keys.ts";
import type { Loaded } from "../_loading.ts";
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
  return new Set([...settings, ...added, ...inherited, ...keysToHide()]);
}

/** The output is complete when the loop throws how the program ended, which is for `wait` to tell. */
async function* redacted(
  chunks: AsyncIterable<Uint8Array>,
  secrets: ReadonlySet<string>,
): AsyncGenerator<string> {
  const stream = new RedactingStream(secrets);
  try {
    for await (const chunk of chunks) yield stream.push(Buffer.from(chunk).toString("latin1"));
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
  }
  yield stream.end();
}

/** Copies a stream of `child` to that of this process. Gives the code of a write that failed. */
export async function copyRedacted(
  child: RunningCommand,
  name: "stdout" | "stderr",
  secrets: ReadonlySet<string>,
): Promise<string | undefined> {
  let failure: string | undefined;
  for await (const text of redacted(child.chunks(name), secrets)) {
    if (failure || text === "") continue;
    try {
      await processes.echo(name, Buffer.from(text, "latin1"));
    } catch (error) {
      failure = Object(error).code ?? Object(error).name;
      // Without the flag, a program whose reader has left would get this signal.
      child.signal(processes.isWindows() ? "SIGTERM" : "SIGPIPE");
    }
  }
  return failure;
}
