// Paths, tagged unions, null and bounds, in a configuration and in its documents.
import { resolve } from "node:path";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Ajv2020 } from "ajv/dist/2020.js";
import {
  argsSource,
  Config,
  fileSource,
  MultiValues,
  Secret,
  t,
  toEnvExample,
  toHelp,
  toJsonSchema,
  Value,
  ValueError,
} from "@keelson/kit/config";
import { runScript, tempDir } from "../support/runtime.ts";
import {
  app,
  assertHides,
  bindStrictly,
  bound,
  dotenv,
  environment,
  fails,
  load,
  yaml,
} from "./support.ts";

const M = "Zq7wK2mVx9";
const fitsOf = (schema) => new Ajv2020({ strictTypes: false }).compile(toJsonSchema(schema));

describe("t.path", () => {
  it("starts at the folder of the file that set it, or else at the working directory", () => {
    using _ = environment({ KT_DIR: "e" });
    using dir = tempDir({
      "etc/app.yaml": "a: ../a\nb: [b]\nc: /c\ne: ${KT_DIR}\nf: ${KT_NONE:-f}",
      "etc/.env": "APP_G=g,h",
    });
    const config = load(dir.file("etc/app.yaml"), dir.file("etc/.env"), app({ APP_V: "v" }));
    const list = t.list(t.path);
    const schema = {
      a: t.path,
      b: list,
      c: t.path,
      d: list.default(["d"]),
      e: t.path,
      f: t.path,
      G: list,
      v: t.path,
    };
    const wanted = {
      a: dir.file("a"),
      b: [dir.file("etc/b")],
      c: resolve("/c"),
      d: [resolve("d")],
      e: resolve("e"),
      f: dir.file("etc/f"),
      G: [dir.file("etc/g"), dir.file("etc/h")],
      v: resolve("v"),
    };
    for (const one of [config, Config.deserialize(config.serialize()), load(config)]) {
      assertEquals(one.bind(schema), wanted);
    }
    fails(
      () => load(yaml('a: ""')).get("a", t.path),
      "ConversionError",
      "is not a path",
      "app.yaml:1",
    );
    assertStringIncludes(toEnvExample({ d: t.path.default("./data") }), "D=./data");
  });
});

describe("searchUp", () => {
  it("finds the nearest file above, with its profile beside it", () => {
    using dir = tempDir({
      "app.yaml": "data: far",
      "a/app.yaml": "data: d\nmode: x",
      "a/app.prod.yaml": "mode: prod",
      "a/b/c/keep": "",
    });
    const { stdout } = runScript(new URL("./fixtures/search_up.ts", import.meta.url), {
      cwd: dir.file("a/b/c"),
    });
    assertEquals(JSON.parse(stdout), { data: dir.file("a/d"), mode: "prod" });
    const name = "keelson-has-no-such-file.yaml";
    fails(() => load(fileSource(name, { searchUp: true })), "IoError", "above");
    assertEquals(load(fileSource(name, { searchUp: true, optional: true })).keys(), []);
    assertThrows(() => fileSource(dir.file("app.yaml"), { searchUp: true }), TypeError, "relative");
  });
});

describe("t.variant", () => {
  const storage = t.variant("kind", {
    disk: { folder: t.string.default("/d") },
    s3: { bucketName: t.string, pin: t.secret(t.int).optional(), retries: t.int.default(3) },
  });
  const s3 = { APP_STORAGE_KIND: "s3", APP_STORAGE_BUCKET_NAME: "b" };

  it("reads from files and variables, and a lower layer may have chosen another case", () => {
    const file = yaml("storage: { kind: disk, folder: /e }");
    assertEquals(bindStrictly(load(file), { storage }), {
      storage: { kind: "disk", folder: "/e" },
    });
    assertEquals(bindStrictly(load(file, app(s3)), { storage }), {
      storage: { kind: "s3", bucketName: "b", retries: 3 },
    });
    assertEquals(
      bindStrictly(load(), { storage: storage.default({ kind: "disk" }) }).storage.folder,
      "/d",
    );
    const { warnings } = bound(load(app({ ...s3, APP_STORAGE_FOLDER: "x" })), { storage });
    assertEquals(warnings.map(({ key }) => key), ["storage.folder"]);
    assertEquals(load(app(s3)).explainAll({ schema: { storage } }).at(-1).key, "storage.retries");
    assertEquals(Value.from({ kind: "disk" }).to(storage), { kind: "disk", folder: "/d" });
  });

  it("reports a bad tag or field as one line, with its origin and no secret", () => {
    const refused = (env, ...parts) =>
      fails(
        () => load(app(env)).bind({ storage }, { unknownKeys: "ignore" }),
        "ValidationError",
        "1 problem",
        ...parts,
      );
    refused({ APP_STORAGE_KIND: "ftp" }, 'is not one of "disk", "s3"', "APP_STORAGE_KIND");
    refused({}, "storage.kind", "set it, or APP_STORAGE_KIND");
    assertHides(refused({ ...s3, APP_STORAGE_PIN: M }, "APP_STORAGE_PIN"), M);
    for (const cases of [{}, { a: t.int }, { a: { kind: t.int } }]) {
      assertThrows(() => t.variant("kind", cases), TypeError, "t.variant");
    }
  });

  it("shows in the documents", () => {
    const fits = fitsOf({ storage });
    assertEquals(
      [{ kind: "disk" }, { kind: "s3", bucketName: "b" }, { kind: "s3" }].map((storage) =>
        fits({ storage })
      ),
      [true, true, false],
    );
    assertEquals(
      toEnvExample({ storage }, { prefix: "APP_" }).split("\n").filter((line) =>
        /=|one of|secret/.test(line)
      ),
      [
        "# one of disk, s3, required",
        "APP_STORAGE_KIND=",
        "# APP_STORAGE_FOLDER=/d",
        "# APP_STORAGE_BUCKET_NAME=",
        "# int, optional, secret",
        "# APP_STORAGE_PIN=",
        "# APP_STORAGE_RETRIES=3",
      ],
    );
  });
});

