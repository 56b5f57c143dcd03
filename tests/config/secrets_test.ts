import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, ConfigError, Secret, t } from "@keelson/kit/config";
import { app, assertHides, dotenv, environment, fails, load, properties, yaml } from "./support.ts";

const SECRET = "hunter2xyz";

/** Every diagnostic that a configuration has, and the errors of reads that must fail. */
function assertNeverShown(config, key) {
  const errors = [
    t.int,
    t.list(t.int),
    { a: t.int },
    t.string.check(() => false),
    t.string.transform((text) => {
      throw new Error(`bad ${text.toUpperCase()} ${text}`);
    }),
  ].map((type) => assertThrows(() => config.get(key, type), ConfigError));
  for (
    const shown of [
      config,
      config.view(""),
      config.explain(key),
      config.explainAll(),
      config.property(key),
      ...errors,
    ]
  ) {
    assertHides(shown, SECRET);
    assertHides(shown, SECRET.toUpperCase());
  }
}

describe("a value is secret", () => {
  it("by its name", () => {
    for (
      const key of [
        "password",
        "PGPASSWORD",
        "OPENAI_API_KEY",
        "AWS_SECRET_ACCESS_KEY",
        "DB_PASS",
        "stripeKey",
        "SECRET_KEY_BASE",
        "api.key",
        "credentials.user",
        "session",
      ]
    ) {
      assertNeverShown(load(dotenv(`${key}=${SECRET}`)), key);
    }
  });

  it("by its variable's name, also once it is split, parsed or substituted", () => {
    for (const text of [`${SECRET},b`, `{"a": "${SECRET}"}`]) {
      const config = load(yaml("url: x-${key}"), app({ APP_KEY: text }));
      assertNeverShown(config, "key");
      assertNeverShown(config, "url");
    }
  });

  it("but not by a name that only looks so", () => {
    for (
      const key of [
        "max_tokens",
        "password_file",
        "bypass",
        "PWD",
        "key",
        "monkey",
        "secretary",
        "session.timeout",
      ]
    ) {
      assertEquals(load(dotenv(`${key}=shown`)).explain(key).value, "shown");
    }
  });

  it("as far as the level of its name asks", () => {
    const config = load(
      yaml("password: abcdefgh\ntoken: abcdefgh\nsession_id: abcdefgh\nlicenseKey: abc"),
    );
    assertEquals(config.toJSON(), {
      password: "<redacted>",
      token: "****",
      session_id: "****h",
      licenseKey: "****",
    });
  });

  it("by its type, from then on, in every layer", () => {
    const config = load(yaml(`pin: ${SECRET}-old`), app({ APP_PIN: SECRET }));
    assertEquals(config.bind({ pin: t.secret(t.string) }).pin.reveal(), SECRET);
    assertNeverShown(config, "pin");
    assertNeverShown(Config.deserialize(config.serialize()), "pin");
  });

  it("when it was written as one", () => {
    assertNeverShown(new Config().set("pin", new Secret(SECRET)), "pin");
    assertNeverShown(new Config().set("pin", SECRET, { type: t.secret(t.string) }), "pin");
  });

  it("when a secret is substituted into it", () => {
    using _ = environment({ KT_TOKEN: SECRET });
    assertNeverShown(load(yaml(`password: ${SECRET}\na: x\${password}\nb: \${a}`)), "b");
    assertNeverShown(load(yaml("a: x${KT_TOKEN}")), "a");
    assertNeverShown(load(yaml(`a: \${KT_OTHER_TOKEN:-${SECRET}}`)), "a");
    assertNeverShown(load(yaml(`a: \${KT_OTHER_TOKEN:-${SECRET}}\${KT_UNSET}`)), "a");
  });

  it("when a field that is read later makes its part secret", () => {
    const config = load(yaml(`port: x\${pin}\npin: ${SECRET}`));
    assertHides(
      fails(() => config.bind({ port: t.int, pin: t.secret(t.string) }), "ValidationError"),
      SECRET,
    );
  });

  it("as part of a URL, an assignment or a command line, under any name", () => {
    const texts = [
      `postgres://app:${SECRET}@db/main`,
      `postgres://app:a/b#c@${SECRET}@db`,
      `redis://:${SECRET}@db`,
      `mongodb://u:a,${SECRET}@h1,h2`,
      `https://h/?a=1&access_token=${SECRET}`,
      `DB_PASSWORD=${SECRET}`,
      `Server=h;Password=a ${SECRET};`,
      `run --password ${SECRET}`,
      `{"password": "${SECRET}"}`,
    ];
    for (const text of texts) {
      const config = load(app({ APP_A: text }));
      assertHides(config.explainAll(), SECRET);
      for (const type of [t.int, t.list(t.int), t.record(t.int)]) {
        assertHides(assertThrows(() => config.get("a", type), ConfigError), SECRET);
      }
    }
    assertHides(load(yaml(`command: [run, --password, ${SECRET}]`)), SECRET);
    assertEquals(
      load(yaml("a: http://localhost:4873/@scope/x")).explain("a").value,
      "http://localhost:4873/@scope/x",
    );
  });

  it("inside a section or a list that is secret", () => {
    const config = load(
      yaml(`a: { b: [${SECRET}] }`),
      app({ APP_C: `{"d": "${SECRET}"}`, APP_E: `1,${SECRET}` }),
    );
    const schema = {
      a: t.secret({ b: t.list(t.int) }),
      c: { d: t.secret(t.int) },
      e: t.list(t.secret(t.int)),
    };
    assertHides(fails(() => config.bind(schema), "ValidationError", "3 problems"), SECRET);
    assertHides(config, SECRET);
  });

  it("even where a piece of it looks like a reference", () => {
    assertNeverShown(load(yaml(`password: a\${${SECRET}}b`)), "password");
  });

  it("even where a slip has moved it into a name or another value", () => {
    const sources = [
      yaml(`db: { password:${SECRET} }`),
      yaml(`db:\n  password:${SECRET}`),
      properties(`db=\npostgres://app:${SECRET}@h`),
    ];
    for (const config of sources.map((source) => load(source))) {
      const error = fails(
        () => config.bind({ db: { password: t.string } }, { unknownKeys: "error" }),
        "ValidationError",
      );
      for (const shown of [config, config.explainAll(), error]) assertHides(shown, SECRET);
    }
  });

  it("while toObject() and get() give it whole", () => {
    const config = load(yaml(`password: ${SECRET}`));
    assertEquals([config.toObject().password, config.get("password")], [SECRET, SECRET]);
  });
});
