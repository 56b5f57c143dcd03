// `node:process` serves the command line on every runtime.
import { Buffer } from "node:buffer";
import process from "node:process";
import { decodeFile } from "../formats/_decode.ts";
import { type Screen, screenOf } from "../terminal/_screen.ts";
import { UsageError } from "./_usage.ts";

/** What a command has done, and what makes it exit with 1. */
export interface Report {
  readonly lines: readonly string[];
  readonly problems: readonly string[];
}

export interface Terminal extends Screen {
  /** Standard input, less one final newline. */
  input(): Promise<string>;
  /** The same, but a person is asked for one line, which is not shown. */
  askSecret(prompt: string): Promise<string>;
  print(text: string): Promise<void>;
}

/** How long the rest of a paste may take to arrive. */
const PASTE_MS = 100;

async function input(): Promise<string> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return decodeFile(Buffer.concat(chunks), "standard input").replace(/\r?\n$/, "");
}

async function askUnseen(prompt: string): Promise<string> {
  const { createInterface } = await import("node:readline");
  // With no `output`, it edits the line and echoes nothing.
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(prompt);
  const lines: string[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  reader.on("line", (line) => {
    lines.push(line);
    clearTimeout(timer);
    timer = setTimeout(() => reader.close(), PASTE_MS);
  });
  reader.on("SIGINT", () => {
    reader.close();
    process.stderr.write("\n");
    process.exit(130);
  });
  await new Promise((resolve) => reader.once("close", resolve));
  process.stderr.write("\n");
  // The first line of a pasted private key must not pass for the whole, nor the rest reach the shell.
  if (lines.slice(1).join("") + reader.line === "") return lines[0] ?? "";
  throw new UsageError("the prompt takes one line; give a longer value on standard input");
}

export function openTerminal(): Terminal {
  const { stdout } = process;
  stdout.on("error", () => {}); // a reader such as `head` may leave early
  return {
    ...screenOf(stdout),
    input,
    askSecret: (prompt) => process.stdin.isTTY ? askUnseen(prompt) : input(),
    print: (text) => new Promise((resolve) => stdout.write(text, () => resolve())),
  };
}
