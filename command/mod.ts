/**
 * Runs other programs, from a script or a server. Arguments pass through no shell, a timeout ends
 * the whole process tree, and no error shows a secret.
 *
 * ```ts
 * import { $, CommandError } from "@keelson/kit/command";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const name = "$HOME; *"; // A value is one argument, whatever it holds.
 * assertEquals(await $`echo ${name}`.text(), "$HOME; *");
 *
 * const error = await assertRejects(() => $({ timeout: "100ms" })`sleep 20`, CommandError);
 * assertEquals(error.kind, "TimedOut");
 * ```
 *
 * Start with {@linkcode $}, which captures a command's output. For a script whose children use the
 * terminal, take the `$` of a {@linkcode CommandRunner} with `{ stdio: "inherit", cleanup: true }`.
 * {@linkcode cmd} describes a command to change or pipe, and {@linkcode start} returns while one
 * runs. On Deno, running needs `--allow-run`.
 *
 * Its page of the manual is `docs/command.md`.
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
