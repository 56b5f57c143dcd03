// What ten times the merges, writes or sources costs.
import { Config, envSource, objectSource, t, textSource } from "@keelson/kit/config";
import { measure } from "./measure.ts";

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
const start = (): Config =>
  Config.from([
    textSource("h: host\nl: [a, b]\ndb: { pool: 1 }", { format: "yaml" }),
    envSource({ prefix: "APP_", env: { APP_DB_POOL: "2" } }),
  ]);
const repeated = (step: (config: Config, index: number) => unknown) => (count: number) => {
  const config = start();
  times(count, (index) => step(config, index));
};

const TASKS: Record<string, (count: number) => unknown> = {
  "merge and get one key": repeated((config, n) => config.merge(objectSource({ n })).get("n")),
  "merge and get a new key": repeated((config, n) =>
    config.merge(objectSource({ db: { [`k${n}`]: n } })).get(`db.k${n}`)
  ),
  "merge, set and get": repeated((config, n) =>
    config.merge(objectSource({ db: { a: n } })).set("db.b", n).get("db.pool")
  ),
  "set with a reference, and get": repeated((config, n) => config.set("u", `\${h}/${n}`).get("u")),
  "add, and remove the last": repeated((config, n) => config.add("l", String(n)).remove("l[2]")),
  "add, and remove the first": repeated((config, n) => config.add("l", String(n)).remove("l[0]")),
  "sources, bound": (count) =>
    Config.from(times(count, (n) => objectSource({ last: n, all: { [`k${n}`]: n } })))
      .bind({ last: t.int, all: t.record(t.int) }),
  "sources with dotted names, listed": (count) =>
    Config.from(times(count, (n) => objectSource({ [`all.k${n}`]: n }))).explainAll(),
  "sources of variables, listed": (count) =>
    Config.from(times(count, (n) => envSource({ prefix: "A", env: { [`A_K${n}`]: "1" } }))).keys(),
};

console.log("\nThe time for 10,000 steps, over the time for 1,000");
for (const [name, task] of Object.entries(TASKS)) {
  const { few, many } = await measure({ few: () => task(1000), many: () => task(10_000) }, {
    rounds: 3,
  });
  console.log(
    `  ${name.padEnd(36)}${(many! / few!).toFixed(1).padStart(6)}x${
      many!.toFixed(0).padStart(8)
    } ms`,
  );
}
