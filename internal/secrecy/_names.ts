// Which names say that their value is secret. A sensitive word makes a name secret, unless the
// words around it say that the value is only about a secret. In doubt, it is secret.
import { parseNanoseconds } from "../durations.ts";
import { foldName, type Path, wordsOf } from "../paths.ts";
import * as words from "./_words.ts";
import { ABOUT, ABOUT_IF_NEXT, BETWEEN, SENSITIVE } from "./_words.ts";
import { type SensitiveFields, type SensitivityLevel, stricter } from "./levels.ts";

const WORD = new RegExp(SENSITIVE.map(({ pattern }) => `(${pattern})`).join("|"), "g");
const PASSWORD = new RegExp(`${words.PASSWORD}|secret`);
const COUNTED = new RegExp(`${words.COUNTED} ?$`);
const IS_CONTENT = new RegExp(`^ (?:header |file ?)?${words.CONTENT}s?$`);
const ENDS_IN_CONTENT = new RegExp(` ${words.CONTENT}s?$`);
const ENDS_ABOUT_SUBJECT = new RegExp(` ${words.ABOUT_A_SUBJECT}$`);
const ENDS_ABOUT = new RegExp(` ${ABOUT}s?(?: ms| sec)?$`);
const ALL_ABOUT = new RegExp(
  `^(?: ?(?:${BETWEEN}|${ABOUT}|${ABOUT_IF_NEXT})s?){0,5} ?(?:${ABOUT}|${ABOUT_IF_NEXT})s?$`,
);
/** By themselves, "max", "min" and "age" may be whose secret it is, as in `passwords.max`. */
const ALL_FILE_OR_AMOUNT = new RegExp(
  `^(?! (?:max|min|age)$)(?: ca| cert| certificate)?(?: ${words.FILE_OR_AMOUNT}s?){1,3}$`,
);
const ENDS_IN_FEATURE = new RegExp(` ${words.FEATURE}s?$`);
const ENDS_IN_SETTINGS = new RegExp(` ${words.SETTINGS}$`);
const SWITCH = new RegExp(`\\b${words.SWITCH} `);
const HEADER_WORD = new RegExp(`^${words.HEADER}{1,3}$`, "i");
const MECHANISM = new RegExp(`^${words.MECHANISM}?$`, "i");

/** Kubernetes keeps secrets in objects of their own. These name such an object, or a key in it. */
const REFERENCES = [
  /\bexisting (?!client|ap[ip])(?:\w+ )?secret(?:(?: \w+){0,3} (?:key|name))?$/,
  /\bimage pull secrets?(?: name)?$/,
  /\bref key$/,
];

const KEY_OF_FIELD = new RegExp(`\\b(${words.FIELD})(?: secret)? key$`);

/** Base64 may have slashes too, but it has no dot. */
const FILE =
  /^(?:[\w%.~:-]*\/[\w./-]*\.(?:key|pem|json|ya?ml|txt|p12|pfx|jks)|\/run\/secrets\/[\w.-]+)$/;
const KEY_FILE = /^[\w.-]+\.(?:key|pem)$/;
const ADDRESS = /^(?:localhost|\w+:\/\/[\w.-]+)(?::\d+)?(?:\/[a-z_]*)?$/;
const SMALL_AMOUNT = /^\d{1,3}(?:ms|[smhd])?$/;
/** `3600` and `604800000` are amounts. `83920174` may be a key. */
const AMOUNT = /^-?(?:\d{1,5}(?:\.\d{1,3})?|\d{4,9}00)$/;
/** As .NET writes a duration: `00:20:00`, `7.00:00:00`. */
const TIME_SPAN = /^(?:\d{1,3}\.)?\d\d?:\d\d:\d\d$/;

/** A longer name is not searched for what would clear it, which keeps the search linear. */
const MAX_NAME = 256;

/** A sensitive word where it stands in a name. */
interface Mention extends words.SensitiveWord {
  readonly word: string;
  readonly isPlural: boolean;
  readonly before: string;
  /** The words after it, to the end of the name. */
  readonly after: string;
  /** The words after it in the name of its section, if it names a section and not the value. */
  readonly restOfSection: string | undefined;
}

/**
 * `redis.passwordKey: redis-password` says under which key the password is kept. The name alone may
 * as well be that of a key for encryption, so the value must have no word that the name lacks.
 */
