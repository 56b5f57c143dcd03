// What a fleet lives through while writes go on. `finish` checks what must hold in every case.
import { setTimeout as sleep } from "node:timers/promises";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { makeCertificates } from "./support/certificates.ts";
import { startCluster, until } from "./support/cluster.ts";
import { startFleet } from "./support/fleet.ts";
import { startRelay } from "./support/relay.ts";

/** The leader if any watcher is with it, since its loss is the worst, or else a member that has one. */
async function victimOf(cluster) {
  for (const member of [await until("a leader", () => cluster.leader()), ...cluster.members]) {
    if (await cluster.watchCount([member]) > 0) return member;
  }
}

/** An election on a slow machine can outlast a timeout, and is then an outage. */
function assertAtMostOneOutage(fleet) {
  for (const { errors } of fleet.instances) assert(errors.length <= 1, JSON.stringify(errors));
}

describe("every watcher ends at the last write, after", () => {
  it("a killed member, and then a lost quorum", async () => {
    await using cluster = await startCluster();
    await using fleet = await startFleet(cluster);
    fleet.startWriting();
    const first = await victimOf(cluster);
    await first.kill();
    await fleet.catchUp();
    assertAtMostOneOutage(fleet);
    for (const { errors } of fleet.instances) errors.length = 0;

    // The member that is left has watchers, whose streams it would keep open if they let it.
    const left = await victimOf(cluster);
    await cluster.members.find((member) => member.isUp && member !== left).kill();
    await fleet.expectErrors(1);
    const during = fleet.latest();
    await sleep(4000);
    assertEquals(fleet.latest(), during);
    first.start();
    await fleet.settle();
    await fleet.expectErrors(1);
    await fleet.finish();
  });

  it("a frozen member", async () => {
    await using cluster = await startCluster();
    await using fleet = await startFleet(cluster);
    fleet.startWriting();
    const frozen = await victimOf(cluster);
    frozen.freeze();
    await fleet.catchUp();
    frozen.thaw();
    await fleet.settle();
    assertAtMostOneOutage(fleet);
    await fleet.finish();
  });

  it("a restart of all, which voids their tokens, and they report each outage once", async () => {
    await using cluster = await startCluster();
    const auth = { user: "shop", password: "hunter2" };
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    await using fleet = await startFleet(cluster, { auth });
    fleet.startWriting();
    for (const outages of [1, 2]) {
      await Promise.all(cluster.members.map((member) => member.kill()));
      await fleet.expectErrors(outages);
      await sleep(1500);
      for (const member of cluster.members) member.start();
      await fleet.catchUp();
    }
    await fleet.settle();
    await fleet.expectErrors(2);
    for (const { errors: [{ message }] } of fleet.instances) {
      for (const endpoint of cluster.endpoints) assertStringIncludes(message, endpoint);
      assert(!message.includes(auth.password));
    }
    await fleet.finish();
  });

  it("a compaction during an outage, up to a delete", async () => {
    await using cluster = await startCluster();
    await using relay = await startRelay(cluster.members[0]);
    await using fleet = await startFleet(cluster, { endpoints: [relay.url] });
    fleet.startWriting();
    await fleet.catchUp();
    relay.cut();
    await fleet.expectErrors(1);
    await cluster.compact(await cluster.write({ "/shop/doomed": null }));
    relay.mend();
    await fleet.settle();
    assertEquals(fleet.latest().filter(({ doomed }) => doomed), []);
    await fleet.expectErrors(1);
    await fleet.finish();
  });

  it("a network that forgets their watches, and lets all else pass", async () => {
    await using cluster = await startCluster({ size: 1 });
    await using relay = await startRelay(cluster.members[0]);
    await using fleet = await startFleet(cluster, { endpoints: [relay.url] });
    relay.forgetWatches();
    await fleet.settle();
    await fleet.expectErrors(0);
    await fleet.finish();
  });

  it("an expired token, over TLS with a private CA and a client certificate", async () => {
    const certificates = makeCertificates();
    await using cluster = await startCluster({ certificates, flags: ["--auth-token-ttl=1"] });
    const auth = { user: "shop", password: "hunter2" };
    await cluster.enableAuth(auth.user, auth.password, "/shop/");
    const tls = { ca: certificates.ca, ...certificates.client };
    await using fleet = await startFleet(cluster, { auth, tls, count: 6 });
    const refusals = /^grpc_server_handled_total.*"Unauthenticated".*"Range"/;
    await until("the tokens to expire", async () => await cluster.total(refusals) >= 6);
    fleet.startWriting();
    await sleep(2500); // a busy watch needs no request, so the new tokens expire too
    await fleet.catchUp();
    await fleet.expectErrors(0);
    await (await victimOf(cluster)).kill();
    await fleet.settle();
    assertAtMostOneOutage(fleet);
    await fleet.finish();
  });
});

describe("close() leaves no socket and no timer", () => {
  it("while every member is frozen, and requests are waiting", async () => {
    const certificates = makeCertificates();
    await using cluster = await startCluster({ size: 1, certificates });
    const tls = { ca: certificates.ca, ...certificates.client };
    await using fleet = await startFleet(cluster, { tls, timeout: "1s" });
    cluster.members[0].freeze();
    await fleet.expectErrors(1);
    assertStringIncludes(fleet.instances[0].errors[0].message, "gave no answer in 1000 ms");
    await fleet.finish();
  });
});
