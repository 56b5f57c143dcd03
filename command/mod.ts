/**
 * Runs other programs. Arguments pass through no shell, a timeout ends the whole process tree,
 * output can be piped, limited, read as it comes or left to the terminal, and no error shows a secret.
 *
 * ```ts
 * import { $, Command, CommandError, run } from "@keelson/kit/command";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const name = "$HOME; *";
 * assertEquals(await $`echo ${name}`.text(), "$HOME; *");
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
export type { SensitiveFields, SensitivityLevel } from "../internal/secrecy/mod.ts";
export { Secret } from "../internal/secrecy/mod.ts";
export {
  Command,
  type CommandArgument,
  type CommandOptions,
  type CommandPipeline,
} from "./describe/command.ts";
export type {
  CommandDestination,
  CommandFile,
  CommandLogger,
  RunOptions,
} from "./describe/options.ts";
export type { CommandInput } from "./describe/stdin.ts";
export { cmd } from "./describe/template.ts";
export { CommandError, type CommandErrorKind, CommandOutput } from "./report/output.ts";
export { $, CommandRunner, run, type Runner, start } from "./run/runner.ts";
export type { RunningCommand } from "./run/running.ts";
export type { CommandSignal, KillSignal } from "./runtime/signal.ts";
