const MAX_ARGUMENT = 400;
const MAX_COMMAND = 1000;

/** Masked arguments as a list that is fit for a message, however many and long they are. */
export function shortList(argv: readonly string[]): string {
  const whole = argv.map((argument) => JSON.stringify(argument));
  if (whole.join(", ").length <= MAX_COMMAND) return `[${whole.join(", ")}]`;
  const shown: string[] = [];
  let length = 0;
  for (const argument of argv) {
    const short = argument.length > MAX_ARGUMENT ? `${argument.slice(0, MAX_ARGUMENT)}…` : argument;
    const quoted = JSON.stringify(short);
    length += quoted.length + 2;
    if (length > MAX_COMMAND && shown.length > 0) break;
    shown.push(quoted);
  }
  if (shown.length < argv.length) shown.push(`… ${argv.length - shown.length} more`);
  return `[${shown.join(", ")}]`;
}
