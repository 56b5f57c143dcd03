import { Buffer } from "node:buffer";
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Config,
  ConfigError,
  decryptSource,
  encryptValue,
  generateKey,
  Secret,
  t,
} from "@keelson/kit/config";
import { app, assertHides, dotenv, fails, json, load, properties, toml, yaml } from "./support.ts";

const key = generateKey();
const open = (source, withKey = key) => load(decryptSource(source, { key: withKey }));

describe("an encrypted value", () => {
  it("round-trips in every format, is secret, and is never expanded", () => {
    for (const plain of ["hunter2 ${x} é😀\n", ""]) {
      const sealed = encryptValue(plain, key);
      const sources = [
        toml(`db.pin = "${sealed}"`),
        yaml(`db:\n  pin: ${sealed}`),
        json(`{"db": {"pin": "${sealed}"}}`),
        properties(`db.pin=${sealed} `),
        dotenv(`db.pin=${sealed}`),
        dotenv(`APP_DB_PIN=${sealed}`, { prefix: "APP_" }),
        app({ APP_DB_PIN: sealed }),
      ];
      for (const config of sources.map((source) => open(source))) {
        assertEquals([config.get("db.pin"), config.explain("db.pin").value], [plain, "<redacted>"]);
        assertHides(assertThrows(() => config.get("db.pin", t.int), ConfigError), "hunter2");
      }
    }
  });

  it("converts, sits in lists, and makes secret what it is substituted into", async () => {
    const remote = {
      name: "remote",
      load: () => Promise.resolve({ ports: [encryptValue("80", key)] }),
    };
    const config = await Config.fromAsync([
      decryptSource(remote, { key: new Secret(key) }),
      yaml("url: h:${ports[0]}"),
    ]);
    assertEquals([config.get("ports", t.list(t.int)), config.get("url")], [[80], "h:80"]);
    assertEquals(config.toJSON(), { ports: ["<redacted>"], url: "<redacted>" });
  });

  it("is AES-256-GCM with a fresh nonce, as the docs say", async () => {
    const sealed = encryptValue("hunter2", key);
    assertMatch(sealed, /^enc:v1:[\w-]+$/);
    assert(sealed !== encryptValue("hunter2", key) && key !== generateKey());
    const bytes = Buffer.from(sealed.slice(7), "base64url");
    const secretKey = await crypto.subtle.importKey(
      "raw",
      Buffer.from(key, "base64url"),
      "AES-GCM",
      false,
      ["decrypt"],
    );
    const plain = await crypto.subtle.decrypt(
      { name: "AES-GCM", iv: bytes.subarray(0, 12) },
      secretKey,
      bytes.subarray(12),
    );
    assertEquals(new TextDecoder().decode(plain), "hunter2");
  });

  it("names the setting if the key is wrong or any character has changed", () => {
    const sealed = encryptValue("hunter2", key);
    const wrongKey = generateKey();
    assertHides(
      fails(
        () => open(yaml(`\npin: ${sealed}`), wrongKey),
        "ConversionError",
        '"pin"',
        "app.yaml:2",
        "key is wrong",
      ),
      wrongKey,
    );
    for (let at = 7; at < sealed.length; at++) {
      const changed = sealed.slice(0, at) + (sealed[at] === "A" ? "B" : "A") + sealed.slice(at + 1);
      for (const text of [changed, sealed.slice(0, at)]) {
        fails(() => open(toml(`pin = "${text}"`)), "ConversionError", '"pin"');
      }
    }
    fails(() => open(yaml("pin: enc:v2:abc")), "ConversionError", "version");
  });

  it("needs a key of 32 bytes", () => {
    assertHides(
      fails(() => encryptValue("x", "hunter2"), "ConversionError", "generateKey"),
      "hunter2",
    );
    fails(() => decryptSource(yaml(""), { key: "hunter2" }), "ConversionError", "32 bytes");
  });

  it("needs no key until it is read", () => {
    const sealed = encryptValue("1", key);
    const source = yaml(`a: ${sealed}\nb: 2\nc: '["${sealed}"]'\nd: \${NOT_SET:-${sealed}}`);
    for (const options of [undefined, {}, { key: undefined }, { key: "" }, { key: [] }]) {
      assertEquals(load(decryptSource(yaml("b: 2"), options)).toObject(), { b: 2 });
      const config = load(decryptSource(source, options));
      assertEquals(config.get("b"), "2");
      for (const name of ["a", "c", "d"]) {
        fails(() => config.get(name), "ConversionError", "there is no key", ".env.key");
      }
    }
  });
});
