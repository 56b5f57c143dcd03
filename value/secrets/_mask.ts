import { type SensitiveFields, type SensitivityLevel, sensitivityOf } from "./names.ts";
import { REDACTED } from "./secret.ts";
import { closingQuote } from "../_quotes.ts";

/** Hides `value` as far as `level` asks. A short value would show through a partial mask. */
export function mask(value: string, level: SensitivityLevel): string {
  if (level === "secret") return REDACTED;
  const chars = level === "high" ? [] : [...value];
  if (chars.length < 8) return "****";
  return level === "medium"
    ? `****${chars.at(-1)}`
    : `${chars.slice(0, 2).join("")}****${chars.slice(-2).join("")}`;
}

/** Options for {@linkcode maskText}. */
export interface MaskOptions {
  /** More sensitive names. */
  readonly fields?: SensitiveFields | undefined;
  /** Also hides the rest of a line after `password:`, for values that hold part of a file. */
  readonly lines?: boolean | undefined;
  /** Is told each value that was hidden. */
  readonly onMask?: ((value: string) => void) | undefined;
}

type Hide = (value: string, level: SensitivityLevel) => string;

/** Hides the secrets that any text can hold: passwords of URLs, and values of sensitive names. */
export function maskText(text: string, { fields, lines, onMask }: MaskOptions = {}): string {
  const hide: Hide = (value, level) => {
    if (value === "") return value;
    onMask?.(value);
    return mask(value, level);
  };
  const masked = text.includes("@") ? maskUserInfo(text, hide) : text;
  return maskAssignments(lines ? maskLines(masked, fields, hide) : masked, fields, hide);
}

/** `name: `, `name = `, `--name `, or a `name:` that lacks its space and starts no URL. */
const NAME_IN_LINE =
  /(?<![\w.-])(?:([\w.-]+)["']?(?::[ \t]+|[ \t]+=[ \t]*|=[ \t]+)|(--[\w.-]+)[ \t]+|(?<!\S)([\w.-]+):(?!\/\/))/g;

function maskLines(text: string, fields: SensitiveFields | undefined, hide: Hide): string {
  return text.replace(/.+/g, (line) => {
    for (const match of line.matchAll(NAME_IN_LINE)) {
      const level = sensitivityOf(match[1] ?? match[2] ?? match[3]!, fields);
      const start = match.index + match[0].length;
      if (level) return line.slice(0, start) + hide(line.slice(start), level);
    }
    return line;
  });
}

// A URL that fails to parse is the one that an error quotes, and the usual cause is a raw `/`, `#`,
// `@` or space in its password. So the password runs to the last `@`, not to the first delimiter.
function maskUserInfo(text: string, hide: Hide): string {
  return text.split(/(?<=:\/\/|^\/\/)/).map((part, index) => {
    const firstAt = part.indexOf("@");
    if (index === 0 || firstAt < 0) return part;
    const user = /^[^:/?#\s]*/.exec(part)![0];
    if (part[user.length] !== ":" || (user.includes("@") && !part.includes("@", user.length))) {
      // Hosts such as GitHub take a token as the user's name; people's names are shorter.
      const isToken = firstAt >= 20 && firstAt < user.length;
      return isToken ? hide(part.slice(0, firstAt), "high") + part.slice(firstAt) : part;
    }
    const rest = part.slice(user.length + 1);
    if (user.startsWith("[") || /^\d{1,5}(?:[/?\s]|$)/.test(rest)) return part; // a host and a port
    const at = rest.lastIndexOf("@", endOf(rest, rest.indexOf("@"), /[\s?]/g));
    return `${user}:${hide(rest.slice(0, at), "secret")}${rest.slice(at)}`;
  }).join("");
}

function endOf(text: string, from: number, delimiter: RegExp): number {
  delimiter.lastIndex = from;
  return delimiter.exec(text)?.index ?? text.length;
}

function maskAssignments(text: string, fields: SensitiveFields | undefined, hide: Hide): string {
  const name = /(?<![\w.-])([\w.-]+)(?:=|"\s*:\s*(?="))/g; // NAME=value, or JSON's "name": "value"
  const firstSpace = endOf(text, 0, /\s/g);
  let result = "";
  let done = 0;
  for (let match = name.exec(text); match; match = name.exec(text)) {
    const before = text[match.index - 1];
    const inQuery = before === "?" || before === "&";
    const level = sensitivityOf(match[1]!, fields) ??
      (inQuery && /^(?:key|sig|(?:.*-)?signature)$/i.test(match[1]!) ? "high" : undefined) ??
      (before === ";" && /^pwd$/i.test(match[1]!) ? "secret" : undefined);
    if (level === undefined) continue;
    let start = name.lastIndex;
    let end: number;
    if (match[0].endsWith("=") && !inQuery && before !== ";" && match.index <= firstSpace) {
      end = text.length; // the text is one assignment, so spaces and quotes belong to the value
    } else if (text[start] === '"') {
      end = closingQuote(text, ++start, '"');
      if (end < 0) end = text.length;
    } else if (text[start] === "'") end = endOf(text, ++start, /'/g);
    else {
      end = endOf(text, start, inQuery ? /[&#\s]/g : before === ";" ? /;/g : /\s/g);
    }
    result += text.slice(done, start) + hide(text.slice(start, end), level);
    done = name.lastIndex = end;
  }
  return result + text.slice(done);
}
