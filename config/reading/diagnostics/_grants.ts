// Fields whose variables Deno does not let the program read. Under `--allow-env=PORT`, a
// `DATABASE_URL` that is set looks like one that is not, and a development default would serve.
import { formatPath, type Path } from "../../../internal/paths.ts";
import { showPath } from "../../../internal/secrecy/mod.ts";
import type { ConfigIssue } from "../../error.ts";
import { namesFor } from "../../variables/_probing.ts";
import type { Layer } from "../../tree/_layer.ts";
import { isBelow, usualVariable } from "../../tree/_nodes.ts";
import { listedFor } from "../../tree/_variables.ts";
import type { Setting } from "../_setting.ts";
import { fieldsRead, missingPaths, valuePlaces } from "./_read.ts";

const MOST_LISTED = 10;

/** The variable for the key at `path`, if `layer` has asked for it and may read it by no name. */
export function deniedVariable(layer: Layer, path: Path): string | undefined {
  const { variables, options } = layer;
  if (!variables?.ask) return undefined;
  const listed = listedFor(options, path);
  const usual = listed[0] ?? usualVariable(layer, path);
  if (usual === undefined || variables.asked.get(usual) !== false) return undefined;
  const names = listed.length > 0 ? listed : namesFor(path, variables);
  const isGranted = (name: string): boolean => variables.asked.get(name) === true;
  return names.some((name) => isGranted(name) || isGranted(`${name}_FILE`)) ? undefined : usual;
}

/** Whether a key below `path` may be set, as an entry of a record or a field of a union may. */
function isGrantedBelow({ variables }: Layer, path: Path): boolean {
  const starts = namesFor(path, variables!).map((name) => `${name}_`);
  return [...variables!.asked].some(([name, isGranted]) =>
    isGranted && starts.some((start) => name.startsWith(start))
  );
}

function warningOf(layer: Layer, denied: readonly { path: Path; name: string }[]): ConfigIssue {
  const [key, ...others] = denied.map(({ path }) => showPath(path));
  const listed = others.slice(0, MOST_LISTED).map((one) => `"${one}"`);
  if (others.length > MOST_LISTED) listed.push(`${others.length - MOST_LISTED} more`);
  const rest = listed.length > 0 ? `, and neither can ${listed.join(", ")}` : "";
  const { prefix } = layer.variables!;
  const grants = denied.map(({ name }) => prefix && name.startsWith(prefix) ? `${prefix}*` : name);
  const message = `cannot be set by its variable, which Deno may not read${rest}; ` +
    `add ${[...new Set(grants)].join(",")} to --allow-env, ` +
    "or map the granted variables to their keys in names, with namesOnly: true";
  return { kind: "LikelyMistake", key: key!, message, origin: { source: layer.name } };
}

/** One warning for each environment that cannot be listed. `top` is what has been bound. */
export function deniedFields(top: Setting): ConfigIssue[] {
  const { layers } = top.reading.store.stack;
  const asking = layers.filter(({ variables }) => variables?.ask);
  if (asking.length === 0) return [];
  const places = valuePlaces(top.key.type!, top.path);
  const fields = new Map(fieldsRead(top).map((field) => [formatPath(field.path), field]));
  // The error for a missing key names the flag itself.
  const missing = new Set(missingPaths(top.reading).map((path) => formatPath(path)));

  return asking.flatMap((layer) => {
    const denied = places.flatMap(({ path, type }) => {
      const name = deniedVariable(layer, path);
      if (name === undefined || missing.has(formatPath(path))) return [];
      const winner = fields.get(formatPath(path))?.cursor.live[0];
      if (winner && !isBelow(winner, layer, layers)) return [];
      return type.shape.kind !== "scalar" && isGrantedBelow(layer, path) ? [] : { path, name };
    });
    return denied.length > 0 ? warningOf(layer, denied) : [];
  });
}
