// One instance of a service, which takes its settings from etcd. This is the part to copy.
import { t, watchConfigAsync } from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";

const live = await watchConfigAsync({
  sources: etcdSource({ endpoints: Deno.args, prefix: "/shop/", wait: "60s" }),
  schema: { banner: t.string, db: { poolSize: t.uint8.default(10) } },
  onChange: show,
  onError: (error) => console.log(`keeps its settings: ${error.message.replace(/\n +/g, ": ")}`),
});
show();

function show(): void {
  const { banner, db } = live.current;
  console.log(`has the banner "${banner}" and a pool of ${db.poolSize}`);
}
