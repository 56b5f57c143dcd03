import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Ajv2020 } from "ajv/dist/2020.js";
import { z } from "zod";
import { t, toEnvExample, toJsonSchema, toMarkdown } from "@keelson/kit/config";
import { dotenv, fails, json, load } from "./support.ts";

const schema = {
  server: {
    port: t.uint16.default(8080).describe("Where to\nlisten | serve"),
    maxBody: t.byteSize,
  },
  db: {
    url: t.secret(t.url),
    password: t.string.default("hunter2"),
    timeout: t.duration.default("5s"),
  },
  level: t.oneOf("info", "debug").default("info"),
  hosts: t.list(t.string).default(["a", "b, c"]),
  motto: t.string.default('it\'s "${x}" # \n'),
  limits: t.record(t.int).optional(),
  id: t.int64,
  day: t.date,
};
const good = {
  server: { maxBody: "1 MiB" },
  db: { url: "postgres://h/db" },
  id: "9007199254740993",
  day: "2025-01-02",
};
const compile = (one) => new Ajv2020({ strict: true }).compile(toJsonSchema(one));

describe("toJsonSchema()", () => {
  it("accepts the files that bind", () => {
    const validate = compile(schema);
    for (
      const file of [good, {
        ...good,
        id: 5,
        hosts: [],
        limits: { a: 1 },
        server: { port: 0, maxBody: 5 },
      }]
    ) {
      assert(validate(file), JSON.stringify(validate.errors));
      load(json(JSON.stringify(file))).bind(schema, { unknownKeys: "error" });
    }
  });

  it("refuses the files that do not", () => {
    const validate = compile(schema);
    const changes = [
      { server: { port: 70000, maxBody: 1 } },
      { server: {} },
      { server: { maxBody: "big" } },
      { level: "loud" },
      { limits: { a: "x" } },
      { day: "03/04/2025" },
      { id: 1.5 },
      { db: { url: "h" } },
      { extra: 1 },
      { db: undefined },
    ];
    for (const file of changes.map((change) => JSON.stringify({ ...good, ...change }))) {
      assert(!validate(JSON.parse(file)), file);
      fails(() => load(json(file)).bind(schema, { unknownKeys: "error" }), "ValidationError");
    }
  });

  it("is valid for every type, and holds another library's schema", () => {
    const every = Object.fromEntries(
      Object.entries(t).filter(([, type]) => typeof type !== "function"),
    );
    assert(!compile(every)({}));
    const tree = z.object({
      n: z.number().min(2),
      get next() {
        return tree.optional();
      },
    });
    const validate = compile({ tree });
    assertEquals(
      [validate({ tree: { n: 2, next: { n: 3 } } }), validate({ tree: { n: 2, next: { n: 1 } } })],
      [true, false],
    );
  });

  it("has descriptions and defaults, but not a secret's", () => {
    const { server, db } = toJsonSchema(schema).properties;
    assertEquals(server.properties.port, {
      type: "integer",
      minimum: 0,
      maximum: 65535,
      description: "Where to\nlisten | serve",
      default: 8080,
    });
    assertEquals(
      [db.properties.timeout.default, db.properties.password.default],
      ["5000ms", undefined],
    );
  });
});

describe("toEnvExample()", () => {
  const values = {
    SERVER_MAX_BODY: "1 MiB",
    DB_URL: "postgres://h/db",
    ID: "9007199254740993",
    DAY: "2025-01-02",
  };
  const text = (settings) =>
    JSON.stringify(
      settings,
      (_, value) => typeof value === "bigint" ? `${value}` : value?.reveal?.() ?? value,
    );

  it("loads back once it is filled in, with its defaults in use or not", () => {
    const wanted = text(load(json(JSON.stringify(good))).bind(schema));
    for (const options of [{ prefix: "APP_" }, {}]) {
      const filled = toEnvExample(schema, options)
        .replace(/^(?:APP_)?([\w.]+)=$/gm, (line, name) => line + values[name.replace(".", "_")]);
      for (const file of [filled, filled.replace(/^# ([\w.]+=.+)$/gm, "$1")]) {
        assertEquals(
          text(load(dotenv(file, options)).bind(schema, { unknownKeys: "error" })),
          wanted,
        );
      }
      assert(!filled.includes("hunter2"));
    }
  });

  it("marks levels where two settings would share a name", () => {
    const twins = { a: { bC: t.int }, aB: { c: t.int } };
    const file = toEnvExample(twins, { prefix: "APP_" }).replace("A__B_C=", "$&1").replace(
      "A_B__C=",
      "$&2",
    );
    assertEquals(load(dotenv(file, { prefix: "APP_" })).bind(twins), {
      a: { bC: 1 },
      aB: { c: 2 },
    });
  });
});

describe("toMarkdown()", () => {
  it("makes a table with no secret in it", () => {
    assertEquals(
      toMarkdown({ server: schema.server, password: schema.db.password }, { prefix: "APP_" }).split(
        "\n",
      ),
      [
        "| Key | Variable | Type | Default | Description |",
        "| --- | --- | --- | --- | --- |",
        "| `server.port` | `APP_SERVER_PORT` | uint16 | `8080` | Where to listen \\| serve |",
        "| `server.maxBody` | `APP_SERVER_MAX_BODY` | byteSize | required |  |",
        "| `password` | `APP_PASSWORD` | string, secret | `<redacted>` |  |",
        "",
      ],
    );
  });
});
