import { tagOf } from "../../internal/objects.ts";
import { refuse } from "../../internal/refusal.ts";
import { theTemporal } from "../../internal/temporal.ts";
import type { Codec } from "./_codec.ts";

// Temporal alone is too willing: it drops the time from a date, the offset from a date-time, and
// reads second 60 as 59. These patterns accept only what the type can keep.
const DATE = String
  .raw`(?:[0-9]{4}|[+-][0-9]{6})(?:-[0-9]{2}-[0-9]{2}|[0-9]{4})`;
const SECONDS = String.raw`[0-5][0-9](?:[.,][0-9]+)?`;
const TIME = `[0-9]{2}:[0-9]{2}(?::${SECONDS})?`;
const DATE_TIME = `${DATE}[Tt ](?:${TIME}|[0-9]{4}(?:${SECONDS})?)`;
const OFFSET = "(?:[Zz]|[+-][0-9]{2}(?::?[0-9]{2})?)";

function temporal<T>(
  name: string,
  tag: "PlainDate" | "PlainTime" | "PlainDateTime" | "Instant",
  pattern: string,
  form: string,
): Codec<T> {
  const shape = new RegExp(`^${pattern}$`);
  const parse = (text: string): T => {
    if (!shape.test(text)) refuse(`is not ${form}`);
    if (/[.,]\d{9}0*[1-9]/.test(text)) refuse("is finer than a nanosecond");
    const temporal = theTemporal();
    try {
      return temporal[tag].from(text.replace(/([.,]\d{9})0+/, "$1")) as T;
    } catch {
      return refuse(`is not ${form}`);
    }
  };
  const schema = { type: "string", pattern: shape.source };
  return {
    name,
    schema,
    // Some SDKs drop a pattern. A `format` is no way out: Ajv throws on one that it was not given.
    modelSchema: { ...schema, description: form },
    inJson: ["string"],
    holds: (value) => tagOf(value) === `Temporal.${tag}`,
    adopt: (value) => parse(String(value)),
    parse,
  };
}

export const date = temporal<Temporal.PlainDate>(
  "date",
  "PlainDate",
  DATE,
  "a real date in the form YYYY-MM-DD",
);

export const time = temporal<Temporal.PlainTime>(
  "time",
  "PlainTime",
  TIME,
  "a time of day in the form HH:MM:SS",
);

export const dateTime = temporal<Temporal.PlainDateTime>(
  "dateTime",
  "PlainDateTime",
  DATE_TIME,
  "a real date and time with no offset, in the form YYYY-MM-DDTHH:MM:SS",
);

export const instant = temporal<Temporal.Instant>(
  "instant",
  "Instant",
  DATE_TIME + OFFSET,
  "a real date and time with an offset, in the form YYYY-MM-DDTHH:MM:SSZ or …+01:00",
);
