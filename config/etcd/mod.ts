/**
 * Settings from etcd, which every instance of a service can watch. It speaks to etcd's v3 JSON
 * gateway, and on Deno needs only `--allow-net` for the endpoints.
 *
 * ```ts ignore
 * import { t, watchConfigAsync } from "@keelson/kit/config";
 * import { etcdSource } from "@keelson/kit/etcd";
 *
 * const live = await watchConfigAsync({
 *   sources: etcdSource({ endpoints: ["http://127.0.0.1:2379"], prefix: "/shop/" }),
 *   schema: { db: { poolSize: t.uint8.default(10) } },
 * });
 * console.log(live.current.db.poolSize); // from /shop/db/pool_size
 * ```
 *
 * A watcher keeps its last good settings through an outage or a bad value. {@linkcode etcdSource}
 * also takes a login and TLS. Its page of the manual is `docs/deployment.md`.
 *
 * @module
 */

export type { EtcdSourceOptions } from "./options.ts";
export { etcdSource } from "./source.ts";
