// A real etcd cluster on loopback, and a client of the tests' own to write to it.
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { createServer } from "node:net";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { tempDir } from "../../../tests/support/runtime.ts";

export const base64 = (data) => Buffer.from(data).toString("base64");

/** Gives the first truthy result of `look`. What it throws counts as "not yet". */
export async function until(what, look, ms = 30_000) {
  let last = "";
  for (const end = Date.now() + ms; Date.now() < end; await sleep(20)) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      last = `: ${error.message}`;
    }
  }
  throw new Error(`Waited ${ms} ms for ${what}${last}`);
}

const taken = new Set();

/** It is below the ports of outgoing sockets, one of which could take it from a stopped member. */
export async function freePort() {
  return await until("a free port", async () => {
    const port = 12_000 + Math.floor(Math.random() * 20_000);
    if (taken.has(port)) return false;
    const server = createServer().listen(port, "127.0.0.1");
    await once(server, "listening");
    await once(server.close(), "close");
    return taken.add(port) && port;
  });
}

function send(url, { body, headers, tls }) {
  return new Promise((resolve, reject) => {
    const method = body === undefined ? "GET" : "POST";
    const options = { method, headers, agent: false, signal: AbortSignal.timeout(3000), ...tls };
    (tls ? https : http).request(url, options, async (reply) => {
      try {
        let text = "";
        for await (const chunk of reply) text += chunk;
        if (reply.statusCode === 200) resolve(text);
        else reject(new Error(`${url}: ${reply.statusCode} ${text}`));
      } catch (error) {
        reject(error);
      }
    }).on("error", reject).end(body);
  });
}

const running = new Set();
process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));

class Member {
  isUp = false;

  constructor(name, url, peerUrl) {
    Object.assign(this, { name, url, peerUrl, port: Number(new URL(url).port) });
  }

  start() {
    const log = openSync(this.log, "a");
    const child = this.child = spawn("etcd", this.args, { stdio: ["ignore", log, log] });
    closeSync(log);
    running.add(child);
    this.ended = once(child, "exit").finally(() => running.delete(child));
    this.isUp = true;
  }

  async kill() {
    this.isUp = false;
    if (running.has(this.child)) this.child.kill("SIGKILL");
    await this.ended;
  }

  freeze() {
    this.isUp = false;
    process.kill(this.child.pid, "SIGSTOP");
  }

  thaw() {
    process.kill(this.child.pid, "SIGCONT");
    this.isUp = true;
  }
}

class Cluster {
  dir = tempDir();
  members = [];
  root = undefined;
  #turn = 0;

  get endpoints() {
    return this.members.map(({ url }) => url);
  }

  /** One request, to one member that is up. */
  async call(path, request, member) {
    const up = this.members.filter(({ isUp }) => isUp);
    const { url } = member ?? up[this.#turn++ % up.length];
    const post = async (path, request, headers) => {
      const body = JSON.stringify(request);
      return JSON.parse(await send(`${url}/v3/${path}`, { body, headers, tls: this.tls }));
    };
    const login = this.root && await post("auth/authenticate", this.root);
    return await post(path, request, login && { Authorization: login.token });
  }

  /** One transaction, in which `null` deletes. Gives its revision. */
  async tryWrite(values, compare = []) {
    const success = Object.entries(values).map(([key, value]) =>
      value === null
        ? { request_delete_range: { key: base64(key) } }
        : { request_put: { key: base64(key), value: base64(value) } }
    );
    return (await this.call("kv/txn", { compare, success })).header.revision;
  }

  write(values) {
    return until("a write", () => this.tryWrite(values));
  }

  compact(revision) {
    return this.call("kv/compaction", { revision, physical: true });
  }

  /** Waits until each member that is up serves reads. */
  async ready() {
    for (const member of this.members.filter(({ isUp }) => isUp)) {
      await until(member.name, () => this.call("kv/range", { key: "AA==" }, member)).catch(
        (error) => {
          throw new Error(`${error.message}\n${readFileSync(member.log, "utf8").slice(-2000)}`);
        },
      );
    }
  }

  async leader() {
    for (const member of this.members.filter(({ isUp }) => isUp)) {
      const { leader, header } = await this.call("maintenance/status", {}, member);
      if (leader === header.member_id) return member;
    }
  }

  /** The sum of a member's metrics whose lines match `pattern`. */
  async metric(member, pattern) {
    const lines = (await send(`${member.url}/metrics`, { tls: this.tls })).split("\n");
    return lines.filter((line) => !line.startsWith("#") && pattern.test(line))
      .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
  }

  async total(pattern, members = this.members.filter(({ isUp }) => isUp)) {
    const counts = await Promise.all(members.map((member) => this.metric(member, pattern)));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  watchCount(members) {
    return this.total(/^etcd_debugging_mvcc_watcher_total /, members);
  }

  requestCount(method) {
    return this.total(new RegExp(`^grpc_server_started_total.*grpc_method="${method}"`));
  }

  /** Turns auth on, with a user whose only right is to read the keys below `prefix`. */
  async enableAuth(name, password, prefix) {
    const root = { name: "root", password: "root's password" };
    const end = `${prefix.slice(0, -1)}0`; // the byte after a slash
    const perm = { permType: "READ", key: base64(prefix), range_end: base64(end) };
    for (const user of [root, { name, password }]) {
      await this.call("auth/user/add", user);
      await this.call("auth/role/add", { name: user.name });
      await this.call("auth/user/grant", { user: user.name, role: user.name });
    }
    await this.call("auth/role/grant", { name, perm });
    await this.call("auth/enable", {});
    this.root = root;
    await this.ready();
  }

  async [Symbol.asyncDispose]() {
    await Promise.all(this.members.map((member) => member.kill()));
    this.dir[Symbol.dispose]();
  }
}

/** `certificates` turn on TLS, and make the members ask for a client's certificate. */
export async function startCluster({ size = 3, flags = [], certificates } = {}) {
  const cluster = new Cluster();
  const { dir, members } = cluster;
  if (certificates) {
    const { ca, server, client } = certificates;
    cluster.tls = { ca, ...client };
    flags = [
      ...flags,
      "--client-cert-auth",
      `--trusted-ca-file=${dir.write("ca.pem", ca)}`,
      `--cert-file=${dir.write("server.pem", server.cert)}`,
      `--key-file=${dir.write("server.key", server.key)}`,
    ];
  }
  for (let index = 1; index <= size; index++) {
    const url = `${certificates ? "https" : "http"}://127.0.0.1:${await freePort()}`;
    members.push(new Member(`m${index}`, url, `http://127.0.0.1:${await freePort()}`));
  }
  for (const member of members) {
    member.log = dir.file(`${member.name}.log`);
    member.args = [
      `--name=${member.name}`,
      `--data-dir=${dir.file(member.name)}`,
      `--listen-client-urls=${member.url}`,
      `--advertise-client-urls=${member.url}`,
      `--listen-peer-urls=${member.peerUrl}`,
      `--initial-advertise-peer-urls=${member.peerUrl}`,
      `--initial-cluster=${members.map(({ name, peerUrl }) => `${name}=${peerUrl}`)}`,
      "--bcrypt-cost=4",
      ...flags,
    ];
    member.start();
  }
  try {
    await cluster.ready();
  } catch (error) {
    await cluster[Symbol.asyncDispose]();
    throw error;
  }
  return cluster;
}
