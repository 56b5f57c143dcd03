// Which names say that their value is secret. A name is judged as its words in lower case, with a
// space between them and no digits: `dbPassword2` is "db password".
import { foldName, type Path, wordsOf } from "../paths.ts";
import { type SensitiveFields, type SensitivityLevel, stricter } from "./levels.ts";

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join("|")})`;

/** What stands before `key` where it is a word for a column or an entry. */
const PLAIN_KEY = anyOf("foreign sort partition routing cache public unique idempotency topology");
/** What makes one word with `pass` that is no password. */
const PLAIN_PASS = anyOf("by com sur tres over under low high band multi ask");

/** A pattern without `\b` also finds its word where a name has no gaps, as in `PGPASSWORD`. */
const SENSITIVE: readonly (readonly [SensitivityLevel, string])[] = [
  ["secret", "passw(?:or)?d(?!less)|pass ?(?:phrase|code)|secret(?!ar|i[ov])|credential"],
  ["secret", "priv(?:ate)? ?key|conn(?:ection)? ?str(?:ing)?|seed phrase|mnemonic"],
  ["secret", String.raw`(?<!${PLAIN_PASS})pass(?:in|out)?\b|(?<!old)pwd(?=s?\b)`],
  ["secret", String.raw`\b(?:pw|psk|cred|salt|pepper)(?=s?\b)`],
  ["medium", "session(?: ?id)?|licen[cs]e ?key"],
  ["high", "token(?!i[sz])|jwt|authori[sz]ation|bearer|cookie"],
  ["high", `${anyOf("api access app auth master signing encryption account")}key`],
  ["high", String.raw`(?<=\S )(?<!\b${PLAIN_KEY} )key(?=s?\b)|(?<=(?:basic|http|cli) )auth$`],
];

/** Words that, after a sensitive one, say that the value is only about a secret. */
const ABOUT = anyOf(String.raw`
  file path dir directory folder location filename stdin fd mount helper provider manager
  name ref header prefix field param label type kind mode method format style
  count length len size limit bit byte round policy strength min max
  ttl lifetime timeout expiry expiration expire in age duration interval period validity leeway
  ms milli millisecond sec second minute hour day
  url uri endpoint host port domain issuer audience scope
  alg algorithm encoder driver store storage backend strategy affinity site
  enabled disabled required secure through
`);
/** Words that may stand between the two, as in `password_reset_url`. */
const BETWEEN = anyOf("key reset refresh rotation cache cookie same idle set");
const ONLY_ABOUT = new RegExp(`^(?: ?(?:${BETWEEN}|${ABOUT})s?){0,5} ?${ABOUT}s?$`);
const A_COUNT = new RegExp(
  String.raw`\b(?:${anyOf("max maximum min num number total")}(?: \w+){0,2}|` +
    `${anyOf("input output prompt completion budget")}) ?$`,
);

/** A piece of each of those, to pass quickly over the many names that have none. */
const ANY_PIECE =
  /pass|pw|secret|cred|conn|seed|mnem|psk|salt|pepper|session|token|jwt|auth|bearer|cookie|key/i;
const WORD = new RegExp(SENSITIVE.map(([, pattern]) => `(${pattern})`).join("|"), "g");

function isAbout(word: string, before: string, after: string): boolean {
  const isPlural = /^s\b/.test(after);
  if (isPlural && /token|session|key/.test(word) && A_COUNT.test(before)) {
    if (/^s(?:$| per )/.test(after)) return true;
  }
  // `secret_url` and `credentials.url` may well be the secret itself.
  if ((isPlural || word === "secret") && /ur[li]s?$/.test(after)) return false;
  return ONLY_ABOUT.test(isPlural ? after.slice(1) : after);
}

function builtInLevel(name: string): SensitivityLevel | undefined {
  if (!ANY_PIECE.test(name) || name === "PWD") return undefined; // PWD is the working directory
  const words = wordsOf(name).join(" ").replace(/[\d ]+/g, " ").trim();
  let level: SensitivityLevel | undefined;
  WORD.lastIndex = 0;
  for (let match; level !== "secret" && (match = WORD.exec(words));) {
    const before = words.slice(Math.max(0, match.index - 64), match.index);
    if (isAbout(match[0], before, words.slice(WORD.lastIndex))) continue;
    level = stricter(level, SENSITIVE[match.indexOf(match[0], 1) - 1]![0]);
  }
  return level;
}

/** The level that the names on `path` give the value at its end, or `undefined`. */
export function sensitivityAt(path: Path, more?: SensitiveFields): SensitivityLevel | undefined {
  const name = path.filter((step) => typeof step === "string").join(".");
  let level = builtInLevel(name);
  for (const [ending, other] of more ? Object.entries(more) : []) {
    if (foldName(name).endsWith(foldName(ending))) level = stricter(level, other);
  }
  return level;
}

/** A blank or a switch is no secret, whatever its name, and a mask would hide that it is one. */
export function tellsNothing(value: string): boolean {
  return /^\s*(?:(?:true|false|yes|no|on|off)\s*)?$/i.test(value);
}
