// Layering, written plainly: the specification that `model_test.ts` holds Keelson to.
//
// A stack is a list of layers, bottom first. A layer has:
//   values     its text for some keys. `null` clears one, and "db.server" is the old "db.host"
//   clearsDb   it has `db: null`
//   isText     it is a variable, a flag or the like, and no document
//   hasJson    it gives its `db` keys as one JSON text
//   hasSection it writes `db` as a section, with more in it than the old name
//   variables  all its variables by name, if it is an environment or a `.env` file
//   expands    whether references in it count

export const VARIABLES = { APP_DB_HOST: "db.host", APP_DB_POOL_SIZE: "db.poolSize" };
const NUMBERS = ["db.poolSize"];

/** What the layers have for `key`, top first, as far down as none clears it. */
function candidates(stack, key) {
  const found = [];
  let isJsonHidden = false;
  for (let level = stack.length - 1; level >= 0; level--) {
    const layer = stack[level];
    const isInDb = key.startsWith("db.");
    if (isInDb && layer.clearsDb) break;
    // Within one layer, the new name wins over the old one.
    const name = key === "db.host" && !(key in layer.values) ? "db.server" : key;
    const text = layer.values[name];
    if (text === null) break;
    // JSON text is one value, which a higher value or section replaces whole.
    const isHidden = isInDb && layer.hasJson && isJsonHidden;
    if (text !== undefined && !isHidden) found.push({ text, level, name, layer });
    isJsonHidden ||= layer.hasJson || layer.hasSection;
  }
  return found;
}

/** The value of `key`, from the layers under `top`. `isTyped` if the reader knows the key's type. */
export function answer(stack, key, isTyped, top = Infinity) {
  const isBlank = ({ text, layer }) => text === "" && layer.isText;
  const winner = candidates(stack, key).filter(({ level }) => level < top)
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

/** What `${name}` gives: a key, else the top variable of that name, or the setting that it feeds. */
function named(stack, name, isTyped) {
  if (name === "db.server") return isTyped ? named(stack, "db.host", true) : undefined;
  if (name.includes(".")) return answer(stack, name, isTyped)?.text;
  const own = stack.findLast(({ variables }) => variables?.[name] !== undefined)?.variables[name];
  if (own === undefined || !(name in VARIABLES)) return own;
  const isCleared = candidates(stack, VARIABLES[name]).length === 0;
  return isCleared ? undefined : answer(stack, VARIABLES[name], isTyped)?.text ?? own;
}
