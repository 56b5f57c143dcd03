// What a program prints by mistake: its bound settings, a type, a property, the keys of a secret.
import legacy from "node:assert";
import { inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import * as kit from "@keelson/kit/config";
import { app, assertHides, dotenv, load, printouts, yaml } from "../config/support.ts";

const {
  Config,
  decryptSource,
  encryptValue,
  generateKey,
  MultiValues,
  t,
  Value,
} = kit;
const M = "Zq7wK2mVx9";

/** What `console.log` shows, on each runtime. */
const logged = (value) =>
  `${inspect(value, { depth: 9, showHidden: true })}${globalThis.Deno?.inspect(value) ?? ""}`;

describe("printing what bind gives", () => {
  const config = load(yaml(`
STRIPE_SECRET_KEY: ${M}
db: { url: "pg://app:${M}@db/shop", link: "pg://app:${M}@db/shop", port: 5432 }
nodes: [{ host: alpha, token: ${M} }]
args: [--password, ${M}]
headers: { Authorization: ${M}, Accept: json }
copy: x-\${STRIPE_SECRET_KEY}
jwt: { refresh: 7d }
otp: 48219137
`));
  const schema = {
    STRIPE_SECRET_KEY: t.string,
    db: {
      url: t.string,
      link: t.url,
      port: t.uint16,
      password: t.string.default(M),
    },
    nodes: t.list({ host: t.string, token: t.string }),
    args: t.list(t.string),
    headers: t.stringMap,
    copy: t.string,
    jwt: { refresh: t.milliseconds },
    otp: t.int,
  };

  it("masks it, and each of its sections, as the Config is masked", () => {
    const env = config.bind(schema);
    for (
      const part of [
        env,
        env.db,
        env.nodes,
        env.nodes[0],
        env.args,
        env.headers,
        { env },
      ]
    ) {
      assert(!/Zq7w|4821/.test(logged(part)), logged(part));
    }
    for (
      const shown of [
        "pg://app:<redacted>@db/shop",
        "5432",
        "alpha",
        "json",
        "604800000",
      ]
    ) {
      assertStringIncludes(logged(env), shown);
    }
  });

  it("leaves its values, JSON, copies and deep equality as they are", () => {
    const { db, nodes } = config.bind(schema);
    const plain = [{ host: "alpha", token: M }];
    for (const compare of [assertEquals, legacy.deepStrictEqual]) {
      compare(nodes, plain);
    }
    assertEquals(structuredClone(nodes), plain);
    assertEquals(JSON.stringify(nodes), JSON.stringify(plain));
    assertEquals(Reflect.ownKeys({ ...nodes[0] }), ["host", "token"]);
    assertEquals([db.link.password, Object.isFrozen(db)], [M, true]);
  });

  it("masks what another library's schema gives, and what a transform has moved", () => {
    const source = load(app({ APP_API_KEY: M, APP_REGION: "north" }));
    const fields = z.object({ apiKey: z.string(), region: z.string() });
    const moved = fields.transform(({ apiKey, region }) => {
      const client = { header: `Key ${apiKey}`, region };
      return { client: Object.assign(client, { self: client }) };
    });
    for (
      const env of [
        source.bind(fields),
        source.bind(moved),
        source.bind(moved).client,
      ]
    ) {
      assert(!logged(env).includes(M), logged(env));
      assertStringIncludes(logged(env), "north");
    }
  });

  it("masks a value that was encrypted, and leaves what reveal() gives", () => {
    const key = generateKey();
    const file = dotenv(
      `WORD=${encryptValue(M, key)}\nPAIR='{"password":"${M}"}'`,
    );
    const env = load(decryptSource(file, { key }))
      .bind({ WORD: t.string, PAIR: t.secret({ password: t.string }) });
    assert(!logged(env).includes(M), logged(env));
    assertStringIncludes(logged(env.PAIR.reveal()), M);
  });
});

describe("printing a type or a property", () => {
  it("shows no default", () => {
    const secret = t.secret(t.string.default(M));
    for (
      const one of [secret, t.list(secret), t.secret(t.string).default(M), {
        secret,
      }]
    ) {
      assertHides(one, M);
    }
    assertHides(t.object({ password: t.string.default(M) }), M);
    assertEquals(inspect(t.uint16), "Type uint16");
  });

  it("masks the JSON of a secret's values, and of no others", () => {
    const config = load(
      yaml(`db: { password: ${M}, url: "pg://a:${M}@h", port: 80 }`),
    );
    for (const key of ["db.password", "db.url", "db"]) {
      const property = config.property(key);
      for (const one of [property, { ...property }, property.values]) {
        assertHides(one, M);
      }
    }
    assertEquals([...config.property("db.password").values], [M]);
    const { values } = config.property("db.port");
    assert(
      MultiValues.fromJSON(JSON.parse(JSON.stringify(values))).equals(values),
    );
  });
});

describe("the keys of a secret record", () => {
  const key = generateKey();
  const text = JSON.stringify({ [M]: { role: "admin", levl: 1 } });
  const encrypted = decryptSource(dotenv(`TOKENS=${encryptValue(text, key)}`), {
    key,
  });
  const ITEMS = [
    { role: t.string },
    { role: t.int },
    { role: t.string, level: t.int },
    { role: t.string, other: t.int },
    t.record(t.int),
    t.union(t.int, t.bool),
  ];

  function diagnostics(config, tokens) {
    const found = [];
    for (
      const action of [
        () =>
          logged(
            config.bind({ tokens }, {
              onWarning: (warning) => found.push(warning),
            }),
          ),
        () => config.get("tokens", t.secret(t.union(t.int, t.record(t.int)))),
        () => [
          config.explainAll({ schema: { tokens } }),
          config.explainAll(),
          config,
        ],
        () => [config.clone(), Config.deserialize(config.serialize())],
      ]
    ) {
      try {
        found.push(action());
      } catch (error) {
        assert(error instanceof kit.ConfigError, error);
        found.push(error);
      }
    }
    return found.map(printouts).join("\n");
  }

  it("are masked in explain, printouts, warnings and errors, in any case", () => {
    for (
      const source of [
        yaml(`tokens: ${text}`),
        app({ APP_TOKENS: text }),
        encrypted,
      ]
    ) {
      for (const item of ITEMS) {
        const shown = diagnostics(load(source), t.secret(t.record(item)));
        assert(!/Zq7/i.test(shown), shown);
        assertStringIncludes(shown, "tokens.<redacted>");
      }
    }
  });

  it("are masked if the record was encrypted, whatever its type", () => {
    for (const item of ITEMS) {
      const schema = { tokens: t.record(item) };
      const found = [load(encrypted).explainAll({ schema })];
      try {
        found.push(
          logged(
            load(encrypted).bind(schema, {
              onWarning: (one) => found.push(one),
            }),
          ),
        );
      } catch (error) {
        found.push(error);
      }
      for (const one of found) assertHides(one, M);
    }
  });

  it("are masked at any depth, in a stringMap, and in the errors of a Value", () => {
    const config = load(
      yaml(`a: { b: { ${M}: { ${M}: x } } }\nmap: { ${M}: x }`),
    );
    const schema = {
      a: t.secret({ b: t.record(t.record(t.int)) }),
      map: t.secret(t.stringMap),
    };
    assertEquals(config.explainAll({ schema }).map(({ key }) => key), [
      "a.b.<redacted>.<redacted>",
      "map.<redacted>",
    ]);
    assertHides(
      assertThrows(() => Value.from({ [M]: "x" }).to(t.secret(t.record(t.int)))),
      M,
    );
  });

  it("are masked in the issues that another library gets", () => {
    const pathsOf = (tokens) =>
      t.object({ tokens })["~standard"].validate({ tokens: { [M]: { level: "x" } } })
        .issues.map(({ path }) => path);
    const masked = [["tokens", "<redacted>", "level"]];
    assertEquals(pathsOf(t.secret(t.record({ level: t.int }))), masked);
    const refined = z.object({ level: z.string().min(2) });
    assertEquals(pathsOf(t.secret(z.record(z.string(), refined))), masked);
    assertEquals(pathsOf(t.record(t.secret({ level: t.int }))), [["tokens", M, "level"]]);
  });

  it("are masked by redact, from a section as from JSON text", () => {
    for (const source of [yaml(`tokens: { ${M}: 1, ci: 2 }`), app({ APP_TOKENS: `{"${M}":1}` })]) {
      const config = load(source);
      config.bind({ tokens: t.secret(t.record(t.int)) });
      assertEquals(config.redact(`ci sent ${M}`), "ci sent <redacted>");
    }
    const config = load(yaml(`tokens: { ${M}: 1 }`));
    config.bind({ tokens: t.record(t.secret(t.int)) });
    assertEquals(config.redact(M), M);
  });

  it("are shown where only the values are secret", () => {
    const config = load(yaml("pins: { alice: x }\nlogin: { user: x }"));
    const schema = {
      pins: t.record(t.secret(t.int)),
      login: t.secret({ user: t.int }),
    };
    const { issues } = assertThrows(() => config.bind(schema));
    assertEquals(issues.map(({ key }) => key), ["pins.alice", "login.user"]);
  });
});
