// The variables that the program gets, besides those that it inherits.
import { Buffer } from "node:buffer";
import process from "node:process";
import { showPath } from "../../../internal/secrecy/mod.ts";
import { AS_WRITTEN, toType } from "../../../value/siblings.ts";
import type { ConfigIssue } from "../../error.ts";
import type { Text } from "../../reading/_key.ts";
import { openSchema } from "../../reading/_query.ts";
import { broken } from "../../reading/_scalars.ts";
import { Setting } from "../../reading/_setting.ts";
import { sealFault } from "../../reading/_sealed.ts";
import { hashInSecret } from "../../reading/_suspects.ts";
import { printWarning } from "../../reading/bind.ts";
import { issuesOf, validationError } from "../../reading/diagnostics/_report.ts";
import { Expansion } from "../../reading/references/_substitute.ts";
import { keyOfVariable } from "../../reading/references/_finding.ts";
import { readVariable } from "../../runtime/_access.ts";
import { runtime } from "../../runtime/_current.ts";
import { textLeaf } from "../../tree/_building.ts";
import { type Fault, Layer, type Leaf } from "../../tree/_layer.ts";
import { isSealedText, originOf } from "../../tree/_nodes.ts";
import { check, type Loaded } from "../_loading.ts";
import { type Invocation, UsageError } from "../_usage.ts";

export interface Variable {
  readonly name: string;
  readonly text: string;
  /** Its line as a key of its own, by which its secrecy is judged. */
  readonly setting: Setting;
}

/** What Linux allows for `NAME=value`. Past it the start fails, with no word of which one it was. */
const MAX_BYTES = 128 * 1024 - 1;

/** The topmost line for each variable of the `.env` files that the environment does not have. */
function linesToAdd(layers: readonly Layer[]): Map<string, Leaf> {
  const lines = layers.flatMap(({ scope }) => [...scope ?? []]);
  const hidden = new Set(lines.map(([name]) => name).filter((name) => readVariable(name) === null));
  if (hidden.size > 0) {
    const flag = `--allow-env=${[...hidden].join(",")}`;
    throw new UsageError(`run needs ${flag}, to leave a variable that is set as it is`);
  }
  return new Map(lines.filter(([name]) => readVariable(name) === undefined));
}

/** The environment's own encrypted variables. The check sees them opened, so the program must too. */
function sealedVariables(layers: readonly Layer[], outside: Layer): Map<string, Leaf> {
  const found = new Map<string, Leaf>();
  const source = layers.findLast(({ options, hooks }) => options.isProcess && hooks.decrypt);
  if (!source) return found;
  // Where Deno does not list the variables, those that the check has asked for are known.
  const names = Object.keys(runtime.variables() ?? {}).concat(
    ...source.variables?.all.keys() ?? [],
  );
  for (const name of names) {
    const text = readVariable(name);
    if (text && isSealedText(text)) found.set(name, textLeaf(outside, text, 0, name));
  }
  return found;
}

/** Why no environment can hold this variable, if none can. */
function unfitness(name: string, text: string): Fault | undefined {
  const fault = (cause: string): Fault => ({
    kind: "ConversionError",
    reason: `${cause}, so it cannot be put in an environment`,
  });
  if (text.includes("\0")) return fault("holds a NUL character");
  if (/\p{Surrogate}/u.test(text)) return fault("holds half of a surrogate pair");
  const isTooLong = process.platform === "linux" &&
    Buffer.byteLength(`${name}=${text}`) > MAX_BYTES;
  return isTooLong ? fault("is longer than 128 KiB") : undefined;
}

function warningAbout(name: string, line: Leaf, value: Text, setting: Setting): ConfigIssue[] {
  const message = hashInSecret(line, value, setting);
  if (!message) return [];
  return [{ kind: "LikelyMistake", key: showPath([name]), message, origin: originOf(line) }];
}

/**
 * Checks the settings, and then each variable, since a schema need not have them all. Prints the
 * warnings, and throws if there is a problem.
 */
export function checkedVariables(loaded: Loaded, call: Invocation): Variable[] {
  const { store, schema, options } = loaded;
  const { layers } = store.stack;
  const lines = linesToAdd(layers);
  const printed = new Set<string>();
  const warnOnce = (warning: ConfigIssue): void => {
    const id = JSON.stringify([
      warning.origin,
      warning.message,
      warning.origin?.line ?? warning.key,
    ]);
    if (!printed.has(id)) printWarning(warning);
    printed.add(id);
  };
  check(loaded, call, warnOnce);

  const { reading } = openSchema(store, [], toType(schema ?? AS_WRITTEN), options.renamed);
  // The reference stands in no layer, so that no name is taken to be its own.
  const outside = new Layer("environment", "environment", store.limits);
  const from = textLeaf(outside, "", 0);
  const expansion = new Expansion(reading);
  const variables: Variable[] = [];
  const warnings: ConfigIssue[] = [];
  for (const [name, line] of [...lines, ...sealedVariables(layers, outside)]) {
    const value = expansion.textNamed(name, from);
    if (!value) continue; // It is skipped, or a layer above has cleared it.
    const setting = new Setting(reading, keyOfVariable(name, line));
    const fault = value.fault ?? sealFault(line, value, setting) ?? unfitness(name, value.text);
    if (fault) broken(setting, fault, line);
    else {
      variables.push({ name, text: value.text, setting });
      warnings.push(...warningAbout(name, line, value, setting));
    }
  }

  const isStrict = call.strict || options.strict;
  if (!isStrict) warnings.forEach(warnOnce);
  const errors = issuesOf(reading, []).issues.concat(isStrict ? warnings : []);
  if (errors.length > 0) throw validationError(reading, errors);
  return variables;
}
