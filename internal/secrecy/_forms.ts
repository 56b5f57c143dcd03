// The secrets that any text gives away by their form. Every search takes linear time: a pattern
// starts only where a run of its characters does, or is bounded.
import { closingQuote, matchFrom } from "../text.ts";
import { argumentReader, secretStart } from "./_arguments.ts";
import { sensitivityAt, tellsNothing } from "./_names.ts";
import type { SecretSpan, SensitiveFields, SensitivityLevel } from "./levels.ts";

const VENDOR_TOKENS = [
  String.raw`(?:[sr]k_(?:live|test)|whsec)_\w{6,}`, // Stripe
  String.raw`(?:gh[opsru]|github_pat)_\w{8,}|gl(?:pat|rt|dt)-[\w.-]{8,}`, // GitHub, GitLab
  String.raw`x(?:ox[a-z]|app)-[\w-]{8,}`, // Slack
  String.raw`sk-(?:(?:ant|proj)-[\w-]{8,}|[\w-]{20,})|hf_[A-Za-z\d]{30,}`, // model vendors
  String.raw`A[KS]IA[A-Z\d]{16}`, // AWS
  String.raw`AIza[\w-]{30,}|ya29\.[\w.-]{8,}|GOCSPX-[\w-]{8,}`, // Google
  String.raw`npm_[A-Za-z\d]{30,}|pypi-Ag[\w-]{8,}|dckr_pat_[\w-]{8,}`, // registries
  String.raw`SG\.[\w-]{16,}\.[\w-]{16,}|(?:shp(?:at|ss)|do[opr]_v1)_\w{16,}`,
  String.raw`hv[bs]\.[\w-]{20,}|AGE-SECRET-KEY-\w+`, // Vault, age
  String.raw`claim-(?=[a-z_-]{0,19}[A-Z\d])[\w-]{20}`, // Plex
  String.raw`eyJ[\w-]{8,}\.[\w-]+\.[\w.-]*`, // a JSON Web Token
];

const WEBHOOKS = [
  String.raw`hooks\.(?:slack|zapier)\.com/\w+/|discord(?:app)?\.com/api/(?:v\d+/)?webhooks/`,
  String.raw`\.office(?:365)?\.com/webhook\w*/|api\.telegram\.org/bot`,
  String.raw`/(?:web)?hooks?/(?=[\w-]{20})(?=[a-z_-]{0,20}[A-Z\d])`,
];

/** How the hash of a password begins. */
const HASHES = [
  String.raw`\$(?:2[abxy]|apr1|argon2(?:id|[id])|scrypt|pbkdf2[\w-]{0,9})\$`,
  String.raw`\$[156y]\$(?=[\w$./=]{20})`, // `$1$2` alone is more likely a replacement
  String.raw`\{S?(?:SHA\d{0,3}|MD5)\}`,
];

/** Where a Kubernetes manifest of the `kind` "Secret" has its secrets. */
export const MANIFEST_DATA = /^(?:data|stringData)$/;

