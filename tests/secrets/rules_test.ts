import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { cmd, Command } from "@keelson/kit/command";
import {
  directorySource,
  objectSource,
  Secret,
  t,
  toEnvExample,
  toJsonSchema,
  toMarkdown,
  Value,
} from "@keelson/kit/config";
import { app, assertHides, dotenv, fails, load, yaml } from "../config/support.ts";
import { tempDir } from "../support/runtime.ts";

const M = "Zq7wK2mVx9";
const words = (text) => text.trim().split(/\s+/);
const shownAs = (key, value) => load(dotenv(`${key}=${value}`)).explain(key).value;

describe("a name", () => {
  it("is sensitive wherever the word stands, in the plural, with a number, and above a key", () => {
    const names = words(`
      POSTGRES_PW AUTH_SALT dbPassword2 DB_PASSWORD_PROD API_KEYS passwords secrets.stripe
      token.github dbpass db.pwd SIGNING_KEY_OLD ENCRYPTION_KEY_2 passwordHash tokens[0].value
      refresh_tokens creds.admin session.id cookies.sid secrets.database_url SECRET_URL secret_id
      TOKEN_FILE_UPLOAD max.password BASIC_AUTH credentials.url passwordhash JWT_PROD wifi_psk
    `);
    assertEquals(
      names.filter((name) => shownAs(name, M).includes(M.slice(0, -1))),
      [],
    );
  });

  it("is not where it is plainly about a secret", () => {
    const names = words(`
      max_tokens token_url password_file secretName maxOutputTokens token_ttl_seconds tokenizer
      PASSWORD_MIN_LENGTH jwt.expiresInSeconds jwt.issuer token.endpoint API_KEY_HEADER passport
      imagePullSecrets[0].name secretKeyRef.name cookie.domain SESSION_DRIVER private_key_path
      passwordless password_reset_url salt_rounds publicKey OLDPWD keyboard max_tokens_per_minute
      jwt.expiresIn passwordfile SSH_ASKPASS cookie.sameSite cookie.maxAge key1
    `);
    assertEquals(names.filter((name) => shownAs(name, M) !== M), []);
  });

  it("counts where it is a neighbour's value, or the argument before", () => {
    const config = load(yaml(`
      env:
        - { name: DB_PASSWORD, value: ${M} }
        - { name: DB_HOST, value: db }
        - { ParameterKey: ApiToken, ParameterValue: ${M} }
      args: [--password, ${M}, --user, app]
      dump: [mysqldump, -p${M}, shop]
      copy: \${args[1]}
    `));
    assertHides([config, config.explainAll(), config.explain("args[1]")], M);
    for (const key of ["args[1]", "env[0].value", "dump[1]", "copy"]) {
      assertHides(fails(() => config.get(key, t.int), "ConversionError"), M);
    }
    assertEquals(config.toJSON().args, [
      "--password",
      "<redacted>",
      "--user",
      "app",
    ]);
    assertEquals(config.toJSON().dump, ["mysqldump", "-p<redacted>", "shop"]);
    assertEquals(config.explain("env[1].value").value, "db");
    assertHides(
      assertThrows(() => Value.from(["--token", M]).to(t.list(t.int))),
      M,
    );
  });

  it("hides no blank and no switch, unless the type is secret and there is a value", () => {
    const file = 'password: ""\nallow-credentials: true\nsecretName: tls\npin: ""\nlock: true';
    const config = load(yaml(file));
    config.bind({ pin: t.secret(t.string).default(""), lock: t.secret(t.bool) }, {
      unknownKeys: "ignore",
    });
    assertEquals(config.toJSON(), {
      "password": "",
      "allow-credentials": true,
      "secretName": "tls",
      "pin": "",
      "lock": "<redacted>",
    });
    using dir = tempDir({ db_password: "\n" });
    assertEquals(load(directorySource(dir.path)).toJSON(), { db_password: "" });
  });
});

