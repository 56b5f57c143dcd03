import { programName } from "../../internal/secrecy/mod.ts";

const POSIX_SHELL = /^(?:a|ba|da|k|mk|z|c|tc|fi)?sh$/;

/**
 * The positions in `argv` that hold a shell's script. The shell may stand anywhere, as it does in
 * `sudo sh -c` and `docker exec app bash -lc`.
 */
export function scriptPositions(argv: readonly string[]): Set<number> {
  const positions = new Set<number>();
  let afterCmd = false;
  let afterPowerShell = false;
  let inScript = false; // Those two take all that follows their switch.
  for (const [index, arg] of argv.entries()) {
    const isCmdSwitch = afterCmd && /^\/[ck]/i.test(arg);
    // cmd needs no space after the switch.
    if (inScript || (isCmdSwitch && arg.length > 2)) positions.add(index);
    inScript ||= isCmdSwitch || (afterPowerShell && opensPowerShell(arg));

    const name = programName(arg);
    afterCmd ||= name === "cmd";
    afterPowerShell ||= name === "pwsh" || name === "powershell";
    const script = POSIX_SHELL.test(name) ? posixScript(argv, index + 1) : undefined;
    if (script !== undefined) positions.add(script);
  }
  return positions;
}

/** The script is the first operand, if an option before it holds a `c`. */
function posixScript(argv: readonly string[], from: number): number | undefined {
  let hasScript = false;
  for (let at = from; at < argv.length; at++) {
    const arg = argv[at]!;
    if (arg.startsWith("--command=")) return at;
    if (!/^[-+]\S*$/.test(arg)) return hasScript ? at : undefined;
    if (/^-[a-zA-Z]*c|^--command$/.test(arg)) hasScript = true;
    if (/^[-+][a-zA-Z]*[oO]$|^--(?:rcfile|init-file)$/.test(arg)) at++; // It takes a value.
  }
  return undefined;
}

/** PowerShell takes any beginning of a switch's name. */
function opensPowerShell(arg: string): boolean {
  const name = /^(?:--?|\/)(\w+)$/.exec(arg)?.[1]?.toLowerCase();
  return name !== undefined &&
    ["commandwithargs", "cwa", "encodedcommand", "ec"].some((full) => full.startsWith(name));
}

/** Roughly the words that a shell would see, which is enough to find the secrets among them. */
export function scriptWords(script: string): string[] {
  const words = script.match(/(?:"[^"]*"|'[^']*'|[^\s;&|<>()"'])+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
