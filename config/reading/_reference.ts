// The syntax of one `${…}`.

/** The index of the `}` that closes the brace before `from`, and of the first `:` directly in it. */
export function bracesFrom(text: string, from: number): { end: number; colon: number } {
  let colon = -1;
  for (let at = from, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === "{") depth++;
    else if (char === "}" && depth-- === 0) return { end: at, colon };
    else if (char === ":" && depth === 0 && colon < 0) colon = at;
  }
  return { end: -1, colon };
}

export interface Reference {
  /** The name as it was written, which may hold references itself. */
  readonly written: string;
  /** `-` gives `text` if there is no value, `?` fails with it then, and `+` gives it if there is one. */
  readonly operator: "-" | "?" | "+" | undefined;
  /** An empty value counts as none. */
  readonly needsText: boolean;
  readonly text: string;
}

/** `body` is what stands between the braces, and `colon` the index of its first `:`, or negative. */
export function parseReference(body: string, colon: number): Reference {
  if (colon < 0) return { written: body.trim(), operator: undefined, needsText: false, text: "" };
  const sign = body[colon + 1];
  const needsText = sign === "-" || sign === "?";
  const text = body.slice(colon + (needsText ? 2 : 1));
  return {
    written: body.slice(0, colon).trim(),
    operator: needsText ? sign : "-",
    needsText,
    text,
  };
}

/** As a shell reads `body`, or `undefined` if it has no operator of a shell's. */
export function parseShellReference(
  body: string,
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
