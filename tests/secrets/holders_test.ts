// A secret under the other keys that hold it, and in `redact`, however it arrived.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { envSource, t } from "@keelson/kit/config";
import { assertHides, dotenv, load, yaml } from "../config/support.ts";
import { tempDir } from "../support/runtime.ts";

const M = "kq7Zx91mPw44";

describe("a secret from a _FILE variable with no prefix", () => {
  it("is known to redact", () => {
    using dir = tempDir({ pw: `${M}\n` });
    for (
      const [name, field] of [["DB_PASSWORD", "dbPassword"], ["SEED", "seed"]]
    ) {
      const sources = [
        envSource({ files: true, env: { [`${name}_FILE`]: dir.file("pw") } }),
        dotenv(`${name}_FILE='${dir.file("pw")}'`, { files: true }),
      ];
      for (const config of sources.map((source) => load(source))) {
        config.redact("a first call, before the bind");
        assertEquals(
          config.bind({ [field]: t.secret(t.string) })[field].reveal(),
          M,
        );
        assertEquals(config.redact(`bad login ${M}.`), "bad login <redacted>.");
      }
    }
  });
});

describe("the variable that feeds a secret", () => {
  const schema = { hook: t.secret(t.string) };

  it("is masked under its own key", () => {
    for (
      const text of [
        "${ALERT_HOOK}",
        "https://hooks.example/${ALERT_HOOK}",
        "${via}",
      ]
    ) {
      const file = yaml(`via: \${ALERT_HOOK}\nhook: ${text}`);
      const config = load(dotenv(`ALERT_HOOK=${M}`), file);
      assertHides(config.explainAll({ schema }), M);
      config.bind(schema, { unknownKeys: "ignore" });
      for (
        const shown of [
          config,
          config.explainAll(),
          config.explain("ALERT_HOOK"),
        ]
      ) {
        assertHides(shown, M);
      }
      assertEquals(config.redact(M), "<redacted>");
    }
  });

  it("is masked if only the key's name says that it is secret", () => {
    assertHides(load(dotenv(`PLAIN=${M}`), yaml("password: ${PLAIN}")), M);
  });

  it("leaves the host of a URL shown", () => {
    const file = yaml("url: pg://app:${DB_PASSWORD}@${DB_HOST}/shop");
    const config = load(dotenv(`DB_HOST=db1\nDB_PASSWORD=${M}`), file);
    config.bind({ url: t.secret(t.string) });
    assertEquals(config.explain("DB_HOST").value, "db1");
    assertHides(config, M);
  });
});
