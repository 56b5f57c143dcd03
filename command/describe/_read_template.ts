import type { Secret } from "../../internal/secrecy/mod.ts";
import { checkText } from "./_check.ts";
import { join } from "./_joined.ts";
import { fail, type Part, readWord, splitLines } from "./_words.ts";
import { Command } from "./command.ts";

interface Reading {
  readonly command: Command;
  /** The words of each line. */
  readonly lines: Part[][][];
}

export function isTemplate(value: unknown): value is TemplateStringsArray {
  return Array.isArray(Object(value).raw);
}

/** Throws a `TypeError`. */
export function readTemplate(template: TemplateStringsArray, values: readonly unknown[]): Reading {
  const lines = splitLines(template.raw);
  const [program, ...args] = lines.flat().flatMap((word) => argumentsOf(word, values));
  if (typeof program !== "string") {
    fail("it must begin with a program, which cannot be a Secret; a variable goes in env");
  }
  return { command: new Command(program, { args }), lines };
}

function argumentsOf(word: readonly Part[], values: readonly unknown[]): (string | Secret)[] {
  const parts = readWord(word);
  const list = parts.find((part) => typeof part === "number" && Array.isArray(values[part]));
  if (typeof list !== "number") {
    const text = (part: string | number) =>
      typeof part === "string" ? part : checkText(nameOf(part), values[part]);
    return [join(parts.map(text))];
  }
  if (parts.length > 1) fail(`value ${list + 1} is an array, so it must stand alone`);
  return Array.from(
    values[list] as unknown[],
    (item) => checkText(`an item in ${nameOf(list)}`, item),
  );
}

function nameOf(position: number): string {
  return `value ${position + 1} of the template`;
}
