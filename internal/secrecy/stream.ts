// Masking a program's output, which comes in chunks that may end inside a secret.
import { Redactor } from "./_known.ts";
import { WINDOW } from "./_matcher.ts";
import { maskSpans, type SecretSpan } from "./levels.ts";

/**
 * Takes and gives one character for each byte, so output that is not UTF-8 passes unchanged. Text
 * waits for its line's end. Of a very long line, only as much waits as a secret could take.
 */
export class RedactingStream {
  readonly #redactor: Redactor;
  #text = "";
  /** How much of `#text` has been given, and is kept because a secret may reach back into it. */
  #given = 0;

  constructor(secrets: Iterable<string>) {
    this.#redactor = new Redactor(secrets, { inBytes: true });
  }

  /** Gives what is now safe to print. */
  push(chunk: string): string {
    const { reach } = this.#redactor.matcher;
    // A carriage return ends a line too, or a progress bar would never be shown.
    const lineEnd = Math.max(chunk.lastIndexOf("\n"), chunk.lastIndexOf("\r")) + 1;
    const { length } = this.#text += chunk;
    if (lineEnd > 0) return this.#give(this.#text.slice(0, length - chunk.length + lineEnd));
    if (length < WINDOW + 4 * reach) return "";
    return this.#give(this.#text, length - reach, reach);
  }

  /** Gives the rest. */
  end(): string {
    return maskLines(this.#text, this.#redactor.spansIn(this.#text), this.#given);
  }

  /** Gives `text` up to `cut`, or to the end of a secret there, and keeps `kept` of what it gave. */
  #give(text: string, cut = text.length, kept = 0): string {
    const spans = this.#redactor.spansIn(text, false).filter(({ start }) => start < cut);
    const end = spans.reduce((last, span) => Math.max(last, span.end), cut);
    const shown = maskLines(text.slice(0, end), spans, this.#given);
    this.#text = this.#text.slice(end - kept);
    this.#given = kept;
    return shown;
  }
}

/** A secret of several lines gets a mask on each, as it does where its lines come one at a time. */
function maskLines(text: string, spans: readonly SecretSpan[], from: number): string {
  const inLines = spans.flatMap(({ start, end, level }) =>
    Array.from(
      text.slice(start, end).matchAll(/[^\r\n]+/g),
      ({ 0: line, index }) => ({ start: start + index, end: start + index + line.length, level }),
    )
  );
  return maskSpans(text, inLines, from);
}
