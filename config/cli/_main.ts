import { printable } from "../../internal/text.ts";
import { OldRuntime } from "../../internal/versions.ts";
import { ConfigError } from "../error.ts";
import { COMMANDS } from "./_commands.ts";
import { openTerminal } from "./_terminal.ts";
import { HELP, parseInvocation, UsageError } from "./_usage.ts";

/** Runs the command line `args`, and gives the exit status. */
export async function main(args: readonly string[]): Promise<number> {
  const terminal = openTerminal();
  try {
    const call = parseInvocation(args);
    await terminal.print(call ? `${await COMMANDS[call.command]!(call, terminal)}\n` : HELP);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
      console.error(`keelson: ${printable(error.message)}\nSee keelson --help.`);
      return 2;
    }
    if (!(error instanceof ConfigError || error instanceof OldRuntime)) throw error;
    console.error(String(error));
    return 1;
  }
}
