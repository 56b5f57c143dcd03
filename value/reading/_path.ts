import { type SensitivityLevel, sensitivityOf } from "../secrets/names.ts";

/** One step into data: a name, or the index of an item. */
export type Segment = string | number;
export type Path = readonly Segment[];

/** `nodes[0].host`, and `limits["a.example"]` for a name that would not read back bare. */
export function formatPath(path: Path): string {
  let text = "";
  for (const segment of path) {
    if (typeof segment === "number") text += `[${segment}]`;
    else if (!/^[^.[\]]+$/.test(segment)) {
      text += `[${JSON.stringify(segment)}]`;
    } else text += text === "" ? segment : `.${segment}`;
  }
  return text;
}

/**
 * The level of the value at `path`, by its name. Everything below `credentials` is secret too;
 * below `session` or `cookie` are ordinary settings, such as a timeout.
 */
export function sensitivityAt(path: Path): SensitivityLevel | undefined {
  let name = "";
  let level: SensitivityLevel | undefined;
  for (const part of path.flatMap((step) => typeof step === "number" ? [] : step.split("."))) {
    name = name === "" ? part : `${name.slice(-64)}.${part}`; // only the ending of a name counts
    level = sensitivityOf(name);
    if (level === "secret") break;
  }
  return level;
}
