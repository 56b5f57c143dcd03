import type { Infer, Schema } from "../../value/mod.ts";
import { toType } from "../../value/siblings.ts";
import type { ConfigIssue } from "../error.ts";
import { Store } from "../layers/_store.ts";
import { bind, printWarning } from "../reading/bind.ts";
import { mistakesOf } from "../reading/diagnostics/_mistakes.ts";
import { issuesOf, validationError } from "../reading/diagnostics/_report.ts";
import type { Setting } from "../reading/_setting.ts";
import { runtime } from "../runtime/_current.ts";
import { orExit } from "../terminal/_exit.ts";
import { bindDeferring } from "./_deferring.ts";
import { environmentOf } from "./_environment.ts";
import { envLoad } from "./_load.ts";
import type { LoadEnvOptions } from "./options.ts";

/**
 * Reads `schema` from the environment and the `.env` files, and gives frozen settings. It opens
 * encrypted values. If a setting or a file is bad, it prints the problems and ends the process with 1.
 *
 * On Deno it needs `--allow-read` for the `.env` files, and `--allow-env` for `NODE_ENV` and the
 * schema's variables.
 *
 * @example Give a test its own variables
 * ```ts
 * import { loadEnv, t } from "@keelson/kit/env";
 * import { assertEquals } from "@std/assert";
 *
 * const schema = { PORT: t.port.default(3000), DEBUG: t.boolean };
 * assertEquals(loadEnv(schema, { env: { DEBUG: "yes" } }), { PORT: 3000, DEBUG: true });
 * ```
 *
 * @throws {ConfigError} Where there is no process to end, as in a browser.
 * @throws {TypeError} If the schema or an option cannot be used.
 */
export function loadEnv<S extends Schema>(schema: S, options: LoadEnvOptions = {}): Infer<S> {
  const load = envLoad(options);
  const { unknownKeys, onWarning, strict, renamed, deferErrors } = options;
  const forBind = { unknownKeys, onWarning, strict, renamed };
  return orExit(() => {
    const store = new Store();
    store.merge(load({ limits: store.limits, follow() {} }));
    const { value, top } = deferErrors
      ? bindDeferring(store, schema, forBind)
      : bind(store, [], toType(schema), forBind);
    if (options.populate) populate(top, options);
    return value as Infer<S>;
  });
}

function populate(top: Setting, options: LoadEnvOptions): void {
  const { deferErrors, strict, onWarning = printWarning } = options;
  const idOf = ({ origin, message }: ConfigIssue): string => JSON.stringify([origin, message]);
  const given = new Set(mistakesOf(top).map(idOf));
  const variables = environmentOf(top);
  // A line that is no setting may have a warning or a problem of its own.
  const warnings = mistakesOf(top).filter((warning) => !given.has(idOf(warning)));
  for (const warning of strict ? [] : warnings) onWarning(warning);
  const problems = deferErrors ? [] : issuesOf(top.reading, []).issues;
  const errors = problems.concat(strict ? warnings : []);
  if (errors.length > 0) throw validationError(top.reading, errors);

  // Before any is set, since each look at the environment searches all of it.
  const changed = variables.filter(({ name, text }) =>
    runtime.mayRead(name) && runtime.variable(name) !== text
  );
  for (const { name, text } of changed) runtime.setVariable(name, text);
}
