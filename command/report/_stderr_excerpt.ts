import { textDecoder } from "../../internal/encoding.ts";
import { maskForeign, type SensitiveFields } from "../../internal/secrecy/mod.ts";

const MAX_LINES = 10;
const MAX_CHARS = 2000;

/**
 * The last lines of stderr, fit for a message. `isWhole` says that `bytes` begin where the stream
 * did. Masking comes before any cutting, since the part of a secret that a cut leaves is not found.
 */
export function stderrExcerpt(
  bytes: Uint8Array,
  isWhole: boolean,
  hidden: ReadonlySet<string>,
  fields: SensitiveFields | undefined,
): string[] {
  const text = withoutControls(textDecoder().decode(bytes)).trimEnd();
  const secrets = Array.from(hidden, withoutControls);
  const longest = secrets.reduce((most, secret) => Math.max(most, secret.length), 0);
  const excerpt = maskForeign(text, [...hidden, ...secrets], fields, isWhole ? 0 : longest)
    .split("\n").filter((line) => line.trim() !== "").slice(-MAX_LINES).join("\n");
  if (excerpt === "") return [];
  return (excerpt.length > MAX_CHARS ? `…${excerpt.slice(-MAX_CHARS)}` : excerpt).split("\n");
}

/** Drops colour codes and other control characters, with which a child could rewrite a log. */
function withoutControls(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\r\n?/g, "\n").replace(/\x1b\[[0-?]*[ -/]*[@-~]|[^\P{Cc}\n\t]/gu, "");
}
