// Generated settings for the benchmarks: sections of ten keys, of mixed types.
import { type Schema, t } from "@keelson/kit/config";

export type Data = Record<string, Record<string, unknown>>;

export function settingsOf(keys: number): { data: Data; schema: Schema } {
  const data: Data = {};
  const schema: Record<string, Record<string, Schema>> = {};
  for (let index = 0; index < keys; index++) {
    const [section, name] = [`service${Math.floor(index / 10)}`, `setting${index % 10}`];
    const [value, type] = ([
      [index, t.int],
      [`host-${index}.example`, t.string],
      [index % 8 === 2, t.bool],
      [index + 0.5, t.float64],
    ] as const)[index % 4]!;
    (data[section] ??= {})[name] = value;
    (schema[section] ??= {})[name] = type;
  }
  return { data, schema };
}

const lines = (
  data: Data,
  head: (section: string) => string,
  line: (section: string, name: string, value: unknown) => string,
): string =>
  Object.entries(data).map(([section, values]) =>
    head(section) +
    Object.entries(values).map(([name, value]) => `${line(section, name, value)}\n`).join("")
  ).join("");

const dotted = (data: Data): string =>
  lines(data, () => "", (section, name, value) => `${section}.${name}=${value}`);

export const WRITERS = {
  yaml: (data: Data): string =>
    lines(data, (section) => `${section}:\n`, (_, name, value) => `  ${name}: ${value}`),
  toml: (data: Data): string =>
    lines(
      data,
      (section) => `[${section}]\n`,
      (_, name, value) => `${name} = ${JSON.stringify(value)}`,
    ),
  json: (data: Data): string => JSON.stringify(data, null, 2),
  properties: dotted,
  env: dotted,
};
