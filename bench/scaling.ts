// What ten times the layers or the writes costs.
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

type Tasks = Record<string, (count: number) => unknown>;

const LAYERS: Tasks = {
  "merge and get one key": repeated((config, n) => config.merge(objectSource({ n })).get("n")),
  "merge and get a new key": repeated((config, n) =>
    config.merge(objectSource({ db: { [`k${n}`]: n } })).get(`db.k${n}`)
  ),
  "merge or set in turn, and get": repeated((config, n) =>
    (n % 2 ? config.merge(objectSource({ db: { a: n } })) : config.set("db.b", n)).get("db.pool")
  ),
  "sources, bound": (count) =>
    Config.from(times(count, (n) => objectSource({ last: n, all: { [`k${n}`]: n } })))
      .bind({ last: t.int, all: t.record(t.int) }),
  "sources with dotted names, listed": (count) =>
    Config.from(times(count, (n) => objectSource({ [`all.k${n}`]: n }))).explainAll(),
  "sources of variables, listed": (count) =>
    Config.from(times(count, (n) => envSource({ prefix: "A", env: { [`A_K${n}`]: "1" } }))).keys(),
};

const WRITES: Tasks = {
  "set a new key, and get": repeated((config, n) => config.set(`k${n}`, n).get(`k${n}`)),
  "set with a reference, and get": repeated((config, n) => config.set("u", `\${h}/${n}`).get("u")),
  "add, and remove the last": repeated((config, n) => config.add("l", String(n)).remove("l[2]")),
  "add, and remove the first": repeated((config, n) => config.add("l", String(n)).remove("l[0]")),
};

async function compare(what: string, tasks: Tasks, count: number, rounds: number): Promise<void> {
  console.log(`\nThe time for ${10 * count} ${what}, over the time for ${count}`);
  for (const [name, task] of Object.entries(tasks)) {
    const both = { few: () => task(count), many: () => task(10 * count) };
    const { few, many } = await measure(both, { rounds });
    const ratio = (many! / few!).toFixed(1).padStart(6);
    console.log(`  ${name.padEnd(36)}${ratio}x${many!.toFixed(1).padStart(8)} ms`);
  }
}

await compare("layers", LAYERS, 20, 31);
await compare("writes", WRITES, 1000, 5);
