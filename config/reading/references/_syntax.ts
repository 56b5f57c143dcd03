// The syntax of `${…}`, and of `$NAME` in a `.env` file.
import { matchFrom } from "../../../internal/text.ts";

export interface Reference {
  /** The name as it was written, which may hold references itself. */
  readonly written: string;
  /** `-` gives `text` if there is no value, `?` fails with it then, and `+` gives it if there is one. */
  readonly operator: "-" | "?" | "+" | undefined;
  /** An empty value counts as none. */
  readonly needsText: boolean;
  readonly text: string;
  /** It was written `$NAME`, as a part of a password may be by chance. */
  readonly isBare?: boolean;
}

/** What stands between a pair of braces, and the index of the first `:` directly in it, or -1. */
export interface Braces {
  readonly body: string;
  readonly colon: number;
  readonly isBare?: boolean;
}

/** A piece of a text that cannot be expanded, with the reason. */
export interface Refused {
  readonly reason: string;
}

export const ESCAPE = "write $${ for a literal ${";
export const QUOTES = "put the value in single quotes if the $ is meant as text";

const UNCLOSED: Refused = { reason: `a \${ in it is not closed; ${ESCAPE}` };
const COMMAND: Refused = {
  reason: `has a $(…), and Keelson runs no command; set the variable in your shell, or ${QUOTES}`,
};

function bracesFrom(text: string, from: number): Braces | undefined {
  let colon = -1;
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    const char = text[at];
    if (char === "}" && depth === 0) return { body: text.slice(from, at), colon };
    if (char === "{") depth++;
    else if (char === "}") depth--;
    else if (char === ":" && depth === 0 && colon < 0) colon = at - from;
  }
  return undefined;
}

const MARK = /\$?\$\{/g;
const MARK_IN_DOTENV = /\\[\\$]|\$?\$\{|\$\$(?!\$?\{)|\$\(|\$(\w+)/g;
/** What follows `$2b` in `$2b$10$ABC.d`, and `$argon2id` in its own hashes. */
const REST_OF_HASH = /[a-z\d-]*\$(?:[\w./+=,-]|\$(?!\$?\{))+/y;

/**
 * The plain pieces of `text` and its references, in order. With `isLine`, which tells whether a `.env`
 * file sets a name, `text` is the template of a line.
 */
export function* piecesOf(
  text: string,
  isLine?: (name: string) => boolean,
): Generator<string | Braces | Refused> {
  const marks = isLine ? MARK_IN_DOTENV : MARK;
  const lastParenthesis = text.lastIndexOf(")");
  let at = 0;
  for (let found; (found = matchFrom(marks, text, at));) {
    const { 0: mark, 1: word, index } = found;
    if (index > at) yield text.slice(at, index);
    at = index + mark.length;
    if (mark[0] === "\\" || mark === "$${") yield mark.slice(1);
    else if (mark === "$(" && index < lastParenthesis) return yield COMMAND;
    else if (word !== undefined) {
      const isName = /^[A-Z][A-Z\d_]*$/.test(word) || (/^\D/.test(word) && isLine!(word));
      if (!isName) at += matchFrom(REST_OF_HASH, text, at)?.[0].length ?? 0;
      yield isName ? { body: word, colon: -1, isBare: true } : text.slice(index, at);
    } else if (mark !== "${") yield mark;
    else if (text[at] === "{") {
      // `${{ … }}` belongs to a template language.
      const close = text.indexOf("}}", index);
      at = close < 0 ? text.length : close + 2;
      yield text.slice(index, at);
    } else {
      const braces = bracesFrom(text, at);
      if (!braces) return yield UNCLOSED;
      yield braces;
      at += braces.body.length + 1;
    }
  }
  if (at < text.length) yield text.slice(at);
}

/**
 * Why the braces cannot be read, if they are another tool's, so that what follows the colon is no
 * fallback. Spring's `${TZ:+08:00}` and `${AT:10:30}` do have one.
 */
export function otherToolsForm({ body, colon }: Braces): string | undefined {
  if (colon < 0) return undefined;
  const [name, rest] = [body.slice(0, colon).trim(), body.slice(colon + 1)];
  const remedy = `write :- before a fallback, or $\${ for a literal \${`;
  const isNamespace = /^(?:oc\.)?env$/.test(name)
    ? /^(?:[A-Z][A-Z\d]*|[A-Za-z\d]*_\w*)(?:[:,]|$)/.test(rest)
    : /^(?:sys|file|ssm|vault|self|opt)$/.test(name) && /^[\w/.]/.test(rest);
  if (isNamespace) {
    return `has another tool's \${${name}:…}; a variable is \${NAME} here; ${remedy}`;
  }
  const sign = /^(?:=|\+(?!\d))/.exec(rest)?.[0];
  if (sign) return `has a shell's \${NAME:${sign}…}, which only a .env file knows; ${remedy}`;
  const isSubstring = /^(?:0?:\d{1,2}|\d+:\d)$/.test(rest);
  return isSubstring ? `has a shell's substring, \${NAME:0:7}; ${remedy}` : undefined;
}

export function parseReference({ body, colon, isBare = false }: Braces): Reference {
  if (colon < 0) {
    return { written: body.trim(), operator: undefined, needsText: false, text: "", isBare };
  }
  const written = body.slice(0, colon).trim();
  const sign = body[colon + 1];
  if (sign === "-" || sign === "?") {
    return { written, operator: sign, needsText: true, text: body.slice(colon + 2) };
  }
  return { written, operator: "-", needsText: false, text: body.slice(colon + 1) };
}

/** As a shell reads the braces, or `undefined` if they have no operator of a shell's. */
export function parseShellReference(
  { body }: Braces,
  isSet: (name: string) => boolean,
): Reference | undefined {
  const [start, written, colon, sign] = /^([A-Za-z_]\w*)(:?)([-=+?])/.exec(body) ?? [];
  if (!written) return undefined;
  // `${pool-size}` names a key, if there is one or if nothing speaks for a variable `pool`.
  const key = sign === "-" && !colon ? /^[\w.-]+(?=:(?!\/)|$)/.exec(body)?.[0] : undefined;
  if (key && (isSet(key) || (/^[a-z]/.test(key) && !isSet(written)))) return undefined;
  const operator = sign === "=" ? "-" : sign as Reference["operator"];
  return { written, operator, needsText: colon !== "", text: body.slice(start!.length) };
}

/** Whether a "name" is more likely an expression, as in a script's `${dark ? 1 : 2}`. */
export function isExpression(name: string): boolean {
  const unquoted = name.replace(/\["[^"]*"\]|\['[^']*'\]/g, "");
  return /[\s?+*%&|=<>!(),;"'`]/.test(unquoted);
}
