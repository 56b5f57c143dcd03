import { isDistinct, secretsIn } from "../../internal/secrecy/mod.ts";
import { reveal } from "../describe/_check.ts";
import { maskCommand, type MaskedCommand } from "../describe/_masked.ts";
import type { RunRules } from "../describe/_rules.ts";
import type { Command } from "../describe/command.ts";
import { runtime } from "../runtime/_current.ts";
import { Failure, showPath } from "./_failure.ts";
import { shortList } from "./_shorten.ts";
import { stderrExcerpt } from "./_stderr_excerpt.ts";
import { CommandError, type CommandOutput } from "./output.ts";

/** The end of a stream. `truncated` says that its bytes begin later than the stream did. */
interface StreamEnd {
  readonly truncated: boolean;
  bytes(): Uint8Array;
}

/** What the children of a run wrote, as far as a message tells of it. */
export interface Written {
  /** By stage. */
  readonly stderr: readonly StreamEnd[];
  readonly hasStdout: boolean;
}

/** Words the errors and log lines of one run. A quiet success never pays for masking. */
export class Reporter {
  readonly #commands: readonly Command[];
  readonly #settings: RunRules;
  /** The secrets that were written to the child while it ran. */
  readonly #sent = new Set<string>();
  #longest: number | undefined;
  #cached: MaskedCommand[] | undefined;

  constructor(commands: readonly Command[], settings: RunRules) {
    this.#commands = commands;
    this.#settings = settings;
  }

  /** Has `secret` masked in what an error quotes. */
  hide(secret: string): void {
    this.#sent.add(secret);
    this.#longest = Math.max(this.longestValue, secret.length);
  }

  /** The length of the longest text that the run was given and that may be a secret. */
  get longestValue(): number {
    return this.#longest ??= this.#commands.flatMap(({ args, env, stdin }) => {
      const text = typeof stdin === "object" && "text" in stdin ? stdin.text : undefined;
      return [...args, ...Object.values(env), typeof text === "object" ? text : ""];
    }).reduce((most: number, value) => Math.max(most, reveal(value ?? "").length), 0);
  }

  log(level: "debug" | "error", event: string, stage?: number): void {
    try {
      this.#settings.logger?.[level](`${this.#subject(stage)} ${event}`);
    } catch {
      // A broken logger must not leave a child running, or hide how it ended.
    }
  }

  readonly invalidOutput = (problem: string, output: CommandOutput, cause?: Error): CommandError =>
    this.toError(new Failure("InvalidOutput", problem, { cause }), output);

  toError(failure: Failure, output?: CommandOutput, written?: Written): CommandError {
    const { kind, problem, details, stage } = failure;
    const quotes = written && (kind === "UnexpectedExit" || kind === "TimedOut");
    const notes = quotes ? this.#excerpt(written, stage) : [];
    const isLast = stage === this.#commands.length - 1;
    if (kind === "UnexpectedExit" && isLast && notes.length === 0 && written?.hasStdout) {
      notes.push(...this.#pointToStdout());
    }
    const message = [`${this.#subject(stage)} ${problem}`, ...notes].join("\n  ");
    const command = this.#blamed(stage).map(({ text }) => text).join(" | ");
    return new CommandError(kind, message, { command, ...details, output });
  }

  get #masked(): MaskedCommand[] {
    return this.#cached ??= this.#commands
      .map((command) => maskCommand(command, this.#settings.sensitiveFields));
  }

  #blamed(stage: number | undefined): MaskedCommand[] {
    return stage === undefined ? this.#masked : [this.#masked[stage]!];
  }

  #subject(stage: number | undefined): string {
    const text = this.#blamed(stage).map(({ json }) => shortList(json.argv)).join(" | ");
    const count = this.#commands.length;
    const place = stage !== undefined && count > 1 ? ` (stage ${stage + 1} of ${count})` : "";
    return `Command ${text}${place}`;
  }

  #excerpt({ stderr }: Written, stage: number | undefined): string[] {
    const secrets = this.#secrets();
    const fields = this.#settings.sensitiveFields;
    return stderr.flatMap((end, index) => {
      if (stage !== undefined && stage !== index) return [];
      const label = stage === undefined && stderr.length > 1 ? ` of stage ${index + 1}` : "";
      return stderrExcerpt(end.bytes(), !end.truncated, secrets, fields)
        .map((line) => `stderr${label}: ${line}`);
    });
  }

  /** Some programs give their reason on stdout. But that is also where a secret is asked for. */
  #pointToStdout(): string[] {
    const { stdout } = this.#settings;
    if (stdout !== "capture" && typeof stdout !== "object") return [];
    const place = stdout === "capture" ? "error.output.stdout" : showPath(stdout.file);
    return [`stdout has text, which is not quoted since it may be a secret; read ${place}`];
  }

  /**
   * What the commands hide, and the secrets among the variables that their children inherit. They
   * are those of all stages, since any stage can pass one on to the next.
   */
  #secrets(): Set<string> {
    const fields = this.#settings.sensitiveFields;
    const heirs = this.#commands.filter(({ clearEnv }) => !clearEnv);
    const mentioned = heirs.flatMap(({ args }) => args)
      .flatMap((arg) => reveal(arg).match(/(?<=[$%]\{?)\w+/g) ?? []);
    const inherited = Object.entries(heirs.length > 0 ? runtime.readableEnv(mentioned) : {})
      .flatMap(([name, value = ""]) => secretsIn(value, { names: [[name]], fields }))
      .filter(isDistinct);
    const hidden = this.#masked.flatMap(({ hidden }) => [...hidden]);
    return new Set([...hidden, ...this.#sent, ...inherited]);
  }
}
