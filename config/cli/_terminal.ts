// `node:process` serves the command line on every runtime.
import { Buffer } from "node:buffer";
import process from "node:process";
import { type Screen, screenOf } from "../terminal/_screen.ts";

export interface Terminal extends Screen {
  input(): Promise<Uint8Array>;
  print(text: string): Promise<void>;
}

export function openTerminal(): Terminal {
  const { stdout } = process;
  stdout.on("error", () => {}); // a reader such as `head` may leave early
  return {
    ...screenOf(stdout),
    async input() {
      const chunks: Uint8Array[] = [];
      for await (const chunk of process.stdin) chunks.push(chunk);
      return Buffer.concat(chunks);
    },
    print: (text) => new Promise((resolve) => stdout.write(text, () => resolve())),
  };
}
