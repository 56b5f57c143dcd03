// `deferErrors`: the good top-level fields have their values, and a bad one throws when it is read.
import { showOneAs } from "../../internal/inspect.ts";
import { type Blueprint, FAILED, toType, TypeImpl } from "../../value/siblings.ts";
import type { ConfigError } from "../error.ts";
import type { Store } from "../layers/_store.ts";
import { maskedCopy } from "../reading/_printing.ts";
import { openSchema } from "../reading/_query.ts";
import type { Setting } from "../reading/_setting.ts";
import { type BindOptions, finish, judge } from "../reading/bind.ts";
import { validationError } from "../reading/diagnostics/_report.ts";
import { problemsError, type WithPlaces } from "../terminal/_problems.ts";

/** A validator gives no value if any field fails, so the good fields need a schema of their own. */
function pickerOf(schema: object, { shape, parts }: Blueprint): (names: string[]) => unknown {
  const own = Object(schema);
  const vendor = schema instanceof TypeImpl ? undefined : own["~standard"]?.vendor;
  if (shape.kind === "object" && !parts.isTransformed) {
    if (vendor === "arktype") return (names) => own.pick(...names).onUndeclaredKey("delete");
    // Zod has them in `shape`, and Valibot in `entries`.
    const fields = vendor ? own.shape ?? own.entries : Object.fromEntries(shape.fields);
    if (fields) return (names) => Object.fromEntries(names.map((name) => [name, fields[name]]));
  }
  throw new TypeError(
    'Cannot use the option "deferErrors": the schema must be an object with no transform around ' +
      "it, of types or of Zod, Valibot or ArkType",
  );
}

/** The rows of `whole` at `indexes`, as an error of their own. */
function partOf({ issues, places, advice }: ConfigError & WithPlaces, indexes: number[]): Error {
  const placeOf = (_: unknown, row: number): string => places![indexes[row]!] ?? "";
  return problemsError(indexes.map((index) => issues[index]!), placeOf, advice);
}

/** As `bind`. An error that belongs to no field, such as a refused unknown key, is thrown at once. */
export function bindDeferring(
  store: Store,
  schema: object,
  options: BindOptions,
): { value: unknown; top: Setting } {
  const type = toType(schema);
  const pick = pickerOf(schema, type);
  const { value, top, errors } = judge(store, [], type, options);
  if (errors.length === 0) return { value: finish(value, top, type), top };

  const error = validationError(top.reading, errors);
  const names = type.shape.kind === "object" ? [...type.shape.fields.keys()] : [];
  const rows = new Map(names.map((name): [unknown, number[]] => [name, []]));
  for (const index of errors.keys()) {
    const own = rows.get(top.reading.problems[index]?.input.path[0]);
    if (!own) throw error;
    own.push(index);
  }
  const isGood = (name: string): boolean => rows.get(name)!.length === 0;
  const good = toType(pick(names.filter(isGood))).read(
    openSchema(store, [], type, options.renamed),
  );
  if (good === FAILED) throw error;
  // Enumerable, since a spread or JSON that passed over a field would lose it without a word.
  const bad = Object.fromEntries(
    names.filter((name) => !isGood(name)).map((name) => [name, {
      enumerable: true,
      get(): never {
        throw partOf(error, rows.get(name)!);
      },
    }]),
  );
  const settings = Object.defineProperties({ ...finish(good, top, type) as object }, bad);
  showOneAs(settings, () => Object.defineProperties(maskedCopy(good, top, top), bad));
  return { value: Object.freeze(settings), top };
}
