// The types that hold other types.
import { assign } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import type { Codec } from "../codecs/_codec.ts";
import { oneOf } from "../codecs/_text.ts";
import {
  ANY,
  type Blueprint,
  type Entries,
  FAILED,
  type Failed,
  type Fields,
  type Input,
  type Parts,
  type Shape,
} from "../reading/_input.ts";
import { TypeImpl } from "./_type_impl.ts";

/** How a type reads what it holds: in full, or as part of a default. */
type Mode = "read" | "readDefault";

/** Takes any data, and converts none of it. */
export const AS_WRITTEN: TypeImpl = new TypeImpl({
  name: "any",
  shape: ANY,
  read: (input) => input.raw(),
  isNullable: true,
});

export function compose<T>(
  name: string,
  shape: Shape,
  inner: Iterable<Blueprint>,
  read: (input: Input, mode: Mode) => T | Failed,
): TypeImpl<T> {
  let takesDefault = true;
  let holdsSecrets = false;
  let holdsTransforms = false;
  let holdsPaths = false;
  for (const { parts } of inner) {
    takesDefault &&= parts.readDefault !== undefined;
    if (parts.isSecret || parts.holdsSecrets) holdsSecrets = true;
    if (parts.holdsTransforms) holdsTransforms = true;
    if (parts.holdsPaths) holdsPaths = true;
  }
  const readDefault = takesDefault ? (input: Input) => read(input, "readDefault") : undefined;
  return new TypeImpl({
    name,
    shape,
    read: (input) => read(input, "read"),
    readDefault,
    holdsSecrets,
    holdsTransforms,
    holdsPaths,
  });
}

export function readAs(type: Blueprint, input: Input, mode: Mode): unknown {
  return mode === "read" || (type.parts.fallback && input.isAbsent(type.shape))
    ? type.read(input)
    : type.parts.readDefault!(input);
}

export function scalar<T>(codec: Codec<T>): TypeImpl<T> {
  const read = (input: Input): T | Failed => input.scalar(codec);
  const shape = { kind: "scalar", codec } as const;
  return new TypeImpl({ name: codec.name, shape, read, readDefault: read });
}

export function list(item: TypeImpl): TypeImpl<unknown[]> {
  return compose("list", { kind: "list", item }, [item], (input, mode) => {
    const inputs = input.items(item);
    if (inputs === FAILED) return FAILED;
    const values = Array.from(inputs, (one) => readAs(item, one, mode));
    return values.includes(FAILED) ? FAILED : values;
  });
}

/** Puts one member in `result`, and tells whether it could be read. */
function put(result: Record<string, unknown>, name: string, value: unknown): boolean {
  if (value !== undefined) assign(result, name, value);
  return value !== FAILED;
}

function putAll(
  result: Record<string, unknown>,
  entries: Entries,
  item: TypeImpl,
  mode: Mode,
): boolean {
  let ok = true;
  for (const [name, input] of entries) {
    ok = put(result, name, readAs(item, input, mode)) && ok;
  }
  return ok;
}

export function record(item: TypeImpl): TypeImpl<Record<string, unknown>> {
  return compose("record", { kind: "record", item }, [item], (input, mode) => {
    const entries = input.entries(item);
    if (entries === FAILED) return FAILED;
    for (const [, entry] of entries) entry.isEntry = true;
    const result = {};
    return putAll(result, entries, item, mode) ? result : FAILED;
  });
}

export function object(fields: Fields, rest?: TypeImpl): TypeImpl<Record<string, unknown>> {
  const inner = rest ? [...fields.values(), rest] : fields.values();
  return compose("object", { kind: "object", fields, rest }, inner, (input, mode) => {
    const object = input.object(fields, rest !== undefined);
    if (object === FAILED) return FAILED;
    const result = {};
    let ok = true;
    fields.forEach((type, name) => {
      ok = put(result, name, readAs(type, object.field(name), mode)) && ok;
    });
    if (rest) ok = putAll(result, object.others(), rest, mode) && ok;
    return ok ? result : FAILED;
  });
}

/** One of several objects, picked by the name in their field `tag`. */
export function variant(tag: string, cases: ReadonlyMap<string, Fields>): TypeImpl {
  const tagged = (names: string[], fields: Fields): Fields =>
    new Map([[tag, scalar(oneOf(names)) as Blueprint], ...fields]);
  const byName = new Map(
    Array.from(cases, ([name, fields]) => [name, object(tagged([name], fields))]),
  );
  const branches = [...byName.values()];
  const head = tagged([...cases.keys()], new Map());
  return compose("variant", { kind: "any", branches }, branches, (input, mode) => {
    const object = input.object(head, true);
    const name = object === FAILED ? object : head.get(tag)!.read(object.field(tag));
    return name === FAILED ? name : readAs(byName.get(name as string)!, input, mode);
  });
}

export function secret(inner: TypeImpl): TypeImpl<Secret<unknown> | undefined> {
  const wrap = (read: Parts<unknown>["read"]) => (input: Input) => {
    input.conceal();
    const value = read(input);
    return value === FAILED || value === undefined ? value : new Secret(value);
  };
  const { readDefault } = inner.parts;
  return inner.with({
    name: "secret",
    isSecret: true,
    read: wrap(inner.read),
    readDefault: readDefault && wrap(readDefault),
  });
}