/** The first group of a pattern is the secret, and ends the match. */
const FORMS: readonly (readonly [SensitivityLevel, RegExp])[] = [
  ["secret", /-----BEGIN [A-Z\d ]{0,40}PRIVATE KEY[A-Z ]{0,9}-----([^]*?)(?=-----END |$)/g],
  ["high", /\bbearer +(?!(?:tokens?|auth[a-z]*|scheme|realm|error)(?![\w.-]))([\w.~+/=-]{4,})/gi],
  ["high", /\bBasic +(?=.[a-z]{0,9}[A-Z\d])([A-Za-z\d+/]{8,}=*)/g],
  // A DSN without a scheme: `app:x@tcp(db:3306)/shop`.
  [
    "secret",
    /(?<![^\s="'])(?!mailto:|npm:|jsr:|sip:)[\w.-]+:(?!\/\/)(\S{1,256})(?=@(?!sha\d)[A-Za-z\d(/])/g,
  ],
  ["secret", new RegExp(`(?:${HASHES.join("|")})([\\w$./+=,-]{8,})`, "g")],
  ["high", new RegExp(`(?:${WEBHOOKS.join("|")})([^\\s"'<>]+)`, "g")],
  ["high", new RegExp(`(?<![\\w-])(${VENDOR_TOKENS.join("|")})`, "g")],
];

type Add = (start: number, end: number, level: SensitivityLevel) => void;

const endOf = (text: string, from: number, delimiter: RegExp): number =>
  matchFrom(delimiter, text, from)?.index ?? text.length;

// A URL that fails to parse is the one that an error quotes, and the usual cause is a raw `/`, `#`,
// `@` or space in its password. So the password runs to the last `@`, not to the first delimiter.
function findUserInfo(text: string, add: Add): void {
  let end = 0;
  for (const part of text.split(/(?<=:\/\/|^\/\/)/)) {
    const start = end;
    end += part.length;
    const firstAt = part.indexOf("@");
    if (start === 0 || firstAt < 0) continue;
    const user = /^[^:/?#\s]*/.exec(part)![0];
    // Hosts such as GitHub take a token as the user's name; people's names are shorter.
    if (part[user.length] !== ":" || (user.includes("@") && !part.includes("@", user.length))) {
      if (firstAt >= 20 && firstAt < user.length) add(start, start + firstAt, "high");
      continue;
    }
    const rest = part.slice(user.length + 1);
    if (user.startsWith("[") || /^\d{1,5}(?:[/?\s]|$)/.test(rest)) continue; // a host and a port
    if (/^[\w-]{20,}$/.test(user)) add(start, start + user.length, "high");
    const at = rest.lastIndexOf("@", endOf(rest, rest.indexOf("@"), /[\s?]/g));
    add(end - rest.length, end - rest.length + at, "secret");
  }
}

/** The value at `start`: what is inside its quotes if it has any, or else all up to `delimiter`. */
function valueFrom(text: string, start: number, delimiter: RegExp): [number, number] {
  const quote = text[start];
  if (quote !== '"' && quote !== "'") return [start, endOf(text, start, delimiter)];
  const end = quote === '"' ? closingQuote(text, start + 1, quote) : text.indexOf(quote, start + 1);
  if (end < 0) return [start + 1, text.length];
  return [start + 1, /[\w"'\\]/.test(text[end + 1] ?? "") ? endOf(text, end, delimiter) : end];
}

/** The end of the line, or of the lines below it that are indented more than its name, as in YAML. */
function endOfBlock(text: string, name: number, from: number): number {
  const indent = /(?:^|\n)( *)$/.exec(text.slice(Math.max(0, name - 64), name))?.[1];
  return endOf(text, from, indent === undefined ? /\n/g : RegExp(`\\n(?!${indent} )`, "g"));
}

/** A name, and the sign between it and its value. A name may end a subscript, as in `ENV["A"]=x`. */
const NAME =
  /(?<![\w.-])([\w.-]+)\]?(=(?![ \t])|\\?["']\]?[ \t]*(?::|=>?)[ \t]*|[ \t]*=>?[ \t]*|:(?!\/\/)[ \t]*|>)/g;
/** What follows `name: DB_PASSWORD` where the value has a key of its own. */
const PAIR = /["']?([\w.-]+)["']?[,\s]+["']?\w{0,9}value["']?[ \t]*[:=][ \t]*/iy;
/** A value that is one word or one path, or the empty one of a section. */
const ONE_WORD =
  /(?=\{\s|\{"|\r?\n)|["']?([\w./~:-]{1,200})(?=["'&}]|[,;]?(?:\r?\n|$)|, | -| \w{1,20}=)/y;

/** The level that `name` gives the value that starts in `text` at `start`. */
function levelAfter(
  name: string,
  text: string,
  start: number,
  fields: SensitiveFields | undefined,
): SensitivityLevel | undefined {
  // In `-DSECRET=x` the `D` is no part of the first word.
  const path = [name.replace(/^-D/, "")];
  const level = sensitivityAt(path, fields);
  const value = level && matchFrom(ONE_WORD, text, start);
  return value ? sensitivityAt(path, fields, value[1] ?? "") : level;
}

function findNamed(
  text: string,
  fields: SensitiveFields | undefined,
  isValue: boolean,
  add: Add,
): void {
  const firstSpace = isValue ? endOf(text, 0, /\s/g) : -1;
  const isManifest = /\bkind"?: ?["']?Secret\b/.test(text);
  for (let at = 0, match; (match = matchFrom(NAME, text, at));) {
    const [name, sign, { index }] = [match[1]!, match[2]!, match];
    at = NAME.lastIndex;
    const before = text.slice(Math.max(0, index - 2), index);
    const inQuery = /[?&]$/.test(before);
    const pair = /(?:name|key)$/i.test(name) ? matchFrom(PAIR, text, at) : null;
    const paired = pair && sensitivityAt([pair[1]!], fields);
    const level = paired ?? levelAfter(name, text, at, fields) ??
      (isManifest && MANIFEST_DATA.test(name) ? "secret" : undefined) ??
      (inQuery && /^(?:key|sig|(?:.*-)?signature)$/i.test(name) ? "high" : undefined) ??
      (before.endsWith(";") && name === "PWD" ? "secret" : undefined);
    if (level === undefined) continue;
    let value: [number, number] | undefined;
    if (paired) value = valueFrom(text, PAIR.lastIndex, /\n/g);
    else if (sign === ">") {
      if (before.endsWith("<")) value = [at, endOf(text, at, /<\//g)];
    } else if (before === "${") {
      if (text[at] !== "?") value = [text[at] === "-" ? at + 1 : at, endOf(text, at, /\}/g)];
    } else if (sign === "=") {
      // A `#` does not end it, since a JDBC driver takes that as a part of the password.
      const delimiter = inQuery ? /[&\s]/g : before.endsWith(";") ? /;/g : undefined;
      // In a text or a line that is one assignment, spaces and quotes belong to the value.
      if (!delimiter && index <= firstSpace) value = [at, text.length];
      else if (/(?:^|\n)$/.test(before) && !/["']/.test(text[at] ?? "")) {
        value = [at, endOf(text, at, /\n/g)];
      } else value = valueFrom(text, at, delimiter ?? /\s/g);
    } else if (/["']/.test(sign)) {
      const isBlock = /^[[{]\r?\n/.test(text.slice(at, at + 3));
      value = isBlock ? [at, endOfBlock(text, index - 1, at)] : valueFrom(text, at, /\n/g);
    } else if (sign !== ":" || /(?:^|[\s="'{,]|(?<!\S)\/)$/.test(before)) {
      value = [at, endOfBlock(text, index, at)];
    }
    if (!value) continue;
    if (!tellsNothing(text.slice(...value))) add(...value, level);
    at = Math.max(at, value[1]);
  }
}

/** A command line within a text, as `ssh` takes one and `set -x` prints one. */
function findArguments(text: string, fields: SensitiveFields | undefined, add: Add): void {
  let read = argumentReader(fields);
  let done = 0;
  for (const { 0: word, index } of text.matchAll(/(?<!\S)-\w["']|[^\s"',[\]]+|\n/g)) {
    if (word === "\n" ? text[index - 1] !== "\\" : /^(?:;|&&|\|\|?)$/.test(word)) {
      read = argumentReader(fields);
    }
    const found = read(word);
    // A word that ends a hidden value still counts, so `--password --token x` hides both.
    if (!found || index + word.length < done) continue;
    const gap = found.offset === undefined
      ? matchFrom(/["']?(?:,\s*|(?:\s|\\\n)+)/y, text, index + word.length)?.[0].length
      : found.offset - word.length;
    if (gap === undefined) continue;
    const isQuoted = gap < 0 && /["']/.test(text[index - 1] ?? "");
    const [start, end] = isQuoted
      ? [index + word.length + gap, valueFrom(text, index - 1, /\s/g)[1]]
      : valueFrom(text, index + word.length + gap, /\s/g);
    const value = text.slice(start, end);
    if (!tellsNothing(value)) add(start + secretStart(value, found), end, found.level);
    done = end;
  }
}

/** The parts of `text` that are secret under any name. They may overlap. A text is one value or a log. */
export function formSpans(
  text: string,
  fields: SensitiveFields | undefined,
  isValue: boolean,
): SecretSpan[] {
  const spans: SecretSpan[] = [];
  const add: Add = (start, end, level) => {
    if (start < end) spans.push({ start, end, level });
  };
  if (/^[\w.-]{0,11}$/.test(text)) return spans; // shorter than any token
  for (const [level, pattern] of FORMS) {
    for (let at = 0, match; (match = matchFrom(pattern, text, at));) {
      at = pattern.lastIndex;
      add(at - match[1]!.length, at, level);
    }
  }
  if (text.includes("@")) findUserInfo(text, add);
  if (/[=:>]/.test(text)) findNamed(text, fields, isValue, add);
  if (/[\s,]/.test(text)) findArguments(text, fields, add);
  return spans;
}
