// The syntax of `${…}`.

export interface Reference {
  /** The name as it was written, which may hold references itself. */
  readonly written: string;
  /** `-` gives `text` if there is no value, `?` fails with it then, and `+` gives it if there is one. */
  readonly operator: "-" | "?" | "+" | undefined;
  /** An empty value counts as none. */
  readonly needsText: boolean;
  readonly text: string;
}

/** What stands between a pair of braces, and the index of the first `:` directly in it, or -1. */
export interface Braces {
  readonly body: string;
  readonly colon: number;
}

export const UNCLOSED: unique symbol = Symbol("unclosed");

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

/** The plain pieces of `text` and its references, in order. */
export function* piecesOf(text: string): Generator<string | Braces | typeof UNCLOSED> {
  let at = 0;
  for (let open = text.indexOf("${"); open >= 0; open = text.indexOf("${", at)) {
    if (open > at && text[open - 1] === "$") {
      yield text.slice(at, open - 1) + "${";
      at = open + 2;
    } else if (text[open + 2] === "{") {
      // `${{ … }}` belongs to a template language.
      const close = text.indexOf("}}", open);
      const end = close < 0 ? text.length : close + 2;
      yield text.slice(at, end);
      at = end;
    } else {
      if (open > at) yield text.slice(at, open);
      const braces = bracesFrom(text, open + 2);
      if (!braces) return yield UNCLOSED;
      yield braces;
      at = open + braces.body.length + 3;
    }
  }
  if (at < text.length) yield text.slice(at);
}

export function parseReference({ body, colon }: Braces): Reference {
  if (colon < 0) return { written: body.trim(), operator: undefined, needsText: false, text: "" };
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
