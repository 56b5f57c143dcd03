// The rows of `explain`, with the problems that would stop the program.
import { foldKey, foldName, parseKey, splitPath } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import type { Schema } from "../../value/mod.ts";
import { ANY, type Blueprint, toType } from "../../value/siblings.ts";
import { ConfigError, type ConfigIssue } from "../error.ts";
import type { ConfigReader } from "../reader.ts";
import { stepsOf } from "../reading/_locate.ts";
import type { BindOptions } from "../reading/bind.ts";
import type { Explanation } from "../reading/explain.ts";
import type { WithPlaces } from "../terminal/_problems.ts";
import type { Loaded } from "./_loading.ts";

/** The issues of a `bind`. That of a missing key also names the variable that would set it. */
function issuesOf(
  config: ConfigReader,
  schema: Schema,
  options: BindOptions,
): readonly ConfigIssue[] {
  try {
    config.bind(schema, { ...options, onWarning() {} });
    return [];
  } catch (error) {
    if (!(error instanceof ConfigError) || error.issues.length === 0) throw error;
    const { places } = error as WithPlaces;
    return error.issues.map((issue, index) => {
      const remedy = issue.origin ? undefined : places?.[index];
      return remedy ? { ...issue, message: `${issue.message}; ${remedy}` } : issue;
    });
  }
}

/** A row may spell a key as its file does, and an issue as the schema does. */
const namesOf = (key: string): string[] => splitPath(parseKey(key)).map(foldName);

/** A row for a key that has no value of its own: a missing one, or a section. */
function rowFor({ kind, key, origin }: ConfigIssue): Explanation {
  const source = kind === "PropertyNotFound" ? "missing" : "schema";
  return { key: key || "(top level)", value: "null", origin: origin ?? { source }, overrides: [] };
}

/** Whether `row` is for a variable with no prefix that the schema has no place for, such as `HOME`. */
function isOtherProgramsVariable({ key, origin }: Explanation, type: Blueprint): boolean {
  const path = parseKey(key);
  const isItsOwnKey = origin.line === undefined && !origin.source.startsWith("--") &&
    foldName(origin.source) === foldKey(path);
  // A validator that cannot be looked into may want any of them.
  return isItsOwnKey && type.shape !== ANY && stepsOf(path, type)[0]?.type === undefined;
}

export function settingRows(
  { config, options, isDeclared }: Loaded,
  schema: Schema,
): Explanation[] {
  const rows = config.explainAll({ schema, renamed: options.renamed });
  const type = toType(schema);
  return isDeclared ? rows.filter((row) => !isOtherProgramsVariable(row, type)) : rows;
}

export function explainWithProblems(loaded: Loaded, schema: Schema): Explanation[] {
  // First, since a read may find out that a value is secret.
  const issues = issuesOf(loaded.config, schema, loaded.options);
  const rows = settingRows(loaded, schema);
  const byName = new Map(rows.map((row) => [namesOf(row.key).join("."), row]));
  const problems = new Map<Explanation, string[]>();
  for (const issue of issues) {
    const names = namesOf(issue.key);
    // An item of a list, or a field in JSON text, is part of the value of a row above it.
    let { length } = names;
    while (length > 0 && !byName.has(names.slice(0, length).join("."))) length--;
    const known = byName.get(names.slice(0, length).join("."));
    const row = known ?? rowFor(issue);
    if (!known) rows.push(row);
    const isPart = known !== undefined && length < names.length;
    const problem = isPart ? `${printable(issue.key)}: ${issue.message}` : issue.message;
    problems.set(row, [...problems.get(row) ?? [], problem]);
  }
  return rows.map((row) => {
    const own = problems.get(row);
    return own ? { ...row, problem: [...new Set(own)].join("; ") } : row;
  });
}
