// `keelson run`: checks the settings, and then stands in for the program that gets them.
import { Command, CommandError, type RunningCommand } from "../../../command/mod.ts";
import { startUnread } from "../../../command/siblings.ts";
import { textEncoder } from "../../../internal/encoding.ts";
import { maskText } from "../../../internal/secrecy/mod.ts";
import { printable } from "../../../internal/text.ts";
import type { Variable } from "../../env/_environment.ts";
import { readVariable } from "../../runtime/_access.ts";
import { checkedVariables } from "../_checking.ts";
import { load } from "../_loading.ts";
import type { Invocation } from "../_usage.ts";
import { endBy, Relay } from "./_signals.ts";

/** What Linux allows for `NAME=value`. Past it the start fails, with no word of which one it was. */
const MAX_BYTES = 128 * 1024 - 1;

function whyTooLong({ name, text = "" }: Variable): string | undefined {
  const line = `${name}=${text}`;
  const isTooLong = globalThis.process.platform === "linux" && line.length * 3 > MAX_BYTES &&
    textEncoder().encode(line).length > MAX_BYTES;
  return isTooLong ? "is longer than 128 KiB, so it cannot be put in an environment" : undefined;
}

/** Says why `program` did not start, and gives the status that a shell would. */
function reportNoStart(program: string, { reason, notFound }: CommandError): number {
  const needsShell = notFound && /[\s=]/.test(program);
  const advice = needsShell ? "; no shell reads the line, unless you run sh -c" : "";
  console.error(`keelson: cannot start "${printable(maskText(program))}": ${reason}${advice}`);
  return notFound ? 127 : 126;
}

/** The exit code of `child`, or the name of the signal that ended it. */
async function endOf(child: RunningCommand): Promise<number | string> {
  try {
    return (await child.wait()).exitCode!;
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    if (error.signal) return error.signal;
    console.error(`keelson: cannot tell how the program ended (${error.kind})`);
    return 1;
  }
}

/** Gives the exit status, unless this process ends by the program's signal first. */
export async function run(call: Invocation): Promise<number> {
  const relay = new Relay();
  const loaded = await load(call.operands, call);
  const variables = checkedVariables(loaded, call, whyTooLong);
  const redacting = call.redact ? await import("./_redacting.ts") : undefined;
  const secrets = redacting?.secretsOf(loaded, variables);

  const [program, ...args] = call.program as [string, ...string[]];
  const changed = variables.filter(({ name, text }) => text !== readVariable(name));
  const env = Object.fromEntries(changed.map(({ name, text }) => [name, text]));
  const output = secrets ? "capture" : "inherit";
  let child: RunningCommand;
  let copying: Promise<string | undefined> | undefined;
  try {
    child = relay.passOnTo(() =>
      startUnread(new Command(program, { args, env, stdin: "inherit" }), {
        stdout: output,
        stderr: output,
        successCodes: "any",
        // The program keeps the terminal, and what it leaves running is its own business.
        killTree: false,
        waitFor: "exit",
      }, (pipes) => copying = redacting?.copyRedacted(pipes, secrets!))
    );
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return reportNoStart(program, error);
  }

  const end = await endOf(child);
  relay.stop();
  const failure = await copying;
  if (failure) {
    console.error(`keelson: cannot write the program's output (${failure})`);
    return 1;
  }
  return typeof end === "number" ? end : await endBy(end as NodeJS.Signals);
}
