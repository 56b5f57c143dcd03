// Inputs that go wrong in other libraries.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, fileSource, t } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import {
  app,
  assertHides,
  dotenv,
  environment,
  fails,
  json,
  load,
  properties,
  toml,
  yaml,
} from "./support.ts";

describe("inputs that break other libraries", () => {
  it(".env keeps # and $ inside a value, and drops a comment", () => {
    assertEquals(load(dotenv("PW=red#fox\nMODE=fast # note\nP2=k9$moon!2")).toObject(), {
      PW: "red#fox",
      MODE: "fast",
      P2: "k9$moon!2",
    });
  });

  it(".env reads a value of two lines as one", () => {
    assertEquals(load(dotenv('KEY="one\ntwo=="\nN=1')).toObject(), { KEY: "one\ntwo==", N: "1" });
  });

  it(".env reads escaped quotes", () => {
    assertEquals(load(dotenv(String.raw`MSG="it's \"on\""`)).get("MSG"), `it's "on"`);
  });

  it(".env takes the outer value of a name that refers to itself, else the fallback", () => {
    const config = load(dotenv("OUT=${OUT:-build}"));
    assertEquals(config.get("OUT"), "build");
    using _ = environment({ OUT: "dist" });
    assertEquals(config.get("OUT"), "dist");
  });

  it(".env names both variables of a cycle", () => {
    fails(() => load(dotenv("A=${B}\nB=${A}")).get("A"), "SubstitutionError", "A -> B -> A");
  });

  it(".properties reads café from UTF-8, an escape, and Latin-1 if it is named", () => {
    using dir = tempDir({
      "utf8.properties": "drink=café",
      "latin1.properties": Uint8Array.from("drink=café", (char) => char.charCodeAt(0)),
      "escape.properties": "drink=caf\\u00e9",
    });
    for (const name of ["utf8", "latin1", "escape"]) {
      const options = name === "latin1" ? { encoding: "latin1" } : {};
      const source = fileSource(dir.file(`${name}.properties`), options);
      assertEquals(Config.from(source).get("drink"), "café");
    }
  });

  it("an unset variable is an error with key, variable, file and line", () => {
    const config = load(yaml("a: 1\ntoken: ${NOT_SET}"));
    const error = fails(
      () => config.get("token"),
      "SubstitutionError",
      '"token"',
      "NOT_SET",
      "app.yaml:2",
    );
    assertEquals([error.key, error.origin], ["token", { source: "app.yaml", line: 2 }]);
  });

  it("YAML numbers keep their digits as strings", () => {
    const config = load(yaml("v: 1.10\npin: 0042"));
    assertEquals([config.get("v"), config.get("pin")], ["1.10", "0042"]);
    assertEquals([config.get("v", t.float64), config.get("pin", t.int)], [1.1, 42]);
  });

  it("9007199254740993 is exact or an error, in each format", () => {
    const id = "9007199254740993";
    const sources = [
      yaml(`id: ${id}`),
      toml(`id = ${id}`),
      json(`{"id": ${id}}`),
      properties(`id=${id}`),
      dotenv(`id=${id}`),
      app({ APP_ID: id }),
    ];
    for (const config of sources.map((source) => load(source))) {
      assertEquals(config.get("id", t.int64), 9007199254740993n);
      assertEquals(config.get("id"), id);
      fails(() => config.get("id", t.int), "ConversionError", "above 9007199254740991");
    }
  });

  it("a blank flag is not set, 0 is false, and a slip is an error", () => {
    const debug = (text) => load(app({ APP_DEBUG: text })).getOptional("debug", t.bool);
    assertEquals([debug(""), debug("0")], [undefined, false]);
    fails(() => debug("flase"), "ConversionError", "flase", "APP_DEBUG");
  });

  it("10s is no integer, and 4821 stays a string", () => {
    const config = load(app({ APP_PORT: "10s", APP_CODE: "4821" }));
    fails(() => config.get("port", t.int), "ConversionError", '"10s" is not an integer');
    assertEquals(config.get("code"), "4821");
  });

  it("a variable reaches a camel-case key and makes no twin", () => {
    for (const name of ["APP_HTTP_MAX_BODY", "APP_HTTP_MAXBODY"]) {
      const config = load(yaml("http: {maxBody: 1}"), app({ [name]: "2" }));
      assertEquals(config.keys(), ["http.maxBody"]);
      assertEquals(config.get("http.maxBody", t.int), 2);
    }
  });

  it("a variable reaches a key that only the schema names", () => {
    const settings = load(app({ APP_DB_POOL_SIZE: "8" })).bind({ db: { pool_size: t.int } });
    assertEquals(settings, { db: { pool_size: 8 } });
  });

  it("a variable changes one field of one item", () => {
    for (const name of ["APP_NODES__0__PORT", "APP_NODES_0_PORT"]) {
      const config = load(yaml("nodes: [{host: a, port: 1}]"), app({ [name]: "2" }));
      assertEquals(config.get("nodes", t.list({ host: t.string, port: t.int })), [{
        host: "a",
        port: 2,
      }]);
    }
  });

  it("a dotted name stays whole in a record", () => {
    assertEquals(load(yaml('limits: {"a.example": 5}')).get("limits", t.record(t.int)), {
      "a.example": 5,
    });
  });

  it("a key has both a value and keys below it", () => {
    const config = load(properties("appender.A=console\nappender.A.layout=plain"));
    assertEquals([config.get("appender.A"), config.get("appender.A.layout")], ["console", "plain"]);
    assertEquals(config.toObject(), { appender: { "A": "console", "A.layout": "plain" } });
  });

  it("a workflow expression is plain text, and Spring's fallback works", () => {
    const config = load(yaml("os: ${{ matrix.os }}\nport: ${KEELSON_TEST_PORT:8080}"));
    assertEquals([config.get("os"), config.get("port", t.uint16)], ["${{ matrix.os }}", 8080]);
  });

  it("a list replaces a list, and null clears", () => {
    const config = load(yaml("hosts: [a]\nproxy: p"), yaml("hosts: [b]\nproxy: null"));
    assertEquals(config.get("hosts", t.list(t.string)), ["b"]);
    fails(() => config.get("proxy"), "PropertyHasNoValue");
  });

  it("the error for a missing key holds no secret", () => {
    const config = load(yaml("password: hunter2"));
    const error = fails(
      () => config.bind({ password: t.string, host: t.string }),
      "ValidationError",
      "host",
    );
    assertHides(error, "hunter2");
  });
});
