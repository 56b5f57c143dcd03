// The variables that a program gets: the lines of the `.env` files, and the settings that variables
// stand for. A program that loads the same sources under them finds the same settings.
import { foldKey, foldName, isIndex, type Path } from "../../internal/paths.ts";
import { isBlank } from "../../value/siblings.ts";
import { renamedPath } from "../layers/_renaming.ts";
import { stepsOf } from "../reading/_locate.ts";
import { broken } from "../reading/_scalars.ts";
import { sealFault } from "../reading/_sealed.ts";
import { Setting } from "../reading/_setting.ts";
import { hashInSecret } from "../reading/_suspects.ts";
import { isVariableName, keyOfVariable } from "../reading/references/_finding.ts";
import { Expansion } from "../reading/references/_substitute.ts";
import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import { textLeaf } from "../tree/_building.ts";
import { type Fault, Layer, Leaf } from "../tree/_layer.ts";
import { forEachLeaf, isObjectText, isSealedText, mayRefer, variableName } from "../tree/_nodes.ts";
import { fieldsOf, isSectionShape } from "../tree/_shapes.ts";
import { winningLines } from "../variables/_copies.ts";
import { namingLayer } from "../variables/_options.ts";
import { hiddenVariable } from "../variables/_probing.ts";
import { checkedText, startsHere } from "./_checked_text.ts";

export interface Variable {
  readonly name: string;
  /** `undefined` if the real variable must go, as `PIN` must where `PIN_FILE` has won. */
  readonly text: string | undefined;
  /** Its setting, or else its line as a key of its own. That says how secret it is. */
  readonly setting: Setting;
}

const isProcess = ({ options }: Layer): boolean => options.isProcess === true;

function addTo<T>(sets: Map<string, Set<T>>, name: string, item: T): void {
  sets.set(name, (sets.get(name) ?? new Set<T>()).add(item));
}

/** Every setting that the read has taken below `setting`. */
function settingsBelow(setting: Setting): Setting[] {
  return [...setting.taken().values()].flatMap((one) => [one, ...settingsBelow(one)]);
}

/** The setting at `path`, if the schema has one. */
function settingAt(top: Setting, path: Path): Setting | undefined {
  const indexed = path.map((step) => isIndex(String(step)) ? Number(step) : step);
  const steps = stepsOf(renamedPath(indexed, top.reading.view.query.renamings ?? []), top.key.type);
  return steps.at(-1)?.type && steps.reduce((above, step) => above.enter(step), top);
}

/** The settings that each variable sets, or would set if it won. */
function settingsByVariable(top: Setting, outside: Layer, all: readonly Setting[]) {
  const found = new Map<string, Set<Setting>>();
  const fields = new Set<string>();
  for (const [layer, { sections }] of top.key.type ? top.reading.view.placed : []) {
    for (const section of layer.scope || isProcess(layer) ? sections : []) {
      forEachLeaf(section, (leaf, path) => {
        const setting = leaf.fault ? undefined : settingAt(top, path);
        if (!setting || (leaf.isSystem && setting.segment !== leaf.name)) return;
        // The shell's `DB=postgres` is no value for a section `db`.
        const isOthers = isSectionShape(setting.key.type!.shape) &&
          !isObjectText(top.reading.textOf(leaf, setting.key).text);
        if (!isOthers) addTo(found, leaf.name!, setting);
      });
    }
  }
  const { prefix = "", names = {} } = outside.options;
  const byFolded = new Map<string, string>();
  for (const field of top.key.type ? fieldsOf(top.key.type.shape).keys() : []) {
    if (!isVariableName(field)) continue;
    // Under the prefix `DB_`, the field `USER` must not replace the system's variable.
    const name = names[field] === field ? field : prefix + field;
    fields.add(name);
    byFolded.set(foldName(field), name);
    addTo(found, name, settingAt(top, [field])!);
  }
  // The variable of a field `DB_HOST` would set `db.host` too.
  for (const setting of all) {
    const name = byFolded.get(foldKey(setting.path));
    if (name !== undefined && setting.parent !== top) addTo(found, name, setting);
  }
  return { found, fields };
}

/**
 * The settings whose references a program would expand again, and so under its new variables. Those
 * of a line below the environment are expanded here, once.
 */
function expandedAgain(all: readonly Setting[], layers: readonly Layer[], overrides: boolean) {
  const level = overrides ? layers.length : layers.findLastIndex(isProcess);
  return all.filter(({ cursor: { value } }) =>
    value instanceof Leaf && mayRefer(value) &&
    (!value.layer.scope || layers.indexOf(value.layer) > level)
  );
}

/** The line that gives `setting` a path, as in `dir: ${DATA}`, if that starts in another folder. */
function lineWithPath(setting: Setting): Leaf | undefined {
  const line = setting.key.type?.parts.holdsPaths ? setting.expanded()?.source : undefined;
  return line?.layer.scope && !startsHere(line) ? line : undefined;
}

/**
 * What the references of `settings` have found under each name. Another text would change them:
 * `HOST: ${HOST}.internal` would get its suffix twice.
 */
function inputsOf(settings: readonly Setting[]) {
  const inputs = new Map<string, Set<string | undefined>>();
  for (const { cursor: { value }, key, reading } of settings) {
    for (const { name, text, leaf } of reading.usedBy(value as Leaf, key)) {
      if (!(value!.layer.scope && leaf?.layer.scope)) addTo(inputs, name, text);
    }
  }
  return inputs;
}

