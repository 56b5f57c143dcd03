// The check of the settings, and of the variables that `run` and `export` hand on.
import { toType } from "../../value/siblings.ts";
import { environmentOf, type Variable } from "../env/_environment.ts";
import { ConfigError, type ConfigIssue } from "../error.ts";
import { broken } from "../reading/_scalars.ts";
import type { Setting } from "../reading/_setting.ts";
import { bind, printWarning } from "../reading/bind.ts";
import { mistakesOf } from "../reading/diagnostics/_mistakes.ts";
import { issuesOf, readError, validationError } from "../reading/diagnostics/_report.ts";
import { readVariable } from "../runtime/_access.ts";
import { type Loaded, readAll } from "./_loading.ts";
import { type Invocation, UsageError } from "./_usage.ts";

type Warn = (warning: ConfigIssue) => void;

/** Prints the warnings of the read `top`, and throws if it has a problem. */
function conclude(top: Setting, isStrict: boolean | undefined, warn: Warn): void {
  const warnings = mistakesOf(top);
  if (!isStrict) warnings.forEach((warning) => warn(warning));
  const errors = issuesOf(top.reading, []).issues.concat(isStrict ? warnings : []);
  if (errors.length > 0) throw validationError(top.reading, errors);
}

/** Gives the read of all the settings, or throws if they have a problem. */
export function check(loaded: Loaded, { strict }: Invocation, onWarning = printWarning): Setting {
  const { store, schema, options } = loaded;
  if (schema) {
    return bind(store, [], toType(schema), { ...options, ...strict && { strict }, onWarning }).top;
  }
  const top = readAll(loaded);
  if (top.reading.problems.length > 0) throw readError(top.reading);
  conclude(top, strict, onWarning);
  return top;
}

/** A line may be met both as a setting and as a variable. */
function warningOnce(): Warn {
  const printed = new Set<string>();
  return (warning) => {
    const { origin, message, key } = warning;
    const id = JSON.stringify([origin, message, origin?.line ?? key]);
    if (!printed.has(id)) printWarning(warning);
    printed.add(id);
  };
}

/**
 * Checks the settings, and then each variable, since a schema need not have them all. `objection`
 * says why the command cannot hand on a variable.
 */
export function checkedVariables(
  loaded: Loaded,
  call: Invocation,
  objection?: (variable: Variable) => string | undefined,
): Variable[] {
  const warn = warningOnce();
  const isStrict = call.strict || loaded.options.strict;
  const orDeferred = <T>(step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof ConfigError) || !loaded.deferErrors || call.strict) throw error;
      error.issues.forEach((issue) => warn(issue));
    }
  };
  const hidden = loaded.store.stack.layers.flatMap(({ scope }) => [...scope?.keys() ?? []])
    .filter((name) => readVariable(name) === null);
  if (hidden.length > 0) {
    const flag = `--allow-env=${[...new Set(hidden)].join(",")}`;
    throw new UsageError(`${call.command} needs ${flag}, to leave a variable that is set as it is`);
  }

  const top = orDeferred(() => check(loaded, call, warn)) ?? readAll(loaded);
  const variables = environmentOf(top, { overrides: call.override === true }).filter((variable) => {
    const { setting } = variable;
    const reason = objection?.(variable);
    const [node = loaded.store.stack.layers.at(-1)!.root] = setting.cursor.live;
    if (reason) broken(setting, { kind: "ConversionError", reason }, node);
    return !reason;
  });
  orDeferred(() => conclude(top, isStrict, warn));
  return variables;
}
