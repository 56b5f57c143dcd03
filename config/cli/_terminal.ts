// `node:process` serves the command line on every runtime.
import { Buffer } from "node:buffer";
import process from "node:process";
import { type Screen, screenOf } from "../terminal/_screen.ts";

export interface Terminal extends Screen {
  input(): Promise<Uint8Array>;
  print(text: string): Promise<unknown>;
}

/** Resolves once `data` has left this process, and tells whether it could. */
export function write(stream: NodeJS.WriteStream, data: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve) => stream.write(data, (error) => resolve(!error)));
}

export function openTerminal(): Terminal {
  const { stdout, stderr } = process;
  // A reader such as `head` may leave early.
  for (const stream of [stdout, stderr]) stream.on("error", () => {});
  return {
    ...screenOf(stdout),
    async input() {
      const chunks: Uint8Array[] = [];
      for await (const chunk of process.stdin) chunks.push(chunk);
      return Buffer.concat(chunks);
    },
    print: (text) => write(stdout, text),
  };
}
