// Finds etcd for the tests, the benchmark and the example. Where none is installed, it unpacks the
// binary of Debian's `etcd-server`, which installs nothing and starts no service.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";

const FOLDER = inRoot("node_modules/.cache/etcd");

const succeeds = (program, args, options) => spawnSync(program, args, options).status === 0;

function unpack() {
  mkdirSync(FOLDER, { recursive: true });
  const cwd = mkdtempSync(join(FOLDER, "download-"));
  const run = (program, ...args) => succeeds(program, args, { cwd, stdio: ["ignore", 2, 2] });
  const download = () => run("apt-get", "-q", "download", "etcd-server");
  try {
    const isFetched = download() || (run("apt-get", "-q", "update") && download());
    if (!isFetched || !run("dpkg", "-x", readdirSync(cwd)[0], ".")) {
      throw new Error("Cannot fetch Debian's etcd-server; install etcd, and put it on the PATH");
    }
    renameSync(join(cwd, "usr/bin/etcd"), join(FOLDER, "etcd"));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The PATH on which `etcd` is found. */
export function pathWithEtcd() {
  if (succeeds("etcd", ["--version"])) return process.env.PATH;
  install(inRoot()); // first, since it would empty the folder
  if (!existsSync(join(FOLDER, "etcd"))) unpack();
  return FOLDER + delimiter + process.env.PATH;
}
