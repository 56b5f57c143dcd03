// The words that names are judged by. Each is a piece of a pattern for a name's words in lower
// case, with a space between them and no digits: `db.adminPassword2` is "db admin password".
import type { SensitivityLevel } from "./levels.ts";

const anyOf = (words: string): string => `(?:${words.trim().replace(/\s+/g, "|")})`;

export interface SensitiveWord {
  readonly level: SensitivityLevel;
  /**
   * - `"secret"`: it names a secret, as "password" does.
   * - `"subject"`: it may name a secret, or a part of a program that has settings, as "session" does.
   * - `"topic"`: it mostly names such a part, and a secret only as the last word, as "auth" does.
   */
  readonly role: "secret" | "subject" | "topic";
  /** Without `\b`, it also finds its word where a name has no gaps, as in `PGPASSWORD`. */
  readonly pattern: string;
}

/** What stands before "key" where that is a column, an entry, or the public half of a pair. */
const PLAIN_KEY = anyOf(`
  foreign sort partition cache unique idempotency topology object label tag prefix
  tolerations? taints? expressions items public pub publishable site
`);
/** Beginnings of words that only end in "key", such as "monkey". */
const NO_KEY = anyOf("mon don hoc joc tur turn whis hot val");
/** Beginnings of words that only end in "pass", such as "bypass". */
const NO_PASS = anyOf("by com sur tres over under low high band multi ask");
/** What a "code" is for, if knowing it lets one in. */
const ENTRY = anyOf("access activation invit(?:e|ation) registration recovery backup unlock");
/** Files of secrets. `keystore_path` is shown, and `keystore_content` is not. */
const SECRET_FILE = anyOf("signing keystore keytab pfx kubeconfig service\\saccount");

const words = (
  level: SensitivityLevel,
  role: SensitiveWord["role"],
  ...patterns: string[]
): SensitiveWord[] => patterns.map((pattern) => ({ level, role, pattern }));

export const PASSWORD: string =
  String.raw`passw(?:or)?d(?!less)|passwort|pswd|pass ?(?:phrase|code)|` +
  String.raw`(?<!${NO_PASS})pass(?:in|out)?\b|(?<!old)pwd?(?=s?\b)`;

/** Of two that start at the same letter, the earlier one counts. */
export const SENSITIVE: readonly SensitiveWord[] = [
  ...words(
    "secret",
    "secret",
    PASSWORD,
    "secret(?!ar|i[ov])|credential|priv(?:ate)? ?key|conn(?:ection)? ?str(?:ing)?",
    `mnemonic|seed phrase|${anyOf("wallet t?otp")} seed|${ENTRY} ?code`,
    String.raw`${SECRET_FILE}(?: \w+){0,3} (?:contents?|data|json|base)$`, // or "base64"
    String.raw`\b(?:psk|cred|salt|pepper)(?=s?\b)|\bt?otp$`,
  ),
  ...words("medium", "secret", "session ?id\\b|licen[cs]e ?key|licen[cs]e (?:contents?|data)$"),
  ...words("medium", "subject", "session"),
  ...words(
    "high",
    "secret",
    String.raw`token(?!i[sz])|bearer|\bpat(?=s?\b)|hmac$`,
    `${anyOf("api access app auth master signing encryption account")}key`,
    String.raw`(?<!^|${NO_KEY}|${PLAIN_KEY} ?)key(?=s?\b)|^key(?=s )`,
  ),
  ...words("high", "subject", "jwt|authori[sz]ation|cookie"),
  ...words("high", "topic", String.raw`(?<!\bno)auth\b`),
];

/** A piece of every sensitive word, so that a name with none is passed over quickly. */
export const ANY_PIECE = new RegExp(
  anyOf(`
    pass pw pswd secret cred conn seed mnem code psk salt pepper otp session licen token bearer
    pat(?!h) hmac key jwt auth cookie signing pfx kubeconfig account
  `),
  "i",
);

/** What is secret below a subject or a topic, though it is not by itself: `auth.value`. */
export const CONTENT: string = anyOf(
  "value data content string hash signature private code pin users basic",
);

/** A file, a count or a lifetime. No secret is called so, even in a section of secrets. */
export const FILE_OR_AMOUNT: string = anyOf(`
  file filename path dir directory folder
  count length len size limit bits bytes rounds iterations cost attempts retries threshold min max
  ttl lifetime lifespan timeout expiry expiration expires?(?:\\sin)? exp age time duration interval
  life mtime memory parallelism period validity leeway skew window millis milliseconds secs seconds mins minutes hours days
`);

/**
 * As the last word of a name, these say that the value is about a secret. A word that may as well
 * say whose secret it is does not belong here: `KEY_SERVICE_ROLE`, `DB_PASSWORD_SOURCE`.
 */
export const ABOUT: string = `(?:${FILE_OR_AMOUNT}|${
  anyOf(`
    name username hostname namespace ref header prefix suffix field param label annotation
    type kind mode method format style policy strategy strength version location
    url uri endpoint host port address domain region issuer iss audience aud scope claim
    alg algorithm encoder encoding driver provider crt
    enabled? disabled? required regex pattern template subject title description
    class (?:de)?serializer separator delimiter charset thumbprint
    alias selector variant (?:public|pub|publishable|site)\\skey
  `)
})`;

/**
 * As `ABOUT`, but only straight after the sensitive word, as in `session.store`. Further on they may
 * say whose secret it is, as in `TOKEN_SEARCH_BACKEND`.
 */
export const ABOUT_IF_NEXT: string = anyOf(`
  stdin fd mount helper manager store storage backend affinity site secure through
  bit byte round in ms milli millisecond sec second minute hour day
`);

/** As `ABOUT`, but only below a section on a subject, as in `JwtOptions.Realm`. */
export const ABOUT_A_SUBJECT: string = anyOf("realm digits redis\\sdb authority same\\ssite");

/** What may stand between a sensitive word and a word of `ABOUT`, as "same" does in `cookie.sameSite`. */
export const BETWEEN: string = anyOf("key reset refresh rotation cache cookie same idle set");

/** A section such as `TokenOptions` holds settings about tokens, and not tokens. */
export const SETTINGS: string = anyOf(
  "options settings config configuration parameters policy validation reset",
);

/** What stands before "tokens", "sessions" or "keys" that are counted. */
export const COUNTED: string = String.raw`\b(?:${anyOf("max maximum min num number total")}` +
  String.raw`(?: \w+){0,2}|${anyOf("input output prompt completion context budget")})`;

/** What marks the name of a switch, which may be set to 0 or 1. */
export const SWITCH: string = anyOf("allow enable disable use require show hide skip force");

/** What such a switch turns on or off. */
export const FEATURE: string = anyOf("login sign\\s?(?:in|up) reset change check validation");

/** The parts of a login, each of which may be kept under a key of its own. */
export const FIELD: string = anyOf(`
  password user username email id client\\ssecret host port url uri database bucket
`);

/** What an `auth` may be set to that is a way to log in, and no password. */
export const MECHANISM: string = anyOf(`
  0 1 enabled disabled required optional anonymous auto default custom internal external local
  basic digest bearer token jwt oauth2? oidc openid saml sso ldap kerberos ntlm pam iam m?tls
  password api-?key cookie session form header proxy plain login cram[-_]md5 scram[\\w-]*
  simple trust github gitlab google
`);

/** The words of the well-known headers that carry a login. */
export const HEADER: string = anyOf(`
  authorization authentication auth proxy cookie set api key access private token bearer jwt session
  id csrf xsrf remote user name email groups http cf assertion signature ocp apim subscription
`);
