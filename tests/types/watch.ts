// Checked by the compiler, and never run: the watchers and the etcd source as a user types them.
import { type ConfigSource, decryptSource, Secret, t, watchConfigAsync } from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";

const endpoints = ["https://etcd-1.internal:2379", new URL("https://etcd-2.internal:2379")];
const etcd: ConfigSource = etcdSource({
  endpoints,
  prefix: "/shop/",
  auth: { user: "shop", password: new Secret("hunter2") },
  tls: { ca: new Uint8Array(), cert: undefined },
  timeout: Temporal.Duration.from({ seconds: 2 }),
});
for (const password of [() => "a", () => new Secret("a"), () => Promise.resolve(new Secret("a"))]) {
  etcdSource({ endpoints, prefix: "/shop/", auth: { user: "shop", password } });
}
etcdSource({ endpoints, prefix: "/shop/", wait: "60s", required: true });
const own: ConfigSource = {
  name: "own",
  load: () => Promise.resolve({}),
  watch(changed) {
    const timer = setInterval(changed, 1000);
    return () => clearInterval(timer);
  },
};

using live = await watchConfigAsync({
  sources: ["app.toml", decryptSource(etcd, { key: "" }), own],
  schema: { db: { poolSize: t.uint8 } },
  pollEvery: "30s",
  onChange: (next, previous) => next.db.poolSize - previous.db.poolSize,
});
export const size: number = live.current.db.poolSize;
export const reloaded: Promise<void> = live.reload();

// @ts-expect-error: the settings are inferred, and not `any`
live.current.db.pool_size;
// @ts-expect-error: there is no default endpoint
etcdSource({ prefix: "/shop/" });
// @ts-expect-error: it is no format
etcdSource({ endpoints, key: "/shop/app", format: "xml" });
// @ts-expect-error: a password is text
etcdSource({ endpoints, prefix: "/shop/", auth: { user: "shop", password: () => 1 } });
// @ts-expect-error: a watch gives the function that stops it
export const endless: ConfigSource = { name: "endless", load() {}, watch() {} };
