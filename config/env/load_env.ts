import type { Infer, Schema } from "../../value/mod.ts";
import { toType } from "../../value/siblings.ts";
import { Store } from "../layers/_store.ts";
import { bind } from "../reading/bind.ts";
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
  const { unknownKeys, onWarning, strict, renamed, deferErrors = false } = options;
  const forBind = { unknownKeys, onWarning, strict, renamed };
  return orExit(() => {
    const store = new Store();
    store.merge(load({ limits: store.limits, follow() {} }));
    const { value, top } = deferErrors
      ? bindDeferring(store, schema, forBind)
      : bind(store, [], toType(schema), forBind);
    if (options.populate) populate(top, { deferErrors });
    return value as Infer<S>;
  });
}

function populate(top: Setting, { deferErrors }: { deferErrors: boolean }): void {
  const { reading } = top;
  const variables = environmentOf(top);
  if (reading.problems.length > 0 && !deferErrors) {
    throw validationError(reading, issuesOf(reading, []).issues);
  }
  // Before any is set, since each look at the environment searches all of it.
  const changed = variables.filter(({ name, text }) =>
    runtime.mayRead(name) && runtime.variable(name) !== text
  );
  for (const { name, text } of changed) runtime.setVariable(name, text);
}
