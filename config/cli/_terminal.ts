// `node:process` serves the command line on every runtime.
import { Buffer } from "node:buffer";
import process from "node:process";
import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";

export interface Terminal {
  readonly isInteractive: boolean;
  readonly hasColour: boolean;
  /** Infinite in a pipe, where a tool such as `grep` needs each row on one line. */
  readonly width: number;
  input(): Promise<Uint8Array>;
  print(text: string): Promise<void>;
}

export function openTerminal(): Terminal {
  const { stdout } = process;
  const isInteractive = stdout.isTTY === true;
  stdout.on("error", () => {}); // a reader such as `head` may leave early
  return {
    isInteractive,
    hasColour: isInteractive && !runtime.prefersNoColour() && readVariable("TERM") !== "dumb",
    width: isInteractive ? stdout.columns || 80 : Infinity,
    async input() {
      const chunks: Uint8Array[] = [];
      for await (const chunk of process.stdin) chunks.push(chunk);
      return Buffer.concat(chunks);
    },
    print: (text) => new Promise((resolve) => stdout.write(text, () => resolve())),
  };
}
