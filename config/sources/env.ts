import { insert, parseKey } from "../layers/_key.ts";
import type { Layer } from "../layers/_layer.ts";
import { prefixOf, Variables } from "../layers/_variables.ts";
import { checkNames } from "../options.ts";
import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_runtime.ts";
import { layerSource } from "./_steps.ts";
import type { EnvSourceOptions } from "./options.ts";
import type { ConfigSource } from "./source.ts";

/** Makes `variables` ask the environment for one name at a time. */
export function askEnvironment(layer: Layer, variables: Variables): void {
  variables.isGranted = variables.prefix !== "" && runtime.mayRead(`${variables.prefix}*`);
  variables.ask = (name) => {
    const text = readVariable(name);
    return typeof text === "string" ? layer.text(text, 0, name) : text;
  };
}

/**
 * The process's environment, or the record given. Without a prefix, a variable's name is its key.
 * With one, `APP_DB_POOL_SIZE` reaches `db.poolSize`, `db.pool_size` or `db.pool-size`, whichever
 * another layer, the schema or the read names. On Deno, `--allow-env=APP_*` is enough.
 *
 * @example
 * ```ts
 * import { Config, envSource, t } from "@keelson/kit/config";
 * import { assertEquals } from "@std/assert";
 *
 * const config = Config.from(envSource({ prefix: "APP_", env: { APP_DB_POOL_SIZE: "8" } }));
 * assertEquals(config.get("db.poolSize", t.uint8), 8);
 * ```
 */
export function envSource(options: EnvSourceOptions = {}): ConfigSource {
  checkNames("envSource", options, ["prefix", "env"]);
  const prefix = options.prefix === undefined ? undefined : prefixOf(options.prefix);
  return layerSource(
    "environment",
    { isText: true, isAmbient: !prefix, substitutes: false },
    (layer) => {
      const env = options.env ?? runtime.variables();
      if (prefix !== undefined || !env) {
        layer.variables = new Variables(prefix ?? "", prefix === undefined ? "key" : "variable");
      }
      if (!env) askEnvironment(layer, layer.variables!);
      for (const variable of Object.keys(env ?? {}).sort()) {
        if (!variable.startsWith(prefix ?? "") || env![variable] === undefined) continue;
        const leaf = layer.text(String(env![variable]), 0, variable);
        if (layer.variables) layer.variables.add(variable, leaf);
        else insert(layer.root, parseKey(variable), leaf);
      }
    },
  );
}
