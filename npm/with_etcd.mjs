// As `deno.mjs`, with etcd on the PATH: `node npm/with_etcd.mjs run --allow-all bench/fleet.ts`.
import process from "node:process";
import { pathWithEtcd } from "./etcd.mjs";

process.env.PATH = pathWithEtcd();
await import("./deno.mjs");
