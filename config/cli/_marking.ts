// The rows of `explain`, with the problems that would stop the program.
import { foldName, parseKey, splitPath } from "../../internal/paths.ts";
import { printable } from "../../internal/text.ts";
import { toType } from "../../value/siblings.ts";
import { environmentOf } from "../env/_environment.ts";
import { ConfigError, type ConfigIssue } from "../error.ts";
import { ConfigReader } from "../reader.ts";
import { bind } from "../reading/bind.ts";
import { issuesOf } from "../reading/diagnostics/_report.ts";
import type { Explanation } from "../reading/explain.ts";
import type { WithPlaces } from "../terminal/_problems.ts";
import { type Loaded, readAll } from "./_loading.ts";

/** The issues of a `bind`. That of a missing key also names the variable that would set it. */
function bindIssues({ store, schema, options }: Loaded): readonly ConfigIssue[] {
  try {
    if (schema) bind(store, [], toType(schema), { ...options, onWarning() {} });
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

/** What would stop `run` in the lines that are no settings. */
function variableIssues(loaded: Loaded): ConfigIssue[] {
  if (!loaded.store.stack.layers.some(({ scope }) => scope)) return [];
  const top = readAll(loaded);
  const { length } = top.reading.problems;
  environmentOf(top);
  return issuesOf(top.reading, []).issues.slice(length);
}

/** A row may spell a key as its file does, and an issue as the schema does. */
const namesOf = (key: string): string[] => splitPath(parseKey(key)).map(foldName);

/** A row for a key that has no value of its own: a missing one, or a section. */
function rowFor({ kind, key, origin }: ConfigIssue): Explanation {
  const source = kind === "PropertyNotFound" ? "missing" : "schema";
  return { key: key || "(top level)", value: "null", origin: origin ?? { source }, overrides: [] };
}

export function settingRows({ store, schema, options }: Loaded): Explanation[] {
  return new ConfigReader(store, []).explainAll({ schema, renamed: options.renamed });
}

export function explainWithProblems(loaded: Loaded): Explanation[] {
  // First, since a read may find out that a value is secret.
  const issues = [...bindIssues(loaded), ...variableIssues(loaded)];
  const rows = settingRows(loaded);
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
