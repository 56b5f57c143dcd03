// Behind a built-in source are steps that give layers, with origins that plain data would lose.
import { printable } from "../../value/reading/_message.ts";
import { maskText } from "../../value/secrets/_mask.ts";
import { Store } from "../_store.ts";
import { ConfigError, loadError } from "../error.ts";
import { readData } from "../formats/_data.ts";
import { Layer, type Traits } from "../layers/_layer.ts";
import type { Limits } from "../options.ts";
import { ConfigReader } from "../reader.ts";
import type { ConfigSource } from "./source.ts";

export interface Step {
  readonly name: string;
  /** The files and folders whose change calls for a reload. */
  readonly paths: readonly string[];
  load(limits: Limits): readonly Layer[] | Promise<readonly Layer[]>;
}

const builtIn = new WeakMap<ConfigSource, readonly Step[]>();

export function defineSource(name: string, steps: readonly Step[]): ConfigSource {
  const source = Object.freeze({
    name,
    load() {
      const store = new Store({ substitute: false });
      store.merge(loadSync(steps, store.limits));
      return new ConfigReader(store, []).toObject();
    },
  });
  builtIn.set(source, steps);
  return source;
}

/** A source of one layer, which `fill` loads. `paths` are what a watch follows. */
export function layerSource(
  name: string,
  traits: Traits,
  fill: (layer: Layer) => void,
  paths: readonly string[] = [],
): ConfigSource {
  return defineSource(name, [{
    name,
    paths,
    load(limits) {
      const layer = new Layer(name, limits, traits);
      fill(layer);
      return [layer];
    },
  }]);
}

function failure(name: string, error: unknown): ConfigError {
  if (error instanceof ConfigError) return error;
  // A syntax error quotes what it could not parse.
  const words = error instanceof Error && !(error instanceof SyntaxError)
    ? `: ${printable(maskText(error.message.split("\n")[0]!, { lines: true }))}`
    : "";
  return loadError(
    "IoError",
    { source: name },
    `its load() threw${error instanceof Error ? ` ${error.name}` : ""}${words}`,
  );
}

export function stepsOfSource(source: ConfigSource): readonly Step[] {
  if (typeof source?.load !== "function" || typeof source.name !== "string") {
    throw new TypeError("Cannot use the source: give a path, a source, or { name, load() }");
  }
  const { name } = source;
  return builtIn.get(source) ?? [{
    name,
    paths: [],
    load(limits) {
      const toLayers = (data: unknown): Layer[] => {
        const layer = new Layer(name, limits);
        readData(data, layer);
        return [layer];
      };
      const fail = (error: unknown): never => {
        throw failure(name, error);
      };
      try {
        const data = source.load();
        const isPromise = typeof (data as PromiseLike<unknown>)?.then === "function";
        return isPromise ? Promise.resolve(data).then(toLayers).catch(fail) : toLayers(data);
      } catch (error) {
        return fail(error);
      }
    },
  }];
}

export function loadSync(steps: readonly Step[], limits: Limits): Layer[] {
  return steps.flatMap((step) => {
    const layers = step.load(limits);
    if (!(layers instanceof Promise)) return layers;
    layers.catch(() => {}); // nobody is left to hear of it
    const cause = "it is asynchronous; load it with await Config.fromAsync()";
    throw loadError("IoError", { source: step.name }, cause);
  });
}