function namesAnEntry(text: string, value: string): boolean {
  const field = KEY_OF_FIELD.exec(text)?.[1];
  if (field === undefined || value.length > MAX_NAME || !/^[a-z._-]+$/i.test(value)) return false;
  const said = wordsOf(value);
  return said.join(" ").endsWith(field) && said.every((word) => text.includes(word));
}

/** `max_tokens`, `tokens_per_minute`, `wrong_credentials_per_ip: 10` */
function isCounted(
  { word, isPlural, before, after, restOfSection }: Mention,
  value: string,
): boolean {
  // Passwords are seldom counted, so there the value must be a count too.
  const mayBeCount = /token|session|key/.test(word) ||
    (restOfSection === undefined && SMALL_AMOUNT.test(value));
  if (!isPlural || !mayBeCount) return false;
  return after.startsWith(" per ") || ((restOfSection ?? after) === "" && COUNTED.test(before));
}

/** `secrets.stripe`, `api_keys.host` */
function isSectionOfSecrets({ role, isPlural, restOfSection }: Mention): boolean {
  return role === "secret" && isPlural && restOfSection === "";
}

/** `session.redis`, `JwtOptions.Realm`, `PasswordPolicy.Digits`. `secretConfig` holds secrets. */
function isSectionOnSubject({ word, role, isPlural, restOfSection }: Mention): boolean {
  // Below `cookies` may stand each cookie by its name.
  if (restOfSection === undefined || (isPlural && word === "cookie")) return false;
  return role !== "secret" || (!/secret|cred/.test(word) && ENDS_IN_SETTINGS.test(restOfSection));
}

/** `bearer_token_file`, `JWT_EXPIRY_TIME`, `session.store` */
function endsInWhatItIs({ word, role, isPlural, before, after }: Mention): boolean {
  // The id of an access key is half of a login. That of a token or a secret may be all of one.
  if (/^(?: pair)? id$/.test(after)) return word.endsWith("key") && !/access/.test(before + word);
  // `secret_url` and `credentials_url` may well be the secret itself.
  if (role === "secret" && (isPlural || word === "secret") && /ur[li]s?$/.test(after)) return false;
  if (SWITCH.test(before) && ENDS_IN_FEATURE.test(after)) return true; // `DISABLE_PASSWORD_LOGIN`
  // What follows "for" says whom it serves: `TOKEN_FOR_HOST`, `TOKEN_TTL_FOR_ADMINS`.
  const own = after.split(" for ", 1)[0]!;
  return ENDS_ABOUT.test(own) || ALL_ABOUT.test(own);
}

/** Whether the value only says where something is. */
function isPlace({ word }: Mention, value: string): boolean {
  if (value.length > MAX_NAME) return false;
  if (FILE.test(value)) return true; // `GOOGLE_CREDENTIALS=/etc/app/account.json`
  if (word.endsWith("key") && KEY_FILE.test(value)) return true; // `tlsKey: server.key`
  return word.startsWith("conn") && ADDRESS.test(value); // it has no user and no password
}

/** Whether the value is a switch or an amount, and not what the word speaks of. */
function isSetting({ level, before, after }: Mention, value: string): boolean {
  if (/^[01]$/.test(value) && SWITCH.test(before)) return true; // `ALLOW_EMPTY_PASSWORD=1`
  return level !== "secret" && after !== "" && SMALL_AMOUNT.test(value); // `TOKEN_REFRESH=30`
}

/** `7d`, `15 min`, `1h30m`, `PT5M`, `00:20:00` */
function isDuration(value: string): boolean {
  if (TIME_SPAN.test(value)) return true;
  if (value.length > 16 || !/[a-z]$/i.test(value) || /\d{6}/.test(value)) return false;
  try {
    parseNanoseconds(value, "ms");
    return true;
  } catch {
    return false;
  }
}

/** Whether a value below a section on a subject is plainly a number, a duration or a switch. */
function isPlainSetting({ level }: Mention, value: string): boolean {
  if (isDuration(value) || /^(?:en|dis)abled$/i.test(value)) return true;
  // `PasswordSettings.Default: 1234` is a password.
  return level === "secret" ? /^\d\d?$/.test(value) : AMOUNT.test(value);
}

