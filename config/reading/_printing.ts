// What `console.log` shows of bound settings: the same data, masked as the configuration is.
import { showOneAs } from "../../internal/inspect.ts";
import { isPlainObject } from "../../internal/objects.ts";
import { isDistinct, isWrapped, maskText, Redactor } from "../../internal/secrecy/mod.ts";
import { showName } from "./_names.ts";
import type { Setting } from "./_setting.ts";

function maskedScalar(value: unknown, setting: Setting, redact: (text: string) => string): unknown {
  const written = setting.text();
  const isText = typeof value === "string" || value instanceof URL;
  // A duration or a number is judged as it was written: `jwt.refresh: 7d` is no secret.
  const text = isText ? String(value) : written ?? (Object(value) === value ? "…" : String(value));
  const shown = maskText(text, setting.clues());
  // A transform may have moved a secret to a field whose name says nothing.
  const safe = text === written ? shown : redact(shown);
  return safe === text ? value : safe;
}

export function maskedCopy(settings: unknown, start: Setting, top: Setting): unknown {
  let redactor: Redactor | undefined;
  const redact = (text: string): string =>
    (redactor ??= new Redactor(top.secrets().filter(isDistinct))).redact(text);

  const copy = (value: unknown, setting: Setting, above: readonly unknown[]): unknown => {
    if (value === null || value === undefined || isWrapped(value)) return value;
    if (above.includes(value)) return "[Circular]";
    const line = [...above, value];
    const entry = ([name, item]: [unknown, unknown]): [unknown, unknown] =>
      typeof name === "string"
        ? [showName(name, setting), copy(item, setting.at(name), line)]
        : [name, copy(item, setting, line)];
    if (Array.isArray(value)) return value.map((item, at) => copy(item, setting.at(at), line));
    if (value instanceof Map) return new Map(Array.from(value, entry));
    if (isPlainObject(value)) return Object.fromEntries(Object.entries(value).map(entry));
    return maskedScalar(value, setting, redact);
  };
  return copy(settings, start, []);
}

/** Makes `value`, and each section and list in it, print masked. Call it before they are frozen. */
export function maskPrintouts(value: unknown, top: Setting, find = (): Setting => top): void {
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value) && !(value instanceof Map)) return;
  if (!showOneAs(value, () => maskedCopy(value, find(), top))) return;
  for (const name of Object.keys(value)) {
    const item = Object(value)[name];
    if (typeof item !== "object") continue;
    maskPrintouts(item, top, () => find().at(isList ? Number(name) : name));
  }
}