describe("a form", () => {
  const long = M.repeat(4);
  const FORMS = [
    `-----BEGIN OPENSSH PRIVATE KEY-----\n${M}\n${M}\n-----END OPENSSH PRIVATE KEY-----\n`,
    `-----BEGIN PRIVATE KEY-----\\n${M}`,
    `Bearer ${M}`,
    `Basic ${M}==`,
    `X-Auth-Token: ${M}`,
    `app:${M}@tcp(db:3306)/shop`,
    `app:a@${M}@/shop`,
    `jdbc:oracle:thin:app/${M}@db:1521:shop`,
    `https://${long.slice(0, 36)}:x-oauth-basic@git.example`,
    `https://hooks.slack.com/services/T0/B0/${M}`,
    `https://discord.com/api/webhooks/1/${M}`,
    `https://api.telegram.org/bot1:${M}/send`,
    `https://chat.example/hooks/${long}`,
    ...words("sk_live_ whsec_ ghp_ github_pat_ glpat- xoxb- sk-ant-").map((
      start,
    ) => start + M),
    ...words("sk- AIza npm_ hf_ hvs.").map((start) => `use ${start}${long} here`),
    `eyJ${M}.${M}.${M}`,
    `{"password":${M}}`,
    `{'api_key': '${M}'}`,
    `{\\"token\\":\\"${M}\\"}`,
    `[{"name":"DB_PASSWORD","value":"${M}"}]`,
    `<user>a</user><password>${M}</password>`,
    `a: 1\nsecrets:\n  stripe: ${M}\nb: 2`,
    `Server=h;PWD=${M};`,
    `["redis-cli", "-a", "${M}"]`,
    `cd /srv && mysql -u app -p'a ${M}' shop`,
  ];

  it("is masked under any name, in settings, values and commands", () => {
    for (const text of FORMS) {
      const config = load(objectSource({ note: text }));
      const error = fails(() => config.get("note", t.int), "ConversionError");
      assertHides(
        [config, error, String(Value.from(text)), cmd`tool ${text}`],
        M,
      );
      assertHides(config.redact(text), M);
    }
  });

  it("leaves what only looks like one", () => {
    const texts = [
      "-----BEGIN CERTIFICATE-----\nMIIB\n-----END CERTIFICATE-----",
      "Basic authentication needs a Bearer token",
      "node:20@sha256:0123abcd",
      "mailto:shop@shop.example",
      "git@git.example:shop/app.git",
      "https://shop.example/webhooks/payment-provider-notifications",
      "task-force-for-the-new-shop-launch",
      "--set auth.token=false",
      "mkdir -p dir && ssh -p 22 host",
    ];
    assertEquals(load(objectSource({ texts: { ...texts } })).toJSON().texts, {
      ...texts,
    });
  });

  // Quadratic matching would take hours on each of these.
  it("is searched for in a million characters of any repeated piece", () => {
    const pieces = [
      ...words(
        `a a: a= @ :// a:b@ eyJ sk- /hooks/ " ' token token= \${token: <token> name=a,`,
      ),
      ...[
        "-----BEGIN PRIVATE KEY-----",
        "Bearer ",
        " ",
        "\n",
        "--token ",
        "--token,",
        'token="',
      ],
      ...[
        "name: ",
        "a://b:c",
        "token:\n ",
        "mysql -p",
        "tokenFile",
        "1",
        ";token=",
      ],
    ];
    for (const piece of pieces) {
      const text = `${piece.repeat(1e6 / piece.length)}\nDB_PASSWORD=${M}`;
      assert(!String(cmd`tool ${text}`).includes(M), piece);
    }
  });
});

describe("a program's short flag", () => {
  const shown = (line) => JSON.parse(String(new Command("env", { args: words(line) }))).slice(1);

  it("hides its password", () => {
    for (
      const line of [
        "mysql -u app -p§ shop",
        "/usr/bin/mariadb-dump -p§",
        "curl -u a:§ https://h",
        "curl -fsSu a:§",
        "curl --user=a:§",
        "curl -u §",
        "docker login -u a -p § registry",
        "docker exec db redis-cli -a § ping",
        "sshpass -p § ssh -p 22 host",
        "keytool -list -storepass §",
        "aws configure set aws_secret_access_key §",
        "tool /password:§",
        "sqlcmd -S h -P §",
      ]
    ) {
      assertEquals(
        shown(line.replace("§", M)),
        words(line.replace("§", "<redacted>")),
      );
    }
    assertEquals(shown(`openssl rsa -passin pass:${M}`).at(-1), "<redacted>");
  });

  it("hides nothing for another program, or another meaning", () => {
    for (
      const line of [
        "mkdir -p dir",
        "ssh -p 22 host",
        "mysql -p shop",
        "docker run --name mysql -p 3306:3306 mysql",
        "docker login --password-stdin registry",
        "aws configure set region eu-west-1",
      ]
    ) assertEquals(shown(line), words(line));
  });
});

describe("a generated document", () => {
  it("has no default of a secret", () => {
    const hidden = z.string().meta({ writeOnly: true });
    for (
      const schema of [
        { a: t.secret({ pin: t.string.default(M) }) },
        { a: t.secret(t.list({ pin: t.string.default(M) })) },
        { a: t.secret(z.object({ pin: z.string().default(M) })) },
        { args: t.list(t.string).default(["--password", M]) },
        z.object({ password: z.string().default(M).meta({ examples: [M] }) }),
        z.object({
          db: z.object({ password: z.string() }).default({ password: M }),
        }),
        z.object({ db: z.object({ pin: hidden }).default({ pin: M }) }),
        z.object({ pin: hidden.nullable().default(M) }),
        z.object({ token: z.string().default(M).meta({ id: "app/Text" }) }),
        z.object({ url: z.string().default(`postgres://app:${M}@db`) }),
      ]
    ) {
      const rows = load().explainAll({ schema });
      assertHides([
        toJsonSchema(schema),
        toEnvExample(schema),
        toMarkdown(schema),
        rows,
      ], M);
    }
    const plain = z.object({
      host: z.string().default("h"),
      useToken: z.boolean().default(true),
    });
    assertEquals(
      Object.values(toJsonSchema(plain).properties).map((one) => one.default),
      [
        "h",
        true,
      ],
    );
  });
});

