import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { directorySource, envSource, fileSource } from "@keelson/kit/config";
import { itOnDeno, scriptArgv, tempDir } from "../support/runtime.ts";
import { Store, watch, watchAsync } from "./fixtures/watching.ts";

/** Makes `name` a link to `target` in one step, whether or not it is one already. */
function link(dir, name, target) {
  mkdirSync(dirname(dir.file(name)), { recursive: true });
  symlinkSync(target, dir.file(`${name}.next`));
  renameSync(dir.file(`${name}.next`), dir.file(name));
}

/** `mv NAME old; mv new NAME`, where `new` holds `files`. */
function replace(dir, name, files) {
  for (const [file, text] of Object.entries(files)) dir.write(`${name}.new/${file}`, text);
  renameSync(dir.file(name), dir.file(`${name}.${Math.random()}`));
  renameSync(dir.file(`${name}.new`), dir.file(name));
}

/** Runs a watcher in a process of its own, calls `next` with each port, and gives them all. */
async function portsOfChild(args, { cwd, permissions }, next) {
  const script = new URL("./fixtures/watch_swap.ts", import.meta.url);
  const [program, ...argv] = scriptArgv(script, { args, permissions });
  const stdio = ["ignore", "pipe", "inherit"];
  const child = spawn(program, argv, { cwd, stdio, timeout: 30_000 });
  const closed = once(child, "close");
  const ports = [];
  for await (const line of createInterface({ input: child.stdout })) {
    ports.push(Number(line));
    if (line !== args[1]) next(Number(line) + 1);
  }
  assertEquals((await closed)[0], 0);
  return ports;
}

describe("a watcher follows the way to a file", () => {
  it("through a link whose target has a swapped link in it", async () => {
    using dir = tempDir({ "srv/r1/a.yaml": "port: 2", "srv/r2/a.yaml": "port: 3" });
    link(dir, "srv/current", "r1");
    link(dir, "etc/a.yaml", "../srv/current/a.yaml");
    using watched = watch(dir.file("etc/a.yaml"));
    link(dir, "srv/current", "r2");
    await watched.expect("2>3");
    dir.write("srv/r2/a.yaml", "port: 4");
    await watched.expect("3>4");
    link(dir, "srv/current", "r1");
    await watched.expect("4>2");
  });

  it("through each link of a chain, also one that dangles or makes a loop for a while", async () => {
    using dir = tempDir({ "d/one.yaml": "port: 2", "e/two.yaml": "port: 3" });
    link(dir, "c/link", dir.file("d/one.yaml"));
    link(dir, "b/link", "../c/link");
    link(dir, "a/app.yaml", "../b/link");
    using watched = watch(dir.file("a/app.yaml"));
    link(dir, "c/link", "../e/two.yaml");
    await watched.expect("2>3");
    link(dir, "c/link", "../b/link");
    await watched.expect("IoError");
    link(dir, "b/link", "../f/g/three.yaml");
    dir.write("f/g/three.yaml", "port: 4");
    await watched.expect("3>4");
  });

  it("through a .. that comes after a link", async () => {
    using dir = tempDir({ "r1/bin/x": "", "r1/a.yaml": "port: 2" });
    link(dir, "top/bin", "../r1/bin");
    using watched = watch(`${dir.file("top/bin")}/../a.yaml`);
    dir.write("r1/a.yaml", "port: 3");
    await watched.expect("2>3");
  });

  for (const below of ["a.yaml", "conf/deep/a.yaml"]) {
    it(`when the folder above ${below} is replaced, again and again, for each watcher`, async () => {
      using dir = tempDir({ [`app/${below}`]: "port: 2" });
      using first = watch(dir.file(`app/${below}`));
      using second = watch(dir.file(`app/${below}`));
      const expect = (event) => Promise.all([first.expect(event), second.expect(event)]);
      replace(dir, "app", { [below]: "port: 3" });
      await expect("2>3");
      dir.write(`app/${below}`, "port: 4");
      await expect("3>4");
      for (const port of [5, 6, 7]) replace(dir, "app", { [below]: `port: ${port}` });
      await expect("4>7");
      dir.write(`app/${below}`, "port: 8");
      await expect("7>8");
    });

    it(`when the folder above ${below} is moved away and back`, async () => {
      using dir = tempDir({ [`app/${below}`]: "port: 2" });
      using first = watch(dir.file(`app/${below}`));
      using second = watch(dir.file(`app/${below}`));
      renameSync(dir.file("app"), dir.file("away"));
      renameSync(dir.file("away"), dir.file("app"));
      await sleep(300);
      dir.write(`app/${below}`, "port: 3");
      await Promise.all([first.expect("2>3"), second.expect("2>3")]);
    });
  }

  it("for a folder that is replaced, and for a link in it", async () => {
    using dir = tempDir({ "run/keys/port": "2", "r1/port": "4", "r2/port": "5" });
    using watched = watch(directorySource(dir.file("run/keys")));
    replace(dir, "run", { "keys/port": "3" });
    await watched.expect("2>3");
    link(dir, "srv/current", "../r1");
    link(dir, "run/keys/port", "../../srv/current/port");
    await watched.expect("3>4");
    link(dir, "srv/current", "../r2");
    await watched.expect("4>5");
  });

  it("for a link to a file elsewhere, which is made in a folder", async () => {
    using dir = tempDir({ "keys/other": "1", "far/value": "3" });
    using watched = watch(directorySource(dir.file("keys")));
    await watched.expect();
    symlinkSync("../far/value", dir.file("keys/port"));
    await watched.expect("1>3");
  });

  it("for a link that is moved in, and leads out of the working directory", async () => {
    using dir = tempDir({ "app/a.yaml": "port: 2", "far/b.yaml": "port: 3" });
    link(dir, "far/link", dir.file("far/b.yaml"));
    const next = () => renameSync(dir.file("far/link"), dir.file("app/a.yaml"));
    assertEquals(await portsOfChild(["a.yaml", "3"], { cwd: dir.file("app") }, next), [2, 3]);
  });

  it("from the working directory", async () => {
    using dir = tempDir({ "app/conf/a.yaml": "port: 2" });
    const next = (port) => replace(dir, "app", { "conf/a.yaml": `port: ${port}` });
    const ports = await portsOfChild(["app/conf/a.yaml", "4"], { cwd: dir.path }, next);
    assertEquals(ports, [2, 3, 4]);
  });

  itOnDeno("where a permission hides the folders above it", async () => {
    using dir = tempDir({ "app/conf/a.yaml": "port: 2" });
    const permissions = [`--allow-read=${dir.file("app/conf")}`];
    const next = (port) => replace(dir, "app", { "conf/a.yaml": `port: ${port}` });
    const ports = await portsOfChild([dir.file("app/conf/a.yaml"), "4"], { permissions }, next);
    assertEquals(ports, [2, 3, 4]);
  });

  itOnDeno("with pollEvery, where it may read nothing but the file", async () => {
    using dir = tempDir({ "a.yaml": "port: 2" });
    const permissions = [`--allow-read=${dir.file("a.yaml")}`];
    const next = (port) => dir.write("a.yaml", `port: ${port}`);
    const ports = await portsOfChild([dir.file("a.yaml"), "3", "50ms"], { permissions }, next);
    assertEquals(ports, [2, 3]);
  });
});

