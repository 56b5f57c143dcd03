// A command as diagnostics show it.
import {
  type Clues,
  hintsInList,
  levelOf,
  maskText,
  REDACTED,
  type Secret,
  secretsIn,
  type SensitiveFields,
} from "../../internal/secrecy/mod.ts";
import { reveal } from "./_check.ts";
import { piecesOf } from "./_joined.ts";
import { scriptPositions, scriptWords } from "./_shell_script.ts";
import type { CommandInput } from "./stdin.ts";

type Argument = string | Secret;

/** The members of a command that can hold a secret. */
interface Maskable {
  readonly program: string;
  readonly args: readonly Argument[];
  readonly cwd: string | URL | undefined;
  readonly env: Readonly<Record<string, Argument | undefined>>;
  readonly stdin: CommandInput;
}

export interface MaskedCommand {
  /** `["tool", "--password", "<redacted>"]` */
  readonly text: string;
  readonly json: { argv: string[]; cwd?: string; env?: Record<string, string | null> };
  /** Every value that was masked, to be masked in the child's stderr too. */
  readonly hidden: ReadonlySet<string>;
}

export function maskCommand(command: Maskable, fields?: SensitiveFields): MaskedCommand {
  const hidden = new Set<string>();

  const show = (value: Argument, clues: Clues): string => {
    const text = reveal(value);
    for (const secret of secretsIn(text, clues)) hidden.add(secret);
    if (typeof value === "string") return maskText(text, clues);
    const pieces = piecesOf(value);
    for (const piece of pieces) if (typeof piece !== "string") hidden.add(piece.reveal());
    // The text around a secret is masked like any other. A NUL keeps the secret's place meanwhile.
    const outline = pieces.map((piece) => typeof piece === "string" ? piece : "\0").join("");
    return levelOf(outline, clues) ? REDACTED : maskText(outline, clues).replaceAll("\0", REDACTED);
  };

  const showAll = (argv: readonly Argument[]): string[] => {
    const plain = argv.map(reveal);
    const scripts = scriptPositions(plain);
    const hints = hintsInList(plain, fields);
    return argv.map((argument, index) => {
      const shown = show(argument, { hint: hints.get(index), fields });
      if (!scripts.has(index)) return shown;
      hidden.add(plain[index]!);
      const words = scriptWords(plain[index]!);
      if (words.length > 1) showAll(words);
      return "<shell command>";
    });
  };

  const { program, args, cwd, stdin } = command;
  const json: MaskedCommand["json"] = { argv: showAll([program, ...args]) };
  if (cwd !== undefined) json.cwd = show(String(cwd), { fields });
  const env = Object.entries(command.env).map(([name, value]) => [
    name,
    value === undefined ? null : show(value, { names: [[name]], fields }),
  ]);
  if (env.length > 0) json.env = Object.fromEntries(env);
  if (typeof stdin === "object" && "text" in stdin && typeof stdin.text !== "string") {
    show(stdin.text, { fields });
  }
  return { text: `[${json.argv.map((arg) => JSON.stringify(arg)).join(", ")}]`, json, hidden };
}
