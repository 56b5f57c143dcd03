// What a fleet of watchers costs: the delay of a write beside bare watches, and the load on etcd.
// The cluster has three members on this machine. The server's figures are read from Linux's /proc.
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { t, watchConfigAsync } from "@keelson/kit/config";
import { etcdSource } from "@keelson/kit/etcd";
import { base64, startCluster, until } from "../integration/etcd/support/cluster.ts";
import { pathWithEtcd } from "../npm/etcd.mjs";
import { report } from "./measure.ts";

const WATCHERS = 200;
const ROUNDS = 40;
const WARM_UP = 10;
const IDLE_WATCHERS = 500;
const IDLE_SECONDS = 20;

const SECTIONS = Array.from({ length: 10 }, (_, index) => `service${index}`);
const FIELDS = Array.from({ length: 10 }, (_, index) => `poolSize${index}`);
const section = Object.fromEntries(FIELDS.map((field) => [field, t.int]));
const schema = {
  ...Object.fromEntries(SECTIONS.map((name) => [name, section])),
  extra: t.int.optional(),
};
const keysOf = (prefix: string): string[] =>
  SECTIONS.flatMap((name) => FIELDS.map((_, index) => `${prefix}${name}/pool_size${index}`));

process.env.PATH = pathWithEtcd();
// The cost of a password check is etcd's default.
await using cluster = await startCluster({ flags: ["--bcrypt-cost=10"] });
const { endpoints } = cluster;
for (const prefix of ["/bare/", "/kit/"]) {
  await cluster.write(Object.fromEntries(keysOf(prefix).map((key) => [key, "0"])));
}

const post = (endpoint: string, path: string, request: object, signal?: AbortSignal) =>
  fetch(`${endpoint}/v3/${path}`, { method: "POST", body: JSON.stringify(request), signal });

/** Each has a source and sockets of its own, as an instance would. */
async function keelsonWatchers(count: number, onChange = (): void => {}): Promise<Disposable> {
  const all = new DisposableStack();
  for (let index = 0; index < count; index++) {
    const sources = etcdSource({ endpoints, prefix: "/kit/" });
    all.use(await watchConfigAsync({ sources, schema, onChange }));
  }
  return all;
}

/** They read as Keelson does, parse each message, and do no more. */
async function bareWatchers(count: number, onChange = (): void => {}): Promise<Disposable> {
  const all = new DisposableStack();
  const request = { create_request: { key: base64("/bare/"), range_end: base64("/bare0") } };
  const listen = async ({ body }: Response): Promise<void> => {
    const [reader, decoder] = [body!.getReader({ mode: "byob" }), new TextDecoder()];
    for (let buffer = new ArrayBuffer(16_384), rest = "";;) {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return;
      buffer = value.buffer;
      const lines = (rest + decoder.decode(value)).split("\n");
      rest = lines.pop()!;
      for (const line of lines) if (JSON.parse(line).result.events) onChange();
    }
  };
  for (let index = 0; index < count; index++) {
    const { signal } = all.adopt(new AbortController(), (control) => control.abort());
    listen(await post(endpoints[index % 3]!, "watch", request, signal)).catch(() => {});
  }
  return all;
}

const watchesAre = (count: number) =>
  until(`${count} watches`, async () => await cluster.watchCount() === count);

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

async function delays(): Promise<void> {
  let onUpdate = (): void => {};
  using _bare = await bareWatchers(WATCHERS, () => onUpdate());
  using _kit = await keelsonWatchers(WATCHERS, () => onUpdate());
  await watchesAre(2 * WATCHERS);

  const delayOf = async (key: string, value: number | null): Promise<number> => {
    await sleep(100); // a watcher gathers the changes that come right after a load
    const { promise, resolve } = Promise.withResolvers<number>();
    let left = WATCHERS;
    onUpdate = () => void (--left === 0 && resolve(performance.now()));
    const start = performance.now();
    const request = { key: base64(key), value: base64(String(value)) };
    await (await post(endpoints[0]!, value === null ? "kv/deleterange" : "kv/put", request)).text();
    return await promise - start;
  };
  const compare = async (
    title: string,
    write: (prefix: string, round: number) => Promise<number>,
  ) => {
    const [bare, keelson] = [[], []] as [number[], number[]];
    for (let round = 1; round <= WARM_UP + ROUNDS; round++) {
      bare.push(await write("/bare/", round));
      keelson.push(await write("/kit/", round));
    }
    report(`From ${title} to the last of ${WATCHERS} watchers of 100 keys, all in this process`, {
      "bare watches": median(bare.slice(WARM_UP)),
      "keelson (bound and frozen)": median(keelson.slice(WARM_UP)),
    });
  };
  await compare("a changed value", (prefix, round) => delayOf(keysOf(prefix)[round]!, round));
  await compare(
    "an added or deleted key",
    (prefix, round) => delayOf(`${prefix}extra`, round % 2 === 1 ? round : null),
  );
}

