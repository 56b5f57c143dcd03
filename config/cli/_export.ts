// `keelson export`: the program's variables, for a shell's `eval`.
import type { Variable } from "../env/_environment.ts";

/** A shell refuses to set these, drops their values, or runs a `$(…)` in them, quoted or not. */
const OF_THE_SHELL = new RegExp(
  "^(?:_|BASH(?:_\\w+|OPTS|PID)|DIRSTACK|EPOCH(?:REALTIME|SECONDS)|E?UID|FUNCNAME|GROUPS|HISTCMD|" +
    "LINENO|MAIL(?:CHECK|PATH)|OPTIND|PIPESTATUS|PPID|PROMPT_COMMAND|PS[0-4]|S?RANDOM|SECONDS|SHELLOPTS)$",
);

export function whyNoShellVariable({ name }: Variable): string | undefined {
  const remedy = "rename it, or use export --json or keelson run";
  if (!/^[A-Za-z_]\w*$/.test(name)) return `is no name that a shell can set; ${remedy}`;
  return OF_THE_SHELL.test(name) ? `is a shell's own variable; ${remedy}` : undefined;
}

/** In single quotes, only a single quote means anything. */
export function shellLine({ name, text }: Variable): string {
  return text === undefined ? `unset ${name}` : `export ${name}='${text.replaceAll("'", "'\\''")}'`;
}
