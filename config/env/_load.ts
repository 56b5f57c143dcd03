// What `loadEnv` loads. The command line loads the same when it is given no file.
import { checkNames, checkSwitch } from "../../internal/options.ts";
import { BIND_OPTIONS } from "../reading/bind.ts";
import { openLayers } from "../sources/_decrypt.ts";
import { DOTENV_OPTIONS, dotenvLoad } from "../sources/_dotenv.ts";
import { ENV_SOURCE_OPTIONS, environmentLoad, textIn } from "../sources/_env.ts";
import { joinEnvironment } from "../sources/_joining.ts";
import { KEY_VARIABLE } from "../sources/_keys.ts";
import type { Loading } from "../sources/_load.ts";
import { keysOf } from "../sources/encryption.ts";
import type { Layer } from "../tree/_layer.ts";
import type { LoadEnvOptions } from "./options.ts";

const SWITCHES = ["dotenv", "populate", "deferErrors"] as const;

export const LOAD_ENV_OPTIONS: readonly string[] = [
  ...SWITCHES,
  ...DOTENV_OPTIONS,
  ...ENV_SOURCE_OPTIONS,
  ...BIND_OPTIONS,
];

/** The `.env` files and the environment, decrypted. With `override`, the files are on top. */
export function envLoad(
  options: LoadEnvOptions,
  { override = false } = {},
): (loading: Loading) => Layer[] {
  checkNames("loadEnv", options, LOAD_ENV_OPTIONS);
  for (const name of SWITCHES) checkSwitch(name, options[name]);
  const { env, dotenv = !env } = options;
  const loads = [environmentLoad(options)];
  if (dotenv) loads.unshift(dotenvLoad({ ...options, wayOut: ", or pass dotenv: false" }));
  if (override) loads.reverse();
  return (loading) => {
    const layers = joinEnvironment(loads.flatMap((load) => load(loading)), loading);
    return openLayers(layers, keysOf(textIn(env ?? {}, KEY_VARIABLE) ?? "", KEY_VARIABLE));
  };
}
