/**
 * Runs other programs. Arguments pass through no shell, a timeout ends the whole process tree,
 * output can be limited, copied to a file or read line by line, and no error shows a secret.
 *
 * ```ts
 * import { cmd, Command, CommandError, run } from "@keelson/kit/command";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const name = "$HOME; *";
 * assertEquals((await run(cmd`echo ${name}`)).stdoutText(), "$HOME; *\n");
 *
 * const slow = Command.shell("sleep 20 & sleep 20");
 * const error = await assertRejects(() => run(slow, { timeout: "100ms" }), CommandError);
 * assertEquals(error.kind, "TimedOut");
 * ```
 *
 * @module
 */
export type {
  JsonObject,
  JsonValue,
  StandardIssue,
  StandardResult,
  StandardSchema,
} from "../json/mod.ts";
export type { SensitiveFields, SensitivityLevel } from "../value/secrets/names.ts";
export { Secret } from "../value/secrets/secret.ts";
export { Command, type CommandArgument, type CommandOptions } from "./describe/_command.ts";
export type { CommandLogger, RunOptions } from "./describe/_options.ts";
export type { CommandInput } from "./describe/_stdin.ts";
export { cmd } from "./describe/_template.ts";
export { CommandError, type CommandErrorKind } from "./report/_error.ts";
export { CommandOutput } from "./report/_output.ts";
export { CommandRunner, run, start } from "./run/_runner.ts";
export type { RunningCommand } from "./run/_running.ts";
export type { KillSignal } from "./runtime/_interface.ts";
