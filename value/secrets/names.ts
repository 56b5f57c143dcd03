/**
 * How much of a value a diagnostic hides. `abcdefgh` becomes `<redacted>` at `"secret"`, `****` at
 * `"high"`, `****h` at `"medium"` and `ab****gh` at `"low"`.
 */
export type SensitivityLevel = "secret" | "high" | "medium" | "low";

/** More sensitive names, each with its level. */
export type SensitiveFields = Readonly<Record<string, SensitivityLevel>>;

/** From the one that hides most. */
export const LEVELS: readonly SensitivityLevel[] = ["secret", "high", "medium", "low"];

const ENDINGS: readonly (readonly [SensitivityLevel, RegExp])[] = [
  [
    "secret",
    /(?:passw(?:or)?d|passphrase|secret(?:key|accesskey)?|privatekey|connectionstring|credentials)$/,
  ],
  ["high", /(?:token|apikey|accesskey|jwt|authorization|cookie)$/],
  ["medium", /(?:session(?:id)?|licensekey)$/],
];

/** A name as it is compared: in lower case, without `_`, `-`, `.` and spaces. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}

/** The words of a name: `dbPoolSize` and `DB_POOL_SIZE` both give db, pool and size. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== "");
}

function builtInLevel(name: string, folded: string): SensitivityLevel | undefined {
  if (folded.includes("secret") && wordsOf(name).includes("secret")) return "secret";
  for (const [level, ending] of ENDINGS) if (ending.test(folded)) return level;
  if (!/(?:pass|pwd|key)$/.test(folded)) return undefined;
  const words = wordsOf(name);
  if (words.length < 2) return undefined;
  const last = words.at(-1);
  return last === "key" ? "high" : last === "pass" || last === "pwd" ? "secret" : undefined;
}

/** The level of a sensitive name, or `undefined`. Where several match, the one that hides most. */
export function sensitivityOf(name: string, more?: SensitiveFields): SensitivityLevel | undefined {
  const folded = foldName(name);
  let level = builtInLevel(name, folded);
  for (const [ending, other] of Object.entries(more ?? {})) {
    if (!folded.endsWith(foldName(ending))) continue;
    if (level === undefined || LEVELS.indexOf(other) < LEVELS.indexOf(level)) level = other;
  }
  return level;
}
