import { mask, maskText } from "../../value/secrets/_mask.ts";
import {
  type SensitiveFields,
  type SensitivityLevel,
  sensitivityOf,
} from "../../value/secrets/names.ts";
import { REDACTED, type Secret } from "../../value/secrets/secret.ts";
import { reveal } from "../describe/_check.ts";
import type { Command } from "../describe/_command.ts";
import { piecesOf } from "../describe/_joined.ts";
import { scriptPositions, scriptWords } from "./_shell_script.ts";

/** A command as diagnostics show it. */
export interface MaskedCommand {
  /** `["tool", "--password", "<redacted>"]` */
  readonly text: string;
  readonly json: ReturnType<Command["toJSON"]>;
  /** Every value that was masked, to be masked in the child's stderr too. */
  readonly hidden: ReadonlySet<string>;
}

export function maskCommand(command: Command, fields?: SensitiveFields): MaskedCommand {
  const masker = new Masker(fields);
  const json: MaskedCommand["json"] = { argv: masker.argv([command.program, ...command.args]) };
  if (command.cwd !== undefined) json.cwd = masker.value(String(command.cwd));
  const env = Object.entries(command.env).map(([name, value]) => [
    name,
    value === undefined ? null : masker.value(value, sensitivityOf(name, fields)),
  ]);
  if (env.length > 0) json.env = Object.fromEntries(env);
  const { stdin } = command;
  if (typeof stdin === "object" && "text" in stdin && typeof stdin.text !== "string") {
    masker.value(stdin.text);
  }
  const text = `[${json.argv.map((arg) => JSON.stringify(arg)).join(", ")}]`;
  return { text, json, hidden: masker.hidden };
}

// A header begins the argument, or follows `-H`, `=`, or a quote or a line break within it.
const HEADER = /(?<=^|^-H|[="'\n])([\w-]+):(?!\/\/)[ \t]*/g;
// A command line within one argument, as `ssh` takes it.
const SPACED_FLAG = /(?<=^|\s)(--?[\w.-]+)(\s+)(?=(?:"([^"]*)"|'([^']*)'|(\S+)))/g;

class Masker {
  readonly hidden = new Set<string>();
  readonly #fields: SensitiveFields | undefined;

  constructor(fields: SensitiveFields | undefined) {
    this.#fields = fields;
  }

  argv(argv: readonly (string | Secret)[]): string[] {
    const plain = argv.map(reveal);
    const scripts = scriptPositions(plain);
    return argv.map((arg, index) => {
      // Judged by the argument before it alone, so `--password --token x` hides both that follow.
      const flag = /^--?([\w.-]+)$/.exec(plain[index - 1] ?? "")?.[1];
      const shown = this.value(arg, flag ? sensitivityOf(flag, this.#fields) : undefined);
      if (!scripts.has(index)) return shown;
      const script = plain[index]!;
      this.hidden.add(script);
      const words = scriptWords(script);
      if (words.length > 1) this.argv(words);
      return "<shell command>";
    });
  }

  /** One argument or variable. `level` is that of the name it stands under, if that is sensitive. */
  value(value: string | Secret, level?: SensitivityLevel): string {
    const text = reveal(value);
    // Also done when all of it is hidden: the child may print the password of a URL alone.
    const shown = this.#text(text);
    if (typeof value === "string") return level ? this.#hide(text, level) : shown;
    const pieces = piecesOf(value);
    for (const piece of pieces) if (typeof piece !== "string") this.hidden.add(piece.reveal());
    if (level !== undefined) {
      this.hidden.add(text);
      return REDACTED;
    }
    // The text around a secret is masked like any other. A NUL keeps the secret's place meanwhile.
    const outline = pieces.map((piece) => typeof piece === "string" ? piece : "\0").join("");
    return this.#text(outline).replaceAll("\0", REDACTED);
  }

  #text(text: string): string {
    const options = { fields: this.#fields, onMask: (value: string) => this.hidden.add(value) };
    const shown = maskText(this.#spacedFlags(this.#header(text)), options);
    // Each step saw the masks of the one before it, and so may have missed a value's true text.
    if (shown !== text) maskText(text, options);
    // In `-DSECRET_KEY_BASE=x` the `D` is no part of the first word.
    return /^-D[A-Z]/.test(shown) ? `-D${maskText(shown.slice(2), options)}` : shown;
  }

  #header(text: string): string {
    for (const match of text.matchAll(HEADER)) {
      const level = sensitivityOf(match[1]!, this.#fields);
      const start = match.index + match[0].length;
      if (level && start < text.length) {
        return text.slice(0, start) + this.#hide(text.slice(start), level);
      }
    }
    return text;
  }

  #spacedFlags(text: string): string {
    let shown = "";
    let done = 0;
    for (const match of text.matchAll(SPACED_FLAG)) {
      const level = sensitivityOf(match[1]!, this.#fields);
      if (level === undefined) continue;
      const value = match[3] ?? match[4] ?? match[5]!;
      const start = match.index + match[0].length + (match[5] === undefined ? 1 : 0);
      const masked = this.#hide(value, level);
      if (start >= done) shown += text.slice(done, start) + masked;
      done = Math.max(done, start + value.length);
    }
    return shown + text.slice(done);
  }

  #hide(value: string, level: SensitivityLevel): string {
    this.hidden.add(value);
    return mask(value, level);
  }
}