describe("the files of a watcher", () => {
  it("may differ from load to load, and need not exist", async () => {
    using dir = tempDir({ "a/app.yaml": "port: 2" });
    const store = new Store({});
    let folder = "a";
    const load = () => fileSource(dir.file(`${folder}/app.yaml`), { optional: true }).load();
    using watched = watch([store, { name: "chosen", load }]);
    folder = "b/c";
    await watched.live.reload();
    await watched.expect("2>1");
    const { loads } = store;
    dir.write("a/app.yaml", "port: 3");
    await watched.expect();
    assertEquals(store.loads, loads);
    dir.write("b/c/app.yaml", "port: 4");
    await watched.expect("1>4");
  });

  it("include the one that a _FILE variable names at each load", async () => {
    using dir = tempDir({ "a/port": "2", "b/port": "4" });
    const env = { APP_PORT_FILE: dir.file("a/port") };
    using watched = watch(envSource({ prefix: "APP_", files: true, env }));
    dir.write("a/port", "3");
    await watched.expect("2>3");
    env.APP_PORT_FILE = dir.file("b/port");
    await watched.live.reload();
    dir.write("b/port", "5");
    await watched.expect("3>4", "4>5");
  });

  it("stay watched when a load fails before it comes to them", async () => {
    using dir = tempDir({ "a/low.yaml": "port: 2", "b/high.yaml": "port: 3" });
    using watched = watch([dir.file("a/low.yaml"), dir.file("b/high.yaml")]);
    dir.write("a/low.yaml", "port: [");
    await watched.expect("ParseError");
    dir.write("b/high.yaml", "port: 4");
    await watched.expect("ParseError");
    dir.write("a/low.yaml", "port: 2");
    await watched.expect("3>4");
  });

  it("are followed when a wrapper reads them after a wait, and hands on a copy", async () => {
    using dir = tempDir({ "app.yaml": "port: 2" });
    const load = async () => {
      await sleep(1);
      return { ...fileSource(dir.file("app.yaml")).load() };
    };
    using watched = await watchAsync({ name: "late", load });
    dir.write("app.yaml", "port: 3");
    await watched.expect("2>3");
  });

  it("are not read in the middle of a save, whatever asks for the load", async () => {
    using dir = tempDir({ "app.yaml": "port: 2" });
    const store = new Store({});
    const file = fileSource(dir.file("app.yaml"), { optional: true });
    using watched = watch([file, store], { pollEvery: 10 });
    rmSync(dir.file("app.yaml"));
    store.set({});
    const reloaded = watched.live.reload();
    await sleep(100);
    dir.write("app.yaml", "port: 3");
    await reloaded;
    assertEquals(watched.live.current, { port: 3 });
    await watched.expect("2>3");
  });
});
