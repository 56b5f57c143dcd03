// Effect's schemas, which Keelson looks into by their syntax trees.
import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as S4 from "effect/Schema";
import * as Redacted4 from "effect/Redacted";
import * as S3 from "effect3/Schema";
import * as Redacted3 from "effect3/Redacted";
import { app, assertHides, bindStrictly, fails, load } from "./support.ts";

/** The two releases, under the same names. */
const RELEASES = {
  "Effect 3": {
    S: S3,
    standard: S3.standardSchemaV1,
    wrapper: "Schema.standardSchemaV1",
    oneOf: (values) => S3.Literal(...values),
    record: (value) => S3.Record({ key: S3.String, value }),
    pair: (...items) => S3.Tuple(...items),
    redacted: S3.Redacted,
    reveal: Redacted3.value,
    long: S3.String.pipe(S3.minLength(20)),
    fromJson: S3.parseJson,
    more: () => [],
  },
  "Effect 4": {
    S: S4,
    standard: S4.toStandardSchemaV1,
    wrapper: "Schema.toStandardSchemaV1",
    oneOf: S4.Literals,
    record: (value) => S4.Record(S4.String, value),
    pair: (...items) => S4.Tuple(items),
    redacted: S4.RedactedFromValue,
    reveal: Redacted4.value,
    long: S4.String.check(S4.isMinLength(20)),
    fromJson: S4.fromJsonString,
    more: (section, long) => [
      [long.annotate({ writeOnly: true }), { APP_DB: "hunter2" }],
      [section.pipe(S4.encodeKeys({ seed: "other" })), { APP_DB_OTHER: "hunter2" }],
    ],
  },
};

for (const [name, release] of Object.entries(RELEASES)) {
  const { S, standard, oneOf, record, pair, redacted, long } = release;

  describe(name, () => {
    it("gets each variable as the kind that its field takes", () => {
      const schema = standard(S.Struct({
        port: S.Number,
        maxAge: S.NumberFromString,
        debug: S.optional(S.Boolean),
        absent: S.optional(S.Boolean),
        level: oneOf([1, 2]),
        ports: S.Array(S.Number),
        range: pair(S.String, S.Number),
        limits: record(S.Number),
        db: S.suspend(() => S.Struct({ poolSize: S.Number })),
        seed: redacted(S.String),
      }));
      const config = load(app({
        APP_PORT: "80",
        APP_MAX_AGE: "7",
        APP_DEBUG: "yes",
        APP_LEVEL: "2",
        APP_PORTS: "1,2",
        APP_RANGE: "1,2",
        APP_LIMITS_FREE: "3",
        APP_DB_POOL_SIZE: "4",
        APP_SEED: "hunter2",
      }));
      const { seed, ...others } = bindStrictly(config, schema);
      assertEquals(release.reveal(seed), "hunter2");
      assertEquals(others, {
        port: 80,
        maxAge: 7,
        debug: true,
        level: 2,
        ports: [1, 2],
        range: ["1", 2],
        limits: { free: 3 },
        db: { poolSize: 4 },
      });
    });

    it("has what becomes a Redacted masked, however it is wrapped", () => {
      const section = S.Struct({ seed: redacted(long) });
      const cases = [
        [section, { APP_DB_SEED: "hunter2" }],
        [S.Struct({ seed: S.optional(redacted(long)) }), { APP_DB_SEED: "hunter2" }],
        [record(redacted(long)), { APP_DB_A: "hunter2" }],
        [release.fromJson(section), { APP_DB: '{"seed":"hunter2"}' }],
        ...release.more(section, long),
      ];
      for (const [db, env] of cases) {
        const schema = standard(S.Struct({ db, port: S.Number }));
        const config = load(app({ ...env, APP_PORT: "80" }));
        const rows = config.explainAll({ schema });
        assertHides([rows, fails(() => config.bind(schema), "ValidationError", "db")], "hunter2");
        assertEquals(rows.find(({ key }) => key === "port").value, "80");
      }
    });

    it("is refused until it is wrapped as a Standard Schema", () => {
      assertThrows(() => load().bind(S.Struct({ a: S.String })), TypeError, release.wrapper);
    });
  });
}

describe("Effect 4 with only a JSON Schema", () => {
  it("is refused too", () => {
    const schema = S4.toStandardJSONSchemaV1(S4.Struct({ a: S4.String }));
    assertThrows(() => load().bind(schema), TypeError, "toStandardSchemaV1");
  });
});
