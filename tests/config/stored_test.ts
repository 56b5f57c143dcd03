// What users have stored must open in every later release. Never change a file in fixtures/stored/.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, decryptSource, MultiValues, objectSource, t, Value } from "@keelson/kit/config";
import { moduleUrl } from "../support/runtime.ts";
import { exampleConfig, exampleValues } from "./fixtures/stored_examples.ts";
import { assertHides, fails } from "./support.ts";

const stored = (name) =>
  readFileSync(new URL(`./fixtures/stored/${name}.txt`, import.meta.url), "utf8");

function assertIsExample(config) {
  const { day, ...rest } = config.toObject();
  assertEquals(
    [String(day), rest],
    ["2025-01-02", {
      id: 9007199254740993n,
      hosts: ["a", "b"],
      nodes: [{ port: "2" }],
      v: 1.1,
      quoted: "7",
      none: null,
      limits: { "a.example": 5 },
      ref: "v1.10",
      appender: { "A": "console", "A.layout": "plain" },
      url: "http://h/",
      raw: "${v}",
      db: { pool: { size: "8" } },
      tag: ["x", "y"],
      pin: "4821",
      nan: NaN,
      on: "ja",
      port: 80,
    }],
  );
  assertEquals(
    [config.get("db.poolSize"), config.get("tag"), config.get("on", t.bool)],
    ["8", "y", true],
  );
  assertEquals(
    [config.getStrict("port", t.uint16), config.property("port").description, config.description],
    [80, "Where to listen", "An example"],
  );
  assertEquals(
    [config.explain("quoted").origin, config.explain("pin").value],
    [{ source: "app.yaml", line: 2 }, "<redacted>"],
  );
  assertEquals(config.explainAll(), exampleConfig().explainAll());
  fails(() => config.set("port", 1), "PropertyIsFinal");
  fails(() => config.set("a.".repeat(9) + "a", 1), "LimitExceeded");
}

describe("version 1", () => {
  it("of a serialized configuration opens whole", () => {
    assertIsExample(Config.deserialize(stored("config_v1")));
  });

  it("of a serialized configuration keeps the keys that a type made secret", () => {
    const text = stored("config_v1").trim().replace(
      /\}$/,
      ',"secret":["quoted","appender*layout"]}',
    );
    const { quoted, appender } = Config.deserialize(text).toJSON();
    assertEquals([quoted, appender], ["<redacted>", { "A": "console", "A.layout": "<redacted>" }]);
  });

  it("of a serialized configuration gives the values that it gave, with no revision too", () => {
    const file = new URL("./fixtures/stored_first_revision.txt", import.meta.url);
    const wanted = {
      db: { host: "file" },
      path: "/bin",
      name: "",
      cache: {},
      zone: "eu",
      flag: "+a",
      other: "dev",
      link: "h:3",
      pin: "enc:v1:AAAAAAAAAAAA",
      baseUrl: "a/v2",
      note: "",
      port: 1,
      dir: "$DB_HOST/x",
      pw: "a\\$b",
      tag: "$(date)",
      salt: "ab",
      pick: "a",
      env: "dev",
      mail: { port: "25" },
    };
    const text = t.string.optional();
    const schema = {
      ...Object.fromEntries(Object.keys(wanted).map((name) => [name, text])),
      db: { host: text },
      cache: { size: text },
      port: t.int,
      mail: { host: text, port: text },
    };
    const opened = Config.deserialize(readFileSync(file, "utf8"));
    for (const config of [opened, Config.deserialize(opened.serialize())]) {
      assertEquals(config.bind(schema, { unknownKeys: "ignore" }), wanted);
      assertEquals(config.get("ttl", t.duration).total("milliseconds"), 3600);
    }
  });

  it("of Value.toJSON() and MultiValues.toJSON() opens whole", () => {
    const { values, empty, multi } = JSON.parse(stored("values_v1"));
    assertEquals(new Set(values.map((one) => one.type)).size, 27);
    exampleValues.forEach(([type, value], index) =>
      assert(Value.fromJSON(values[index]).equals(Value.of(type, value)), type.name)
    );
    assert(Value.fromJSON(empty).equals(Value.empty(t.url)));
    assertEquals(MultiValues.fromJSON(multi).get(t.int64), [1n, 2n ** 63n - 1n]);
  });

  it("of an encrypted value opens", () => {
    const { key, sealed } = JSON.parse(stored("encrypted_v1"));
    assertEquals(
      Config.from(decryptSource(objectSource({ sealed }), { key })).get("sealed"),
      "pässword 😀",
    );
  });
});

describe("serialize()", () => {
  it("loses nothing", () => {
    assertIsExample(Config.deserialize(exampleConfig().serialize()));
    const typed = new Config();
    exampleValues.forEach(([type, value], index) => typed.set(`k${index}`, value, { type }));
    const copy = Config.deserialize(typed.serialize());
    exampleValues.forEach(([type, value], index) =>
      assert(
        Value.of(type, copy.getStrict(`k${index}`, type)).equals(Value.of(type, value)),
        type.name,
      )
    );
  });

  it("crosses to a worker", async () => {
    const config = exampleConfig();
    const worker = new Worker(moduleUrl(new URL("./fixtures/worker.ts", import.meta.url)));
    worker.postMessage(config.serialize());
    const [answer] = await once(worker, "message");
    await worker.terminate();
    assertEquals(answer, { id: 9007199254740993n, size: 8, rows: config.explainAll() });
  });

  it("is refused, without being quoted, if it is damaged or newer", () => {
    const text = exampleConfig().serialize();
    for (
      const bad of [
        text.slice(0, text.indexOf("4821") + 4),
        "4821x",
        "null",
        "{}",
        text.replace('"entries"', '"x"'),
      ]
    ) {
      assertHides(fails(() => Config.deserialize(bad), "ParseError"), "4821");
    }
    fails(
      () => Config.deserialize(text.replace('"version":1', '"version":2')),
      "ParseError",
      "version",
    );
  });
});
