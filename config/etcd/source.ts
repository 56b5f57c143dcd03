import { defineSource } from "../loading/_load.ts";
import type { ConfigSource } from "../loading/source.ts";
import { layerOf } from "./_layers.ts";
import { Mirror } from "./_mirror.ts";
import { targetOf } from "./_target.ts";
import type { EtcdSourceOptions } from "./options.ts";

/**
 * The keys of etcd below a `prefix`, or one `key` that holds a document. With the prefix `/shop/`,
 * `/shop/db/pool_size` reaches `db.poolSize`. Load it with `Config.fromAsync`, or follow it with
 * `watchConfigAsync`. Each load is one revision, and never an older one than the last.
 *
 * A load rejects with a `ConfigError`: an `IoError` that names each endpoint if none can serve it
 * within `timeout`, or if etcd denies the read. A `key` that does not exist is an `IoError` too, and
 * so is a `prefix` with no keys, unless `required` is `false`. A malformed document is a
 * `ParseError`, and too much data `LimitExceeded`. With `wait`, the start keeps trying for a store
 * that is not up yet.
 *
 * @example Read a document once, over TLS
 * ```ts ignore
 * import { Config } from "@keelson/kit/config";
 * import { etcdSource } from "@keelson/kit/etcd";
 *
 * const config = await Config.fromAsync(etcdSource({
 *   endpoints: ["https://etcd-1.internal:2379", "https://etcd-2.internal:2379"],
 *   key: "/shop/app.yaml",
 *   tls: { ca: await Deno.readTextFile("ca.pem") },
 * }));
 * console.log(config.explain("db.host").origin); // { source: "/shop/app.yaml", line: 2 }
 * ```
 *
 * @throws {TypeError} If an option cannot be used. No request is made before the first load.
 */
export function etcdSource(options: EtcdSourceOptions): ConfigSource {
  const target = targetOf(options);
  const mirror = new Mirror(target);
  const { load } = defineSource(target.name, (loading) => {
    // A wrapper that hands on `load()` alone is followed too.
    loading.listen?.(source);
    return mirror.load(loading, (snapshot) => [layerOf(snapshot, target, loading.limits)]);
  });
  const watch = (changed: () => void): () => void => mirror.watch(changed);
  const source = Object.freeze({ name: target.name, load, watch });
  return source;
}