/** The totals of the three members. */
async function usage() {
  let [cpuMs, kib, files] = [0, 0, 0];
  for (const { child: { pid } } of cluster.members) {
    const fields = Deno.readTextFileSync(`/proc/${pid}/stat`).split(" ");
    cpuMs += 10 * (Number(fields[13]) + Number(fields[14]));
    kib += Number(/RssAnon:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]);
    files += [...Deno.readDirSync(`/proc/${pid}/fd`)].length;
  }
  return { cpuMs, kib, files, reads: await cluster.requestCount("Range") as number };
}

/** What the members do in each second, while `meanwhile` is called once in it. */
async function rates(meanwhile = (): unknown => undefined) {
  const [before, start] = [await usage(), performance.now()];
  while (performance.now() - start < IDLE_SECONDS * 1000) {
    await Promise.all([sleep(1000), meanwhile()]);
  }
  const [after, seconds] = [await usage(), (performance.now() - start) / 1000];
  const rate = (field: "cpuMs" | "reads"): number => (after[field] - before[field]) / seconds;
  return { ...after, cpuMs: rate("cpuMs"), reads: rate("reads") };
}

async function serverCosts(): Promise<void> {
  const print = (what: string, total: number, unit: string): void =>
    console.log(`  ${what.padEnd(46)}${(total / IDLE_WATCHERS).toFixed(3).padStart(10)} ${unit}`);
  const writeElsewhere = () => cluster.write({ "/other": "x" });
  const [quiet, busy] = [await rates(), await rates(writeElsewhere)];

  console.log(`\nWhat one of ${IDLE_WATCHERS} watchers of 100 keys costs the cluster`);
  const [before, startedAt] = [await usage(), performance.now()];
  using _kit = await keelsonWatchers(IDLE_WATCHERS);
  await watchesAre(IDLE_WATCHERS);
  const startMs = (await usage()).cpuMs - before.cpuMs;
  const startSeconds = (performance.now() - startedAt) / 1000;
  await sleep(5000);
  const idle = await rates();
  // While they started one by one, half of them were idle already.
  print("to start", startMs - startSeconds * (quiet.cpuMs + idle.cpuMs) / 2, "ms of CPU");
  print("idle", idle.files - busy.files, "sockets");
  print("", idle.kib - busy.kib, "KiB");
  print("", idle.reads - quiet.reads, "requests a second");
  print("", idle.cpuMs - quiet.cpuMs, "ms of CPU a second");
  const shared = await rates(writeElsewhere);
  print("idle, while other keys are written", shared.reads - busy.reads, "requests a second");
  print("", shared.cpuMs - busy.cpuMs, "ms of CPU a second");
  let writes = 0;
  const start = performance.now();
  const written = await rates(() => cluster.write({ [keysOf("/kit/")[0]!]: String(++writes) }));
  const perSecond = writes / ((performance.now() - start) / 1000);
  // A watcher that hears of writes makes no requests.
  print("for each write to its keys", (written.cpuMs - busy.cpuMs) / perSecond, "ms of CPU");
}

async function loginCost(): Promise<void> {
  const [name, password, logins] = ["shop", "a password", 50];
  await cluster.enableAuth(name, password, "/kit/");
  const before = await usage();
  for (let count = 0; count < logins; count++) {
    await cluster.call("auth/authenticate", { name, password });
  }
  // Each call logs in as root first.
  const cpuMs = ((await usage()).cpuMs - before.cpuMs) / (2 * logins);
  console.log(`\nOne login costs the cluster ${cpuMs.toFixed(0)} ms of CPU`);
}

await delays();
// New processes, whose heaps have no room left over from those watches.
await Promise.all(cluster.members.map((member) => member.kill()));
for (const member of cluster.members) member.start();
await cluster.ready();
await serverCosts();
await loginCost();