describe("a secret key", () => {
  const WRITES = {
    add: (config) => config.add("pins", M),
    set: (config) => config.set("pins", [M]),
    merge: (config) => config.merge(app({ APP_PINS: M })),
    "remove and set": (config) => config.remove("pins") && config.set("pins", M),
    "clear and set": (config) => config.clear() ?? config.set("pins", M),
    clone: (config) => config.clone().set("pins", M),
    serialize: (config) => config.constructor.deserialize(config.serialize()).set("pins", M),
  };
  const readAs = (type) => {
    const config = load(yaml("pins: [1]"));
    config.get("pins", type);
    return config;
  };

  for (const [name, write] of Object.entries(WRITES)) {
    it(`stays secret after ${name}, and so does a reference to it`, () => {
      for (
        const before of [
          readAs(t.secret(t.list(t.int))),
          readAs(t.list(t.secret(t.int))),
          load().set("pins", new Secret("1")),
        ]
      ) {
        const config = write(before).set("copy", "x${pins[0]:-}");
        assertEquals(config.get("pins", t.list(t.string)).at(-1), M);
        assertHides([config, config.explainAll()], M);
        assertHides(assertThrows(() => config.get("pins", t.list(t.int))), M);
      }
    });
  }

  it("is secret before it has a value, and in each entry of a record", () => {
    const config = load(yaml("users: {}"));
    config.bind({
      pin: t.secret(t.int).optional(),
      users: t.record({ code: t.secret(t.int) }),
    });
    config.set("pin", M).set("users.new", { code: M, age: 3 }).set(
      "copy",
      "x${pin}",
    );
    assertEquals(config.toJSON(), {
      users: { new: { code: "<redacted>", age: 3 } },
      pin: "<redacted>",
      copy: "<redacted>",
    });
    assertHides(config.merge(app({ APP_USERS: `{"a": {"code": "${M}"}}` })), M);
  });

  it("follows a variable to another key", () => {
    const config = load(
      yaml("db: { pin: 1 }"),
      dotenv(`APP_DB__PIN_CODE=${M}`, { prefix: "APP_" }),
    );
    using dir = tempDir({ db_pin: M });
    config.merge(directorySource(dir.path, { secret: false })).get(
      "db",
      t.secret(t.json),
    );
    assertHides(config.merge(yaml("db: gone")), M);
  });

  it("is one that another library marks, however it is wrapped", () => {
    const hidden = z.number().meta({ writeOnly: true });
    for (
      const pin of [
        hidden.nullable(),
        hidden.nullish(),
        hidden.meta({ id: "Pin" }).optional(),
      ]
    ) {
      assertHides(
        fails(
          () => load(yaml(`pin: ${M}`)).bind(z.object({ pin })),
          "ValidationError",
        ),
        M,
      );
    }
  });

  it("is not quoted as part of a reference's name", () => {
    const config = load(
      yaml(`token: ${M}\nu: \${KEY_\${token}}\nenv: prod\nv: \${HOST_\${env}}`),
    );
    assertHides(
      fails(
        () => config.get("u"),
        "SubstitutionError",
        "${KEY_${token}} is not set",
      ),
      M,
    );
    assertHides(config.explainAll(), M);
    assertStringIncludes(
      config.explain("v").problem,
      "${HOST_prod} is not set",
    );
  });
});

describe("redact()", () => {
  it("masks each secret as it is, JSON-escaped or percent-encoded, and nothing else", () => {
    const secret = 'p@ss/é "w\\rd"';
    const config = load(
      objectSource({
        password: "old-one",
        url: `redis://:${M}@cache`,
        host: "cache",
      }),
      objectSource({ password: secret, link: "cache/${password}" }),
    );
    for (
      const form of [
        secret,
        "old-one",
        M,
        JSON.stringify(secret).slice(1, -1),
        JSON.stringify(JSON.stringify(secret).slice(1, -1)).slice(1, -1),
        'p@ss\\/\\u00e9 \\"w\\\\rd\\"',
        encodeURIComponent(secret),
        encodeURI(secret),
        String(new URLSearchParams({ a: secret })).slice(2),
      ]
    ) {
      assertEquals(
        config.view("x").redact(`cache: [${form}] 1`),
        "cache: [<redacted>] 1",
      );
    }
  });

  it("follows reads and writes", () => {
    const config = load(yaml("pin: 4821"));
    assertEquals(config.redact("4821"), "4821");
    config.get("pin", t.secret(t.int));
    assertEquals(config.redact("4821 7"), "<redacted> 7");
    assertEquals(
      config.set("pin", 7).redact("4821 7"),
      "<redacted> <redacted>",
    );
    assertThrows(() => config.redact(new Error()), TypeError, "give a string");
  });
});
