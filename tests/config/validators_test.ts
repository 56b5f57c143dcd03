import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { t, toEnvExample } from "@keelson/kit/config";
import { app, assertHides, fails, load, yaml } from "./support.ts";

const SCHEMAS = {
  Zod: z.object({
    server: z.object({
      port: z.number().min(1024),
      debug: z.boolean(),
      host: z.string().default("h"),
    }),
    db: z.object({
      poolSize: z.number().int(),
      replicas: z.array(z.number()),
      password: z.string().min(12),
    }),
    version: z.string(),
    level: z.enum(["info", "debug"]).optional(),
  }),
  Valibot: v.object({
    server: v.object({
      port: v.pipe(v.number(), v.minValue(1024)),
      debug: v.boolean(),
      host: v.optional(v.string(), "h"),
    }),
    db: v.object({
      poolSize: v.number(),
      replicas: v.array(v.number()),
      password: v.pipe(v.string(), v.regex(/.{12}/)),
    }),
    version: v.string(),
    level: v.optional(v.picklist(["info", "debug"])),
  }),
  ArkType: type({
    "server": { port: "number >= 1024", debug: "boolean", host: "string = 'h'" },
    "db": { poolSize: "number.integer", replicas: "number[]", password: /.{12}/ },
    "version": "string",
    "level?": "'info' | 'debug'",
  }),
};

for (const [name, schema] of Object.entries(SCHEMAS)) {
  describe(`a ${name} schema`, () => {
    it("drives conversion and the names of variables", () => {
      const env = app({
        APP_SERVER_PORT: "8080",
        APP_SERVER_DEBUG: "yes",
        APP_DB_POOL_SIZE: "8",
        APP_DB_REPLICAS: "1, 2",
        APP_DB_PASSWORD: "000000000042",
      });
      const settings = load(yaml("version: 1.10"), env).bind(schema, { unknownKeys: "error" });
      assertEquals(settings, {
        server: { port: 8080, debug: true, host: "h" },
        db: { poolSize: 8, replicas: [1, 2], password: "000000000042" },
        version: "1.10",
      });
      assertEquals(Object.isFrozen(settings.db.replicas), true);
    });

    it("gives every problem at once, with its origin and no secret", () => {
      const file = yaml(
        "server:\n  port: 80\n  debug: true\ndb:\n  password: hunter2\n  replicas:\n    - 1\n    - x\nlevel: loud",
      );
      const error = fails(
        () => load(file, app({ APP_DB_POOL_SIZE: "ten" })).bind(schema),
        "ValidationError",
        "1024",
        '"ten" is not',
      );
      assertEquals(
        error.issues.map(({ key, kind, origin }) => [key, kind, origin?.line ?? origin?.source])
          .sort(),
        [
          ["db.password", "ValidationError", 5],
          ["db.poolSize", "ConversionError", "APP_DB_POOL_SIZE"],
          ["db.replicas[1]", "ConversionError", 8],
          ["level", "ConversionError", 9],
          ["server.port", "ValidationError", 2],
          ["version", "PropertyNotFound", undefined],
        ],
      );
      assertHides(error, "hunter2");
    });

    it("describes itself", () => {
      assertEquals(
        toEnvExample(schema, { prefix: "APP_" }).match(/^(?:# )?APP_(?:SERVER_HOST|DB_POOL).*/gm)
          .sort(),
        ["# APP_SERVER_HOST=h", "APP_DB_POOL_SIZE="],
      );
    });
  });
}

describe("another library's schema", () => {
  it("serves get(), and mixes with t", () => {
    const config = load(app({ APP_PORT: "80", APP_WAIT: "1s", APP_PIN: "12" }));
    assertEquals(
      [config.get("port", z.number()), config.get("absent", z.number().default(1))],
      [80, 1],
    );
    assertEquals(config.getOr("absent", z.number(), 2), 2);
    const { pin, ...rest } = config.bind({
      port: z.number(),
      wait: t.milliseconds,
      pin: t.secret(z.number()),
    });
    assertEquals([pin.reveal(), rest], [12, { port: 80, wait: 1000 }]);
    fails(() => config.get("port", z.number().min(100)), "ValidationError", "APP_PORT");
    fails(() => config.get("absent", z.number()), "PropertyNotFound");
  });

  it("reads unions, records, null, dates and its own coercions", () => {
    const schema = z.object({
      workers: z.union([z.number(), z.literal("auto")]),
      other: z.union([z.number(), z.literal("auto")]),
      store: z.discriminatedUnion("kind", [
        z.object({ kind: z.literal("s3"), retries: z.number() }),
        z.object({ kind: z.literal("disk") }),
      ]),
      limits: z.record(z.string(), z.number()),
      proxy: z.string().nullable(),
      since: z.coerce.date(),
      size: z.preprocess((text) => parseInt(text), z.number()),
    });
    const env = app({
      APP_WORKERS: "4",
      APP_OTHER: "auto",
      APP_STORE_KIND: "s3",
      APP_STORE_RETRIES: "2",
      APP_LIMITS_FREE_TIER: "1",
      APP_SIZE: "5px",
    });
    assertEquals(load(yaml("proxy: null\nsince: 2025-01-01"), env).bind(schema), {
      workers: 4,
      other: "auto",
      store: { kind: "s3", retries: 2 },
      limits: { free_tier: 1 },
      proxy: null,
      since: new Date("2025-01-01"),
      size: 5,
    });
  });

  it("reads a recursive schema", () => {
    const node = z.object({
      size: z.number(),
      get children() {
        return z.array(node).optional();
      },
    });
    assertEquals(
      load(yaml("size: 1\nchildren: [{ size: 2, children: [{ size: 3 }] }]"))
        .bind(node).children[0]
        .children,
      [{ size: 3 }],
    );
  });

  it("never rounds an identifier, and never overrules an unset variable", () => {
    fails(
      () => load(yaml("id: 9007199254740993")).bind(z.object({ id: z.number() })),
      "ValidationError",
      "more digits",
    );
    const { issues } = fails(
      () => load(yaml("a: ${KT_UNSET}")).bind(z.object({ a: z.string().optional() })),
      "ValidationError",
    );
    assertEquals(issues.map((issue) => issue.kind), ["SubstitutionError"]);
  });

  it("has its message withheld if that could show a secret", () => {
    const config = load(yaml("password: hunter2\nuser: u\nurl: x://u:hunter2@h"));
    const quoting = (path) =>
      z.object({ password: z.string(), user: z.string(), url: z.string() })
        .superRefine((data, context) => {
          context.addIssue({ code: "custom", path, message: `bad ${data.password}` });
        });
    for (const path of [[], ["user"], ["password"], ["url"]]) {
      assertHides(
        fails(() => config.bind(quoting(path)), "ValidationError", "withheld"),
        "hunter2",
      );
    }
  });

  it("gets the format's own types if it offers no JSON Schema, and may not be asynchronous", () => {
    const echo = { "~standard": { version: 1, vendor: "echo", validate: (value) => ({ value }) } };
    assertEquals(load(yaml("a: [1, true]"), app({ APP_B: "2" })).bind(echo), {
      a: [1, true],
      b: "2",
    });
    fails(
      () => load(yaml("a: x")).get("a", z.string().refine(() => Promise.resolve(true))),
      "ValidationError",
      "asynchronous",
    );
  });
});
