// Checked by the compiler, and never run: the types of unions, bounds, defaults and options.
import {
  Config,
  decryptSource,
  envSource,
  fileSource,
  MultiValues,
  t,
  toHelp,
  type Type,
  Value,
} from "@keelson/kit";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true
  : false;
const is = <Wanted>() => <Actual>(_value: Actual, _proof: Same<Actual, Wanted>): void => {};

const storage = t.variant("kind", {
  disk: { folder: t.path },
  s3: { bucket: t.string, retries: t.int.default(3) },
});
const schema = {
  storage: storage.default({ kind: "s3", bucket: "shop" }),
  wait: t.milliseconds.min("1s").describe("How long").default("5s"),
  size: t.byteSize.optional().default("1 MB"),
  pool: t.object({ least: t.int.default(1), idle: t.milliseconds.default(5) }).default({}),
  retry: t.object({ after: t.duration }).default({ after: "1s" }),
  delays: t.list(t.milliseconds).max(3).default(["1s", 5]),
  proxy: t.url.nullable(),
  id: t.uint64.min(1n).nullable().default(null),
};
const names = { PORT: "server.port" };
const settings = Config.from([
  fileSource("app.yaml", { searchUp: true, document: [0, 2] }),
  decryptSource(fileSource(".env", { prefix: "APP_", names, files: true }), { key: ["a", "b"] }),
  envSource({ prefix: "APP_", names, files: true, env: { APP_FLAGS: { beta: true } } }),
  new Config().clone().view("db"),
]).bind(schema, { strict: true, renamed: { timeout: "wait" } });

is<"disk" | "s3">()(settings.storage.kind, true);
if (settings.storage.kind === "s3") is<number>()(settings.storage.retries, true);
else is<string>()(settings.storage.folder, true);
is<number>()(settings.wait, true);
is<number>()(settings.size, true);
is<{ readonly least: number; readonly idle: number }>()(settings.pool, true);
is<number[]>()(settings.delays, true);
is<URL | null>()(settings.proxy, true);
is<bigint | null>()(settings.id, true);
is<string>()(toHelp(schema, { prefix: "APP_", names }), true);
is<string>()(new Config().redact("text"), true);
is<number>()(new Config().view("a").bindOrExit(schema, { strict: true }).wait, true);

export const plain: Type<number> = t.milliseconds;
MultiValues.from(Value.from(1));
Value.from(1).set("text");

// @ts-expect-error: only the disk has a folder
settings.storage.folder;
// @ts-expect-error: an integer's default is no text
t.int.default("5");
// @ts-expect-error: there is no such field
t.object({ a: t.int.default(1) }).default({ b: 1 });
// @ts-expect-error: there is no such case
storage.default({ kind: "ftp" });
// @ts-expect-error: a name leads to a key
envSource({ names: { PORT: 80 } });
