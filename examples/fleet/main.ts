// Starts etcd and three instances of a service, and then changes their settings: `npm run fleet`.
import { fileURLToPath } from "node:url";
import { cmd, start } from "@keelson/kit/command";
import { startStore } from "./store.ts";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

await using stack = new AsyncDisposableStack();
const { endpoints, members, write } = startStore(stack);
await write({ "/shop/banner": "Welcome", "/shop/db/pool_size": "8" });

// The first two flags find Keelson in this checkout. An instance needs only the third.
const flags = [
  `--import-map=${pathOf("../../npm/import_map.json")}`,
  "--node-modules-dir=manual",
  `--allow-net=${endpoints.map((url) => new URL(url).host)}`,
];
const instance = cmd`${Deno.execPath()} run ${flags} ${pathOf("./instance.ts")} ${endpoints}`;
const outputs = [1, 2, 3].map(() => stack.use(start(instance, { timeout: "2m" })).lines());

/** Does `action`, and prints what each instance says to it. */
async function step(title: string, action?: () => Promise<unknown>): Promise<void> {
  console.log(`\n${title}`);
  await action?.();
  for (const [index, lines] of outputs.entries()) {
    console.log(`  instance ${index + 1} ${(await lines.next()).value}`);
  }
}

await step("The instances start.");
await step(
  "One transaction changes two keys.",
  () => write({ "/shop/banner": "Sale", "/shop/db/pool_size": "32" }),
);
await step("Someone writes a bad value.", () => write({ "/shop/db/pool_size": "3200" }));
await step("A member of etcd dies, and the value is mended.", async () => {
  await members[0]!.kill("SIGKILL");
  await write({ "/shop/db/pool_size": "64" });
});
await step(
  "All of etcd is gone.",
  () => Promise.all(members.map((member) => member.kill("SIGKILL"))),
);
