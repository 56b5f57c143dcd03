import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { directorySource, fileSource, t } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import { watch } from "./fixtures/watching.ts";
import { fails } from "./support.ts";

/** Publishes `files` as Kubernetes does: in a new folder, behind a `..data` link that is swapped. */
function publish(dir, version, files) {
  for (const [name, text] of Object.entries(files)) {
    dir.write(`..${version}/${name}`, text);
  }
  symlinkSync(`..${version}`, dir.file("..data_tmp"));
  renameSync(dir.file("..data_tmp"), dir.file("..data"));
  if (version === 1) {
    for (const name of Object.keys(files)) {
      symlinkSync(`..data/${name}`, dir.file(name));
    }
  }
  rmSync(dir.file(`..${version - 1}`), { recursive: true, force: true });
}

describe("watchConfig()", () => {
  it("gives one change for a write in place, and none for a save that changes nothing", async () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    using watched = watch(dir.file("app.toml"));
    dir.write("app.toml", "port = 3");
    await watched.expect("2>3");
    dir.write("app.toml", "# note\nport = 0x3\nother = 1");
    dir.write("unrelated.log", "x");
    await watched.expect();
    assertEquals(watched.live.current, { port: 3 });
  });

  it("gives two changes for two renames over the file", async () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    using watched = watch(dir.file("app.toml"));
    for (const port of [3, 4]) {
      renameSync(dir.write("app.toml.tmp", `port = ${port}`), dir.file("app.toml"));
      await watched.expect(`${port - 1}>${port}`);
    }
  });

  it("never shows the defaults while a file is emptied, or deleted, and written again", async () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    using watched = watch(fileSource(dir.file("app.toml"), { optional: true }));
    dir.write("app.toml", "");
    await sleep(20);
    dir.write("app.toml", "port = 3");
    await watched.expect("2>3");
    rmSync(dir.file("app.toml"));
    await sleep(200);
    dir.write("app.toml", "port = 4");
    await watched.expect("3>4");
  });

  it("reports a file that stays deleted, and takes it up again", async () => {
    using dir = tempDir({ "conf/app.toml": "port = 2" });
    using watched = watch(dir.file("conf/app.toml"));
    rmSync(dir.file("conf"), { recursive: true });
    await watched.expect("IoError");
    dir.write("conf/app.toml", "port = 3");
    await watched.expect("2>3");
    dir.write("conf/app.toml", "port = 4");
    await watched.expect("3>4");
  });

  it("sees an optional file and a profile's file appear, in a folder that did not exist", async () => {
    using dir = tempDir();
    using watched = watch(
      fileSource(dir.file("a/b/app.toml"), { optional: true, profile: "prod" }),
    );
    dir.write("a/b/app.toml", "port = 2");
    await watched.expect("1>2");
    dir.write("a/b/app.prod.toml", "port = 3");
    await watched.expect("2>3");
  });

  it("follows the swap of a ..data link, for a file and for a folder", async () => {
    using dir = tempDir();
    const files = (port) => ({ "app.toml": `port = ${port}`, "port": `${port}\n` });
    publish(dir, 1, files(2));
    using file = watch(dir.file("app.toml"));
    using folder = watch(directorySource(dir.path));
    for (const version of [2, 3]) {
      publish(dir, version, files(version + 1));
      await Promise.all([file, folder].map((one) => one.expect(`${version}>${version + 1}`)));
    }
  });

  it("follows a link to a file, and a swapped link to a release's folder", async () => {
    using dir = tempDir({ "r1/app.toml": "port = 2", "r2/app.toml": "port = 4" });
    symlinkSync("r1", dir.file("current"));
    mkdirSync(dir.file("etc"));
    symlinkSync("../r1/app.toml", dir.file("etc/app.toml"));
    using linked = watch(dir.file("etc/app.toml"));
    using release = watch(dir.file("current/app.toml"));
    dir.write("r1/app.toml", "port = 3");
    await Promise.all([linked.expect("2>3"), release.expect("2>3")]);
    symlinkSync("r2", dir.file("next"));
    renameSync(dir.file("next"), dir.file("current"));
    await release.expect("3>4");
    dir.write("r2/app.toml", "port = 5");
    dir.write("r1/app.toml", "port = 6");
    await Promise.all([linked.expect("3>6"), release.expect("4>5")]);
  });

  it("keeps the last good settings through broken saves", async () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    using watched = watch(dir.file("app.toml"));
    for (const [text, kind] of [["port = ", "ParseError"], ["port = 70000", "ValidationError"]]) {
      dir.write("app.toml", text);
      await watched.expect(kind);
      assertEquals(watched.live.current, { port: 2 });
    }
    dir.write("app.toml", "port = 3");
    await watched.expect("2>3");
  });

  it("ends a burst of a hundred saves on the last, and shows no state in between", async () => {
    using dir = tempDir({ "app.toml": "port = 2\ntwin = 2" });
    const errors = [];
    const schema = { port: t.int.default(0), twin: t.int.default(-1) };
    using watched = watch(dir.file("app.toml"), {
      schema,
      onChange() {},
      onError: (error) => errors.push(error),
    });
    for (let port = 3; port <= 102; port++) {
      dir.write("app.toml", `port = ${port}\ntwin = ${port}`);
      await sleep(port % 3);
      assertEquals(watched.live.current.port, watched.live.current.twin);
    }
    for (let waited = 0; watched.live.current.port !== 102 && waited < 20_000; waited += 10) {
      await sleep(10);
    }
    assertEquals([watched.live.current, errors], [{ port: 102, twin: 102 }, []]);
  });

  it("sees a change to a secret, and none in an instance made anew", async () => {
    using dir = tempDir({ "app.toml": 'port = 2\npin = "a"' });
    const schema = {
      port: t.int,
      pin: t.secret(t.string.transform((text) => new (class {})(text))),
    };
    using watched = watch(dir.file("app.toml"), { schema });
    dir.write("app.toml", 'pin = "a"\nport = 2');
    await watched.expect();
    dir.write("app.toml", 'pin = "b"\nport = 2');
    await watched.expect("2>2");
  });

  it("sees a change of digits that a string keeps", async () => {
    using dir = tempDir({ "app.yaml": "port: 1.1" });
    using watched = watch(dir.file("app.yaml"), { schema: { port: t.string } });
    dir.write("app.yaml", "port: 1.10");
    await watched.expect("1.1>1.10");
  });

  it("goes on after a callback throws or rejects", async () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    const onChange = ({ port }) => {
      if (port === 3) throw new Error("thrown");
      return Promise.reject(new Error("rejected"));
    };
    using watched = watch(dir.file("app.toml"), { onChange });
    dir.write("app.toml", "port = 3");
    await watched.expect("thrown");
    dir.write("app.toml", "port = 4");
    await watched.expect("rejected");
    assertEquals(watched.live.current, { port: 4 });
  });

  it("throws for bad settings at the start, and is silent after close(), which spares other watches", async () => {
    using dir = tempDir({ "app.toml": "port = 2", "bad.toml": "port = -1" });
    using open = watch(dir.file("app.toml"));
    using closed = watch(dir.file("app.toml"));
    fails(() => watch(dir.file("bad.toml")), "ValidationError");
    closed.live.close();
    dir.write("app.toml", "port = 3");
    await Promise.all([open.expect("2>3"), closed.expect()]);
  });

  const script = new URL("./fixtures/watch_once.ts", import.meta.url);

  it("lets the process exit after close(), even if onError throws", () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    const permissions = [`--allow-read=${dir.path}`, `--allow-write=${dir.path}`];
    const { status, stdout, stderr } = runScript(script, {
      permissions,
      args: [dir.file("app.toml")],
    });
    assertEquals([status, stdout], [0, "3\n"]);
    assertStringIncludes(stderr, "from onError");
  });

  itOnDeno("says that it needs to read the folder", () => {
    using dir = tempDir({ "app.toml": "port = 2" });
    const { stderr } = runScript(script, {
      permissions: [`--allow-read=${dir.file("app.toml")}`],
      args: [dir.file("app.toml")],
    });
    assert(stderr.includes(`--allow-read=${dir.path}\n`), stderr);
  });
});