describe("nullable()", () => {
  it("gives null where that is written, and is still required", () => {
    const n = t.int.nullable();
    const schema = {
      a: n,
      b: n.default(5),
      c: t.int.default(5).nullable(),
      d: t.record(n),
      e: n.default(null),
      f: n,
      s: t.string.nullable(),
    };
    const config = load(
      yaml("a: null\nb: ~\nc: null\nd: { x: null }"),
      app({ APP_F: "null", APP_S: "null" }),
    );
    assertEquals(config.bind(schema), {
      a: null,
      b: null,
      c: null,
      d: { x: null },
      e: null,
      f: null,
      s: "null",
    });
    assertEquals([config.get("a", n), config.get("b", schema.b), load().get("b", schema.b)], [
      null,
      null,
      5,
    ]);
    fails(() => load().get("a", n), "PropertyNotFound");
    assertEquals([null, 1, "x"].map((a) => fitsOf({ a: n })({ a })), [true, true, false]);
    assertEquals(t.object({ a: n })["~standard"].validate({ a: null }), { value: { a: null } });
  });
});

describe("min() and max()", () => {
  it("bound numbers, times and sizes, at the edge", () => {
    for (
      const [type, good, bad, message] of [
        [t.uint16.min(1024), "1024", "1023", "1023 is below 1024"],
        [t.float64.max(0.5), "0.5", "nan", "is above 0.5"],
        [t.uint64.max(2n ** 63n), "9223372036854775808", "9223372036854775809", "is above"],
        [t.bigDecimal.min("0.10"), "0.1", "0.09", "is below 0.10"],
        [t.duration.max("1m"), "60s", "61s", "is above 1m"],
        [t.byteSize.max("1 kB"), "1000", "1 KiB", "is above 1 kB"],
        [t.date.min("2025-01-01"), "2025-01-01", "2024-12-31", "is below"],
        [t.string.max(2), "é😀", "abc", "has more than 2 characters"],
        [t.list(t.int).min(2), "1,2", "1", "has fewer than 2 items"],
        [t.int.nullable().optional().min(1), "null", "0", "is below 1"],
      ]
    ) {
      load(app({ APP_A: good })).get("a", type);
      fails(() => load(app({ APP_A: bad })).get("a", type), "ConversionError", message, "APP_A");
    }
    assertHides(
      fails(
        () => load(dotenv(`A=${M}`)).get("A", t.secret(t.string).min(32)),
        "ConversionError",
        "fewer than 32",
      ),
      M,
    );
    for (
      const make of [
        () => t.bool.min(1),
        () => t.int.min("x"),
        () => t.string.min(0.5),
        () => t.string.transform(Number).min(1),
      ]
    ) {
      assertThrows(make, TypeError, "min()");
    }
  });

  it("show in the JSON Schema", () => {
    const { a, b, c } =
      toJsonSchema({ a: t.uint8.min(1).max(9), b: t.string.min(2), c: t.list(t.int).max(3) })
        .properties;
    assertEquals([a.minimum, a.maximum, b.minLength, c.maxItems], [1, 9, 2, 3]);
  });
});

describe("toHelp()", () => {
  it("has each flag, type, default and variable, and its flags are read", () => {
    const schema = {
      server: { port: t.uint16.describe("Where to listen") },
      debug: t.bool.default(false),
      apiToken: t.string.default(M),
    };
    assertEquals(toHelp(schema, { prefix: "APP_", names: { PORT: "server.port" } }).split("\n"), [
      "  --server-port <uint16>",
      "      Where to listen",
      "      required; variable: APP_SERVER_PORT or PORT",
      "  --debug, --no-debug",
      "      bool; default: false; variable: APP_DEBUG",
      "  --api-token <string>",
      "      default: <redacted>; secret; variable: APP_API_TOKEN",
      "",
    ]);
    const twins = { a: { bC: t.int }, aB: { c: t.int } };
    const args = toHelp(twins).match(/--\S+/g).flatMap((flag, index) => [flag, String(index)]);
    assertEquals(load(argsSource(args)).bind(twins), { a: { bC: 0 }, aB: { c: 1 } });
  });
});

describe("the containers", () => {
  it("take a Value, an object with toJSON, and a value with no type", () => {
    assertEquals(MultiValues.from(Value.of(t.uint8, 1)).get(t.uint8), [1]);
    assertEquals(MultiValues.from(Value.empty(t.url)).equals(MultiValues.empty(t.url)), true);
    class Point {
      toJSON() {
        return { x: 1 };
      }
    }
    assertEquals(Value.from(new Point()).get(t.json), { x: 1 });
    for (const bad of [new Secret(M), new Date(NaN)]) {
      assertThrows(() => Value.from(bad), ValueError);
    }
    const value = Value.from("a");
    value.set(42);
    assertThrows(() => value.set(Symbol()), ValueError);
    assertEquals(value.get(t.int), 42);
  });
});
