// Checked by the compiler, and never run: each schema infers the type that a user expects.
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import {
  Config,
  type ConfigReader,
  type Infer,
  type Secret,
  t,
  Value,
  watchConfig,
} from "@keelson/kit";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true
  : false;
const is = <Wanted>() => <Actual>(_value: Actual, _proof: Same<Actual, Wanted>): void => {};

const config: ConfigReader = new Config();
const schema = {
  port: t.uint16.default(8080),
  id: t.int64.optional(),
  level: t.oneOf("debug", "info").default("info"),
  url: t.secret(t.url),
  pin: t.secret(t.string.optional()),
  wait: t.duration.default("5s"),
  nodes: t.list({ host: t.string }),
  limits: t.record(t.int),
  length: t.string.transform((text) => text.length),
  other: z.boolean(),
};
const settings: Infer<typeof schema> = config.bind(schema);

is<number>()(settings.port, true);
is<bigint | undefined>()(settings.id, true);
is<"debug" | "info">()(settings.level, true);
is<Secret<URL>>()(settings.url, true);
is<Secret<string> | undefined>()(settings.pin, true);
is<Temporal.Duration>()(settings.wait, true);
is<{ readonly host: string }[]>()(settings.nodes, true);
is<Record<string, number>>()(settings.limits, true);
is<number>()(settings.length, true);
is<boolean>()(settings.other, true);

is<string>()(config.get("a"), true);
is<number | undefined>()(config.getOptional("a", t.int), true);
is<number>()(config.getOr("a", t.int, 1), true);
is<string[]>()(config.getOr("a", t.list(t.string), []), true);
is<boolean>()(config.read({ name: "a", type: t.bool, default: false }), true);
is<bigint>()(Value.from(1).toOr(t.int64, 0n), true);
is<number>()(
  watchConfig({ sources: [], schema, onChange: (next) => is<number>()(next.port, true) }).current
    .port,
  true,
);

is<number[]>()(config.bind(z.object({ a: z.array(z.number()) })).a, true);
is<number>()(config.bind(v.object({ a: v.optional(v.number(), 1) })).a, true);
is<"x" | "y">()(config.bind(type({ a: "'x' | 'y'" })).a, true);

const limit = t.union(t.oneOf(-1), t.byteSize).default("1 MiB");
const privacy = t.union(t.oneOf(false), { days: t.uint8.default(7) }).default({});
is<number>()(config.get("a", limit), true);
is<false | { readonly days: number }>()(config.get("a", privacy), true);
is<URL | boolean | undefined>()(config.get("a", t.union(t.url, z.boolean()).optional()), true);
// @ts-expect-error A union's default fits one of its types.
t.union(t.oneOf(false), t.int).default(true);
// @ts-expect-error A union takes types, and a choice among values is `t.oneOf`.
t.union(false, t.int);

const LEVELS = ["debug", "info"] as const;
is<number>()(config.get("a", t.port.default(3000)), true);
is<number[]>()(config.get("a", t.array(t.number)), true);
is<boolean>()(config.get("a", t.boolean), true);
is<"a" | 1>()(config.get("a", t.enum("a", 1)), true);
is<"a" | "b">()(config.get("a", t.enum(["a", "b"]).default("a")), true);
is<"debug" | "info">()(config.get("a", t.oneOf(LEVELS)), true);
// @ts-expect-error A default is one of the choices.
t.enum(["a", "b"]).default("c");

// @ts-expect-error Settings are read-only.
settings.port = 1;
// @ts-expect-error A default has the type's own kind.
t.uint16.default("x");
// @ts-expect-error So has a stored value.
Value.of(t.int64, 1);
