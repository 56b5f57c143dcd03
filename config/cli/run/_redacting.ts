// `--redact`: the program's output, with each secret masked.
import { Buffer } from "node:buffer";
import { type Child, runtime as processes } from "../../../command/siblings.ts";
import { isDistinct, secretsIn } from "../../../internal/secrecy/mod.ts";
import { RedactingStream } from "../../../internal/secrecy/stream.ts";
import { within } from "../../../internal/timers.ts";
import type { Variable } from "../../env/_environment.ts";
import { Setting } from "../../reading/_setting.ts";
import { everySecret } from "../../reading/explain.ts";
import { runtime } from "../../runtime/_current.ts";
import { keysToHide } from "../../sources/_keys.ts";
import type { Loaded } from "../_loading.ts";

const STREAMS = ["stdout", "stderr"] as const;

/** After the program's exit, a filter such as `>(tee log)` may still write. A daemon never closes. */
const SILENCE_MS = 1000;

/** What tells whether the program's streams are silent. Waiting for a slow reader is no silence. */
interface Watch {
  writes: number;
  lastHeard: number;
  isOver: boolean;
}

/** What `redact` knows, and the secrets among the program's variables that are no setting. */
export function secretsOf({ store }: Loaded, variables: readonly Variable[]): Set<string> {
  const added = variables.flatMap(({ text = "", setting }) => [
    ...secretsIn(text, setting.writtenClues()),
    ...setting.secretsUsed().flatMap((used) => used.text || []),
  ]);
  const inherited = Object.entries(runtime.variables() ?? {})
    .flatMap(([name, text]) => secretsIn(text ?? "", { names: [[name]] }))
    .filter(isDistinct);
  const settings = everySecret(Setting.of(store, { path: [] }));
  return new Set([...settings, ...added, ...inherited, ...keysToHide()]);
}

/** Gives the code of a read or a write that failed. */
async function copy(
  child: Child,
  name: "stdout" | "stderr",
  stream: RedactingStream,
  watch: Watch,
): Promise<string | undefined> {
  const write = async (text: string): Promise<void> => {
    watch.writes++;
    try {
      if (text !== "") await processes.echo(name, Buffer.from(text, "latin1"));
    } finally {
      watch.writes--;
      watch.lastHeard = performance.now();
    }
  };
  // On Node, closing a pipe fails the read that waits on it.
  const read = () =>
    child[name]!.read().catch((error) => watch.isOver ? undefined : Promise.reject(error));
  try {
    for (let chunk = await read(); chunk; chunk = await read()) {
      await write(stream.push(Buffer.from(chunk).toString("latin1")));
    }
    await write(stream.end());
  } catch (error) {
    // A signal would not do: Python ignores SIGPIPE, and ends only when a write fails.
    if (name === "stdout") await child.breakStdout();
    else child.stderr!.close();
    return Object(error).code ?? Object(error).name;
  }
}

/** Copies the output of `child` to that of this process. Gives the code of a failure that lost some. */
export async function copyRedacted(
  child: Child,
  secrets: ReadonlySet<string>,
): Promise<string | undefined> {
  const watch: Watch = { writes: 0, lastHeard: 0, isOver: false };
  const copies = Promise.all(
    STREAMS.map((name) => copy(child, name, new RedactingStream(secrets), watch)),
  );
  await Promise.allSettled([child.status]);
  watch.lastHeard = performance.now();
  const timeLeft = (): number =>
    watch.writes > 0 ? SILENCE_MS : watch.lastHeard + SILENCE_MS - performance.now();
  let hasEnded = false;
  while (!hasEnded && timeLeft() > 0) hasEnded = await within(timeLeft(), copies);
  watch.isOver = true;
  for (const name of STREAMS) child[name]!.close();
  // A reader may leave, as `head` does.
  return (await copies).find((code) => code && code !== "EPIPE");
}