/** `Authorization`, `X-Tenant-Key` and `REMOTE_USER`, as against what such a header holds. */
function isHeaderName({ word, after }: Mention, value: string): boolean {
  if (value.length > MAX_NAME) return false;
  // Each vendor has a header of its own for a key, and a key is longer: `API_KEY_HEADER=Acme-Key`.
  if (word.endsWith("key") && after === " header" && /^[\w-]{1,15}$/.test(value)) return true;
  const isCustom = /^(?:http_)?x(?:[-_][a-z]{1,16})+$/i.test(value);
  return isCustom || value.split(/[-_]/).every((word) => HEADER_WORD.test(word));
}

function makesSecret(mention: Mention, value: string | undefined): boolean {
  const { role, after } = mention;
  const text = value ?? "";
  if (isCounted(mention, text) || isPlace(mention, text)) return false;
  if (isSectionOfSecrets(mention)) return after !== " type" && !ALL_FILE_OR_AMOUNT.test(after);
  if (isSetting(mention, text)) return false;
  // `AUTH_HEADER` may say which header to send, or what to send in it.
  if (/ headers?$/.test(after)) return !isHeaderName(mention, text);
  if (role === "topic") {
    if (after !== "") return IS_CONTENT.test(after);
    return value === undefined || !MECHANISM.test(value.trim());
  }
  if (isSectionOnSubject(mention)) {
    if (ENDS_IN_CONTENT.test(after) || / s?id$/.test(after)) return true; // even if it is a number
    if (ENDS_ABOUT_SUBJECT.test(after) || isPlainSetting(mention, text)) return false;
  }
  return !endsInWhatItIs(mention);
}

/** The words of `name`, with a dot in place of the space where a section ends. */
function outlineOf(name: string): string {
  return name.split(/\.|__|:/)
    .map((section) => wordsOf(section).join(" ").replace(/[\d ]+/g, " ").trim())
    .filter((section) => section !== "").join(".");
}

function builtInLevel(name: string, value: string | undefined): SensitivityLevel | undefined {
  if (!words.ANY_PIECE.test(name) || name === "PWD") return undefined; // the working directory
  const outline = outlineOf(name);
  const text = outline.replaceAll(".", " ");
  const isTooLong = text.length > MAX_NAME;
  if (!isTooLong && REFERENCES.some((pattern) => pattern.test(text))) return undefined;
  if (!isTooLong && namesAnEntry(text, value ?? "")) return undefined;
  let level: SensitivityLevel | undefined;
  for (const match of text.matchAll(WORD)) {
    const word = match[0];
    const sensitive = SENSITIVE[match.indexOf(word, 1) - 1]!;
    if (isTooLong) return "secret";
    let end = match.index + word.length;
    const isPlural = /^s\b/.test(text.slice(end, end + 2));
    if (isPlural) end++;
    const sectionEnd = outline.indexOf(".", end);
    const mention: Mention = {
      ...sensitive,
      word,
      isPlural,
      before: text.slice(0, match.index),
      after: text.slice(end),
      restOfSection: sectionEnd < 0 ? undefined : text.slice(end, sectionEnd),
    };
    if (makesSecret(mention, value)) level = stricter(level, sensitive.level);
  }
  return level;
}

const nameOf = (path: Path): string => path.filter((step) => typeof step === "string").join(".");

/**
 * The level that the names on `path` give the value at its end, or `undefined`. The `value`, if it is
 * known, tells `auth: ldap` from a password.
 */
export function sensitivityAt(
  path: Path,
  more?: SensitiveFields,
  value?: string,
): SensitivityLevel | undefined {
  const name = nameOf(path);
  let level = builtInLevel(name, value);
  for (const [ending, other] of more ? Object.entries(more) : []) {
    if (foldName(name).endsWith(foldName(ending))) level = stricter(level, other);
  }
  return level;
}

/** Whether the name has "password" or "secret" in it. Those may be short, as a token never is. */
export function saysPassword(path: Path): boolean {
  return PASSWORD.test(outlineOf(nameOf(path)).replaceAll(".", " "));
}

/** Whether the last word of the name says that the value is a file, a host, a count or the like. */
export function saysWhatItIs(name: string): boolean {
  return ENDS_ABOUT.test(` ${wordsOf(name).at(-1)}`);
}

/** A blank, a switch or a null is no secret, whatever its name, and a mask would hide that it is one. */
export function tellsNothing(value: string): boolean {
  return /^\s*(?:(?:true|false|yes|no|on|off|null|nil|none|undefined)\s*)?$/i.test(value);
}
