// What docs/deployment.md says of reloading, where the page itself prints nothing to compare.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, fileSource, t } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { startExample } from "./fixtures/examples.ts";
import { Store, watch } from "./fixtures/watching.ts";

describe("as the page on deployment says", () => {
  it("its first example reloads after its module has run", async () => {
    using dir = tempDir();
    await using example = startExample("reloading.ts", dir);
    await example.prints("info\n");
    dir.write("app.toml", 'log.level = "debug"');
    await example.prints("info -> debug\n");
  });

  it("a new order of a record's keys is no change", async () => {
    const store = new Store({ limits: { a: 1, b: 2 } });
    using watched = watch(store, { schema: { limits: t.record(t.int) } });
    store.data = { limits: { b: 2, a: 1 } };
    await watched.live.reload();
    await watched.expect();
    assertEquals(Object.keys(watched.live.current.limits), ["a", "b"]);
  });

  it("a view never reloads its file, and a wrapper does", async () => {
    using dir = tempDir({ "app.yaml": "production: { port: 2 }" });
    const file = dir.file("app.yaml");
    using view = watch(Config.from(file).view("production"));
    using wrapper = watch({ name: "production", load: () => fileSource(file).load().production });
    dir.write("app.yaml", "production: { port: 3 }");
    await wrapper.expect("2>3");
    await view.live.reload();
    assertEquals(view.live.current, { port: 2 });
  });
});
