import { runtime } from "../../command/siblings.ts";
import { printable } from "../../internal/text.ts";
import { OldRuntime } from "../../internal/versions.ts";
import { ConfigError } from "../error.ts";
import { showError } from "../terminal/_problems.ts";
import { screenOf } from "../terminal/_screen.ts";
import { run } from "./run/_run.ts";
import { parseInvocation, UsageError } from "./_usage.ts";

// An import of `node:process` would read each of its properties, and so open the standard streams.
const { process } = globalThis;

/** Runs the command line `args`, and ends the process. */
export async function main(args: readonly string[]): Promise<never> {
  const status = await statusOf(args);
  // A write to a pipe may still be waiting, and an empty one ends after it.
  await runtime.echo("stderr", new Uint8Array()).catch(() => {});
  // A module's source may have left a connection open.
  return process.exit(status);
}

async function statusOf(args: readonly string[]): Promise<number> {
  try {
    const call = parseInvocation(args);
    if (typeof call !== "string" && call.command === "run") return await run(call);
    // `run` starts before every program, so it loads no other command's code.
    const { perform } = await import("./_commands.ts");
    return await perform(call);
  } catch (error) {
    if (error instanceof UsageError) {
      console.error(`keelson: ${printable(error.message)}\nSee keelson --help.`);
      return 2;
    }
    if (error instanceof ConfigError) {
      console.error(showError(error, screenOf(process.stderr), `${error.name}: `));
    } else if (error instanceof OldRuntime) console.error(String(error));
    else throw error;
    return 1;
  }
}
