// `parse` of `@std/dotenv`, over `dotenv`, for values in double quotes.
import dotenv from "dotenv";

// `dotenv` knows only \n and \r, so the other escapes travel through it behind a NUL.
const ESCAPES = `\\"'t\0`;
const MEANINGS = `\\"'\t\0`;

export function parse(text: string): Record<string, string> {
  const hidden = text.replace(
    /\\([\\"'t])|\0/g,
    (match, char?: string) => `\0${ESCAPES.indexOf(char ?? match)}`,
  );
  return Object.fromEntries(
    Object.entries(dotenv.parse(hidden)).map((
      [name, value],
    ) => [name, value.replace(/\0(\d)/g, (_, index) => MEANINGS[Number(index)]!)]),
  );
}