/** The environment's own encrypted variables. The check sees them opened, so the program must too. */
function sealedNames(layers: readonly Layer[]): string[] {
  const source = layers.findLast((layer) => isProcess(layer) && layer.hooks.decrypt);
  if (!source) return [];
  const listed = Object.entries(runtime.variables() ?? {})
    .filter(([, text]) => isSealedText(text ?? "")).map(([name]) => name);
  // Where Deno does not list the variables, those that the check has asked for are known.
  return [...listed, ...source.variables?.all.keys() ?? []]
    .filter((name) => isSealedText(readVariable(name) ?? ""));
}

/** Why no environment can hold `text`, if none can. */
function unfitness(text: string): Fault | undefined {
  const cause = text.includes("\0")
    ? "a NUL character"
    : !text.isWellFormed() && "half of a surrogate pair";
  const reason = `holds ${cause}, so it cannot be put in an environment`;
  return cause ? { kind: "ConversionError", reason } : undefined;
}

/**
 * The variables for the settings that `top` has read. It throws nothing. The variables of a top-level
 * field that has a problem are left out. So is one with a problem of its own, which is added to those
 * of the read. With `overrides`, only this read has the files above the environment.
 */
export function environmentOf(top: Setting, { overrides = false } = {}): Variable[] {
  const { reading } = top;
  const { stack: { layers }, limits } = reading.store;
  const source = namingLayer(layers);
  const readsEnvironment = layers.some(isProcess);
  // It stands in no stack, so that no name is taken to be a reference's own.
  const outside = new Layer("environment", "environment", limits, {
    ...source?.options,
    file: undefined,
  });
  const from = textLeaf(outside, "", 0);
  const expansion = new Expansion(reading);
  const lines = winningLines(layers.filter(({ scope }) => scope));
  // Then no key can stand for a name, and the search for one takes most of a small command's time.
  const hasOnlyPlainVariables = layers.every(({ isEnvironment, variables }) =>
    isEnvironment && !variables
  );
  const all = top.key.type ? settingsBelow(top) : [];
  const { found, fields } = settingsByVariable(top, outside, all);
  const referring = expandedAgain(all, layers, overrides);
  const inputs = inputsOf(referring.filter((setting) => !lineWithPath(setting)));
  for (const setting of referring.filter(lineWithPath)) {
    addTo(found, lineWithPath(setting)!.name!, setting);
  }
  const badFields = new Set(reading.problems.map(({ input }) => input.path[0]));

  function ofSettings(name: string, settings: Setting[], real?: string): Variable | undefined {
    if (settings.some(({ path }) => badFields.has(path[0]))) return undefined;
    const texts = new Set(settings.map((one) => checkedText(one, name, outside, fields.has(name))));
    const [text] = texts;
    if (texts.size > 1 || inputs.get(name)?.has(text) === false) return undefined;
    const setting = settings[0]!;
    if (text !== undefined) return { name, text, setting };
    // A blank stays, as it may be what hides a line.
    const line = lines.get(name);
    const blank = real ?? (line && expansion.textNamed(name, from)?.text);
    if (blank !== undefined && isBlank(blank)) return { name, text: blank, setting };
    const { live, valueToOpen } = setting.cursor;
    const isPart = [...live, valueToOpen].some((node) =>
      node instanceof Leaf && isProcess(node.layer) && node.name === name
    );
    return real === undefined || isPart ? undefined : { name, text, setting };
  }

  function ofLine(name: string, line: Leaf, real?: string): Variable | undefined {
    // Where no source reads the environment, nothing says that a file wins over it.
    if (real !== undefined && !readsEnvironment) return undefined;
    const key = keyOfVariable(name, line);
    const isOnlyLine = real === undefined && hasOnlyPlainVariables;
    const value = isOnlyLine ? reading.textOf(line, key) : expansion.textNamed(name, from);
    if (!value) return undefined; // It is skipped, or a layer above has cleared it.
    // Its `_FILE` twin has won, and the file's secret stays out of the environment.
    if (value.source?.isPointer && variableName(value.source) === name) return undefined;
    const setting = new Setting(reading, key);
    const isInherited = value.text === real && !isSealedText(real);
    const fault = value.fault ?? (isInherited ? undefined : sealFault(line, value, setting));
    if (fault) return void broken(setting, fault, line);
    const warning = !isInherited && hashInSecret(line, value, setting);
    if (warning) setting.warn(warning);
    return { name, text: value.text, setting };
  }

  const variables: Variable[] = [];
  for (const name of new Set([...lines.keys(), ...found.keys(), ...sealedNames(layers)])) {
    const real = readVariable(name);
    const line = lines.get(name) ?? textLeaf(outside, real ?? "", 0, name);
    const fail = (fault: Fault) =>
      broken(new Setting(reading, keyOfVariable(name, line)), fault, line);
    // A variable that Deno hides may be set, and would be overwritten.
    if (real === null) {
      if (lines.has(name)) fail(hiddenVariable(outside, name).fault!);
      continue;
    }
    const settings = found.get(name);
    const variable = settings ? ofSettings(name, [...settings], real) : ofLine(name, line, real);
    const fault = variable?.text && unfitness(variable.text);
    if (fault) fail(fault);
    else if (variable) variables.push(variable);
    // Where no source reads the environment, its twin would be found beside the checked value.
    const twin = `${name}_FILE`;
    const hasUnreadTwin = !readsEnvironment && source?.options.files && fields.has(name) &&
      !found.has(twin) && !lines.has(twin) && readVariable(twin);
    if (hasUnreadTwin) variables.push({ name: twin, text: undefined, setting: [...settings!][0]! });
  }
  return variables;
}
