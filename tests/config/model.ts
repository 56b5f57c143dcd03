// Layering, written plainly: the specification that `model_test.ts` holds Keelson to. The rules for
// variables are in `variables_model.ts`. Here every source of variables has `skipBlank: true`.
//
// A stack is a list of layers, bottom first. A layer has:
//   values     its text for some keys. `null` clears one, and "db.server" is the old "db.host"
//   clearsDb   it has `db: null`
//   isText     it is a variable, a flag or the like, and no document
//   hasJson    it gives its `db` keys as one JSON text
//   variables  all its variables by name, if it is an environment or a `.env` file. One that is
//              given by its `_FILE` twin stands here with the text of that file
//   isBare     it has variables, and no prefix
//   expands    whether references in it count
//   plan.kind  "dotenv", "environment", "process" for an `envSource` of the real one, and so on
// `stack.real` has the variables of the process.

/** The variables that are aimed at a setting. `ZONE` sets `zone` too, but is not aimed at it. */
const AIMED = { APP_DB_HOST: "db.host", APP_DB_POOL_SIZE: "db.poolSize", APP_ZONE: "zone" };
const NUMBERS = ["db.poolSize"];

const isSkipped = (layer, text) => text === "" && layer.variables && !layer.hasJson;

/** What the layers have for `key`, top first, as far down as none clears it. */
function candidates(stack, key) {
  const found = [];
  let isJsonHidden = false;
  for (let level = stack.length - 1; level >= 0; level--) {
    const layer = stack[level];
    const isInDb = key.startsWith("db.");
    if (isInDb && layer.clearsDb) break;
    // Within one layer, the new name wins over the old one.
    const has = (name) => name in layer.values && !isSkipped(layer, layer.values[name]);
    const name = key === "db.host" && !has(key) ? "db.server" : key;
    const text = layer.values[name];
    if (text === null) break;
    // JSON text is one value, which a higher one replaces whole.
    const isHidden = isInDb && layer.hasJson && isJsonHidden;
    if (has(name) && !isHidden) found.push({ text, level, name, layer });
    isJsonHidden ||= layer.hasJson;
  }
  // A variable does not replace a value that is built from it.
  return found.reduceRight((below, one) => {
    const name = one.layer.variables && (one.layer.isBare ? "ZONE" : "APP_ZONE");
    const isBuiltFromIt = key === "zone" && below[0]?.text.includes(`\${${name}:`);
    return isBuiltFromIt ? below : [one, ...below];
  }, []);
}

/** The value of `key`, from the layers under `top`. `isTyped` if the reader knows the key's type. */
export function answer(stack, key, isTyped, top = Infinity) {
  const isBlank = ({ text, layer }) => text === "" && layer.isText;
  const winner = candidates(stack, key)
    .filter(({ level }) => level < top)
    .find((one) => !(isTyped && NUMBERS.includes(key) && isBlank(one)));
  if (!winner?.layer.expands) return winner;
  const text = winner.text.replace(/\$\{([^:}]+):([^}]*)\}/g, (_, name, fallback) => {
    // A key that names itself means the layer below.
    const value = name === key
      ? answer(stack, key, isTyped, winner.level)?.text
      : named(stack, name, isTyped);
    return value ?? fallback;
  });
  return { ...winner, text };
}

/** The variable `name`, from the top layer that has it. */
function variable(stack, name) {
  const holder = stack.findLast(({ variables }) => variables?.[name]);
  const lists = (kind) => stack.some(({ plan }) => plan.kind === kind);
  const own = holder?.variables[name];
  if (lists("process")) return own;
  const isLeftOut = holder !== undefined && !holder.isBare && !name.startsWith("APP_");
  return isLeftOut && !lists("environment") ? stack.real[name] ?? own : own ?? stack.real[name];
}

/** What `${name}` gives: a key, else a variable, or the setting that the variable was aimed at. */
function named(stack, name, isTyped) {
  if (name === "db.server") return isTyped ? named(stack, "db.host", true) : undefined;
  if (name !== name.toUpperCase()) return answer(stack, name, isTyped)?.text;
  const own = variable(stack, name);
  if (own === undefined || !(name in AIMED)) return own;
  const [top] = candidates(stack, AIMED[name]);
  if (!top) return undefined;
  const isBuiltFromIt = top.layer.expands && top.text.includes(`\${${name}:`);
  return isBuiltFromIt ? own : answer(stack, AIMED[name], isTyped)?.text ?? own;
}
