// Which variable sets which key, written plainly: the specification that `variables_model_test.ts`
// holds Keelson to. `model.ts` has the rest of layering.
//
// A setup has:
//   layers   bottom first, each a "yaml" with `values` by key, or a ".env" or the one "environment"
//            with `values` by name. A `.env` file may have `options` of its own
//   options  those of the `envSource`: `prefix`, `names` and `skipBlank`
//   hidden   the variables that Deno does not let the program read

export const REFUSED = "(refused)";
export const KEYS = ["db.host", "db.port", "home"];
const isString = (key) => key !== "db.port";
const spell = (key) => key.replace(".", "_").toUpperCase();

/** Rule 1: a file takes each option that it does not set from the `envSource`. */
const optionsOf = (setup, layer) => ({ ...setup.options, ...layer.options });

/** The variables that may set `key` in `layer`, best first. */
function namesFor(setup, layer, key) {
  const { prefix, names = {} } = optionsOf(setup, layer);
  const listed = Object.keys(names).filter((name) => names[name] === key);
  if (prefix) return [prefix + spell(key), ...listed];
  // Rule 4: `names` is the whole truth for its keys.
  if (listed.length > 0) return listed;
  // Rules 2 and 3: a variable sets the key that it spells, unless the system set it.
  return layer.kind === "environment" && key === "home" ? [] : [spell(key)];
}

/** The variables of `layer` that count. */
function variablesOf(setup, layer) {
  const lines = Object.assign({}, ...setup.layers.map((one) => one.kind === ".env" && one.values));
  const isCopy = (name, text) => lines[name]?.includes("#") && lines[name].split("#")[0] === text;
  const counts = ([name, text]) => {
    if (text === "" && optionsOf(setup, layer).skipBlank) return false;
    // Rules 3 and 8: a link of Kubernetes, and another reader's copy of a line.
    return layer.kind !== "environment" || !(text.startsWith("tcp://") || isCopy(name, text));
  };
  return Object.fromEntries(Object.entries(layer.values).filter(counts));
}

/** What `layer` has for `key`. */
function valueIn(setup, layer, key) {
  if (layer.kind === "yaml") return key in layer.values && { layer, text: layer.values[key] };
  const [names, variables] = [namesFor(setup, layer, key), variablesOf(setup, layer)];
  // Rule 7: what Deno hides is not unset.
  const isHidden = names.length > 0 && names.every((name) => setup.hidden.includes(name));
  if (layer.kind === "environment" && isHidden) return { layer, text: REFUSED };
  const name = names.find((one) => variables[one]) ?? names.find((one) => one in variables);
  if (name) return { layer, name, text: variables[name] };
  // Rule 1: a line that only a borrowed option keeps from its key is refused.
  const isPassedBy = layer.kind === ".env" && !names.includes(spell(key)) &&
    !layer.options.prefix && variables[spell(key)];
  return isPassedBy && { layer, name: spell(key), text: REFUSED };
}

/** The text of a file's value, which may have one reference. */
function expanded(setup, { layer, text }) {
  const name = layer.kind === "yaml" && /\$\{(\w+)/.exec(text)?.[1];
  if (!name) return text;
  for (const one of setup.layers.toReversed().filter(({ kind }) => kind !== "yaml")) {
    if (one.kind === "environment" && setup.hidden.includes(name)) return REFUSED;
    const value = variablesOf(setup, one)[name];
    if (value !== undefined) return `${value || "none"}.internal`;
  }
  return "none.internal";
}

/** The text of `key`, `undefined` if it is not set, or `REFUSED`. */
export function answer(setup, key) {
  const all = setup.layers.map((layer) => valueIn(setup, layer, key)).filter(Boolean).reverse();
  // Rule 6: a variable does not replace a value that is built from it.
  const values = all.reduceRight((below, one) => {
    const isBuiltFromIt = one.name && below[0]?.text.includes(`\${${one.name}:`);
    return isBuiltFromIt ? below : [one, ...below];
  }, []);
  return firstOf(setup, key, values);
}

/** Rule 5: a blank is unset, and hides the same variable in lower files. */
function firstOf(setup, key, [top, ...below]) {
  if (top?.text !== "") return top && expanded(setup, top);
  const { skipBlank } = optionsOf(setup, top.layer);
  if (skipBlank === false && isString(key)) return "";
  const lines = below.filter(({ layer, name }) => layer.kind === ".env" && name === top.name);
  const rest = below.filter((one) => !lines.includes(one));
  if (skipBlank === false) return firstOf(setup, key, rest);
  if (top.layer.kind === "environment" && lines.length > 0) {
    if (lines[0].text === "") return firstOf(setup, key, below);
    if (!isString(key)) return REFUSED;
  }
  return isString(key) && rest[0]?.text ? REFUSED : firstOf(setup, key, rest);
}
