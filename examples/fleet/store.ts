// An etcd cluster on this machine, to try things on.
import { cmd, start } from "@keelson/kit/command";

const NAMES = ["one", "two", "three"];

/** Addresses that nothing listens on. */
function freeUrls(count: number): string[] {
  using listeners = new DisposableStack();
  return Array.from({ length: count }, () => {
    const { addr } = listeners.use(Deno.listen({ hostname: "127.0.0.1", port: 0 }));
    return `http://127.0.0.1:${addr.port}`;
  });
}

/** Starts three members, which end with `stack`. */
export function startStore(stack: AsyncDisposableStack) {
  const folder = stack.adopt(
    Deno.makeTempDirSync({ prefix: "fleet-" }),
    (path) => Deno.remove(path, { recursive: true }),
  );
  const peers = freeUrls(2 * NAMES.length);
  const endpoints = peers.splice(NAMES.length);
  const everyone = NAMES.map((name, at) => `${name}=${peers[at]}`).join();
  const members = NAMES.map((name, at) => {
    const [client, peer] = [endpoints[at]!, peers[at]!];
    const member = start(
      cmd`etcd --name ${name} --data-dir ${`${folder}/${name}`} --initial-cluster ${everyone}
        --listen-client-urls ${client} --advertise-client-urls ${client}
        --listen-peer-urls ${peer} --initial-advertise-peer-urls ${peer}`,
    );
    return stack.adopt(member, () => member.kill("SIGKILL"));
  });

  /** Writes in one transaction, through the last member. It waits out a start or an election. */
  async function write(values: Record<string, string>): Promise<void> {
    const success = Object.entries(values)
      .map(([key, value]) => ({ request_put: { key: btoa(key), value: btoa(value) } }));
    const request = { method: "POST", body: JSON.stringify({ success }) };
    for (let tries = 0; tries < 60; tries++) {
      const signal = AbortSignal.timeout(3000);
      const reply = await fetch(`${endpoints.at(-1)}/v3/kv/txn`, { ...request, signal })
        .catch(() => undefined);
      await reply?.body?.cancel();
      if (reply?.ok) return;
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
    throw new Error("etcd takes no writes");
  }
  return { endpoints, members, write };
}
