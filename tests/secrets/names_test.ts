// Which names and values are masked, and which are not.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd } from "@keelson/kit/command";
import { objectSource, Secret, t } from "@keelson/kit/config";
import { app, assertHides, dotenv, fails, load, yaml } from "../config/support.ts";

const M = "Zq7wK2mVx9";
const words = (text) => text.trim().split(/\s+/);
const isShown = (key, value = M) => load().set(key, value).explain(key).value === value;
const assertMasked = (names) => assertEquals(words(names).filter((name) => isShown(name)), []);
const assertShown = (names) => assertEquals(words(names).filter((name) => !isShown(name)), []);

describe("a name", () => {
  it("is sensitive in its short and joined spellings", () => {
    assertMasked(`
      redis.auth REDIS_AUTH masterauth _auth GITHUB_PAT azure.pats bindpw bindPW CS2_RCONPW DUO_SKEY
      encodedkey ACCESS_CODE activationCode recovery_codes routing_key basicAuth.users AUTH_CODE
      db_pswd TOTP_SEED TEST_OTP license.contents keys.stripe VAULT_DEV_ROOT_TOKEN_ID
      AWS_ACCESS_KEY_ID clients[0].key tls.key
    `);
  });

  it("is sensitive for the content of a file of secrets, and not for its path", () => {
    assertMasked(`
      SIGNING_LOCAL_FILE_CONTENTS KEYSTORE_BASE64 kubeconfig.data GCP_SERVICE_ACCOUNT_JSON pfxData
    `);
    assertShown(
      "SIGNING_LOCAL_FILE_PATH keystore.type serviceAccount.name INDEX_FILE_CONTENTS",
    );
  });

  it("is not for a word that only has the same letters", () => {
    assertShown(`
      path patch pattern compat valkey hotkey turkey author authority auth.provider AUTH_CLIENT_ID
      basicAuth.username country_code license random_seed otp.digits RECAPTCHA_SITE_KEY keys
      STREAM_NOAUTH CACHE_PREFIX_KEY
    `);
  });

  it("is about a secret by its last words, wherever the sensitive word stands", () => {
    assertShown(`
      bearer_token_file secret.secretName JWT_EXPIRY_TIME PASSWORD_ITERATIONS AccessTokenMinutes
      password.argon2.iterations REFRESH_TOKEN_REUSE_INTERVAL TOKEN_PRUNING_ENABLED JWT_PUBLIC_KEY
      SESSION_UPLOAD_TIMEOUT_MS TOKEN_TTL_FOR_ADMINS KMS_KEY_ID ssl.key-alias maxTokens.small
      kafka.key-serializer TokenCertificate.Thumbprint session.cookies.login_url
      DISABLE_PASSWORD_LOGIN ALLOW_EMAIL_PASSWORD_SIGN_UP
    `);
  });

  it("is not where its last words may say whose secret it is", () => {
    assertMasked(`
      TOKEN_SEARCH_BACKEND TOKEN_FOR_HOST SECRET_WEBHOOK_URL PASSWORD_FILE_SERVER API_KEY_PROFILE
      SUPABASE_KEY_SERVICE_ROLE DB_PASSWORD_SOURCE EXISTING_CLIENT_SECRET PASSWORD_LOGIN
      ENABLE_PASSWORD ENABLE_SECRET_ROUTER
      ${"a_".repeat(200)}token_file
    `);
  });

  it("is shown where it points to a secret of Kubernetes, or to an entry", () => {
    assertShown(`
      existingSecret redis.existingSecretPasswordKey existingSecret.usernameKey imagePullSecrets[0]
      env[0].valueFrom.secretKeyRef.key tolerations[0].key matchExpressions[0].key
    `);
    assertMasked(
      "existingPassword existingSecret.password pullSecret imagePullSecrets[0].password",
    );
  });

  it("gives the same answer as a variable", () => {
    const config = load(app({
      APP_SESSION_REDIS_HOST: M,
      APP_EXISTING_SECRET: M,
      APP_GOOGLE_CREDENTIALS_FILE: M,
      APP_REDIS_AUTH: M,
      APP_SECRETS_DB_HOST: M,
      APP_JWT_PROD: M,
    }));
    const shown = config.explainAll().filter(({ value }) => value === M);
    assertEquals(shown.map(({ origin }) => origin.source).sort(), [
      "APP_EXISTING_SECRET",
      "APP_GOOGLE_CREDENTIALS_FILE",
      "APP_SESSION_REDIS_HOST",
    ]);
  });
});

describe("a section", () => {
  it("that is named for secrets hides all below it", () => {
    assertMasked(`
      secrets.host secrets.db.name passwords.admin passwords.store credentials.issuer api_keys.site
      tokens.backend secretConfig.smtp passwordHash.alice cookies.remember secrets__db__host
      passwords.max secrets.age secretKeys.resetPasswordKey
    `);
  });

  it("that is named for a subject hides only what is sensitive there", () => {
    assertShown(`
      JwtOptions.Issuer JwtOptions.Realm JwtOptions__Realm session.redis.host session.redis.db
      PasswordPolicy.Digits TokenSettings.Realm authorization.realm
    `);
    assertMasked(`
      JwtOptions.Key JwtOptions.Secret jwt.private session.value session.id session.redis.password
      cookie.value TokenSettings.Value authorization.credentials
    `);
  });

  it("that is named for a subject hides what its last words do not explain", () => {
    const names = `
      jwt.refresh jwt.sign jwt.jwk.k cookie.SESSDATA session.encryption authorization.basic
      ApiKeySettings.Stripe PasswordSettings.Default TokenOptions.GitHub sessions.admin
      PasswordSettings.Db ApiKeySettings.Header ApiKeySettings.Storage auth.basic auth.fileContents
    `;
    assertMasked(names);
    for (const name of words(names)) {
      for (const gap of ["_", "__"]) {
        const config = load(
          app({ [`APP_${name.replaceAll(".", gap).toUpperCase()}`]: M }),
        );
        assertHides([
          config,
          fails(() => config.get(name, t.int), "ConversionError"),
        ], M);
        assertHides(config.redact(M), M);
      }
    }
  });

  it("that is named for a subject shows a number, a duration and a switch", () => {
    const plain = [
      "3600",
      "604800000",
      "-1",
      "0.5",
      "7d",
      "15 min",
      "1h30m",
      "PT5M",
      "00:20:00",
    ];
    for (const key of ["jwt.refresh", "session.idle", "TokenOptions.Access"]) {
      assertEquals(
        [...plain, "off", "enabled"].filter((value) => !isShown(key, value)),
        [],
      );
      assertEquals(
        ["83920174", "1234567d", "7up"].filter((value) => isShown(key, value)),
        [],
      );
    }
    assertEquals(isShown("PasswordOptions.RequiredUniqueChars", "1"), true);
    for (
      const key of [
        "PasswordSettings.Default",
        "session.id",
        "session.pin",
        "cookie.value",
      ]
    ) {
      assertEquals(isShown(key, "4821"), false, key);
    }
  });

  it("that is named for secrets shows their type, a certificate's file and a count", () => {
    const config = load(yaml(`
      ssl: { credentials: { type: PEM, cert_file: shop.crt } }
      max_wrong_credentials_per_ip: 10
    `));
    const line = "PEM shop.crt at 10:30";
    assertEquals(config.explainAll().map(({ value }) => value).sort(), [
      "10",
      "PEM",
      "shop.crt",
    ]);
    assertEquals(config.redact(line), line);
    assertMasked(
      "credentials.cert credentials.db.type credentials_per_ip max_passwords",
    );
    assertEquals(isShown("passwords_per_user.alice", "123"), false);
  });

  it("is secret as the data of a Kubernetes Secret", () => {
    const manifest = (kind) =>
      `kind: ${kind}\nmetadata:\n  name: shop\ndata:\n  a: ${M}\nstringData:\n  b: ${M}\ntype: Opaque`;
    const config = load(yaml(manifest("Secret")));
    assertEquals(config.toJSON(), {
      kind: "Secret",
      metadata: { name: "shop" },
      data: { a: "<redacted>" },
      stringData: { b: "<redacted>" },
      type: "Opaque",
    });
    const asText = load(objectSource({ manifest: manifest("Secret") }));
    const error = fails(() => config.get("data.a", t.int), "ConversionError");
    const redacted = [config.redact(M), asText.redact(M)];
    assertHides([
      config.explainAll(),
      config.view("data"),
      error,
      asText,
      redacted,
    ], M);
    assertEquals(load(yaml(manifest("ConfigMap"))).toJSON().data, { a: M });
  });
});

describe("a value", () => {
  const CLEARED = [
    ["auth", "ldap"],
    ["server.auth", "OAuth2"],
    ["MAIL_PASSWORD", "null"],
    ["SSL_KEY", "/etc/ssl/shop.key"],
    ["GOOGLE_APPLICATION_CREDENTIALS", "./account.json"],
    ["tlsKey", "server.key"],
    ["ConnectionString", "amqp://localhost:5672"],
    ["ConnectionStrings.Bus", "amqp://localhost"],
    ["secrets.db.file", "db/password.txt"],
    ["redis.passwordKey", "redis-password"],
    ["ADMIN_USER_KEY", "admin-user"],
    ["sso.clientSecret.key", "clientSecret"],
    ["postgresql.auth.secretKeys.adminPasswordKey", "postgres-password"],
    ["ALLOW_EMPTY_PASSWORD", "1"],
    ["RATE_LIMIT_TOKEN_REFRESH", "30"],
  ];

  it("is shown where it is plainly not what its name speaks of", () => {
    assertEquals(CLEARED.filter(([key, value]) => !isShown(key, value)), []);
    const text = "auth: ldap\nbasicAuth:\n  realm: shop\nssl_key=/etc/ssl/shop.key";
    assertEquals(load(objectSource({ text })).toJSON(), { text });
  });

  it("is masked where it may be", () => {
    const masked = [
      ["redis.auth", "foobared"],
      ["password", "ldap"],
      ["password", "1"],
      ["PASSWORD_ADMIN", "123"],
      ["JWT_SECRET", "secret.key"],
      ["redis.passwordKey", M],
      ["redis.passwordKey", "horse-battery-password"],
      ["redis.passwordKey", "redis-2-password"],
      ["redis.passwordKey", "redis"],
      ["redis.password", "redis-password"],
      ["JWT_SECRET_KEY", "jwt-secret"],
      ["MINIO_ACCESS_KEY", "minio"],
      ["api_keys.shop", "123"],
      ["ConnectionStrings.Bus", `amqp://localhost/${M}`],
      ["SSL_KEY", "/9j/4AAQSkZJRg"],
      ["ConnectionString", `https://shop.example/${M}`],
    ];
    assertEquals(masked.filter(([key, value]) => isShown(key, value)), []);
  });

  it("is never shown if its type makes it secret, whatever its name and its text", () => {
    for (const [key, value] of CLEARED) {
      const config = load().set(key, value);
      config.get(key, t.secret(t.string));
      assertEquals(config.explain(key).value, "<redacted>");
    }
  });

  it("is masked by its form under a name that is about a secret", () => {
    const texts = [
      `$2y$10$${M}`,
      `admin:$apr1$salt$${M}`,
      `admin:$$apr1$$salt$$${M}`,
      `$argon2id$v=19$m=65536,t=3,p=4$salt$${M}`,
      `$6$saltsaltsalt$${M}`,
      `{SSHA}${M}`,
      `claim-${M}${M}`,
      `ENV["DB_PASSWORD"]=${M}`,
      `rails['smtp_password'] = "${M}"`,
      `https://h/?user[password]=${M}`,
      `jdbc:postgresql://h/shop?password=${M}#${M}&ssl=true`,
      `{\n  "secrets": {\n    "db": "${M}"\n  }\n}`,
      `{"auths": {"h": {"auth": "${M}"}}}`,
      `tool --password --${M}`,
    ];
    for (const text of texts) {
      const config = load(objectSource({ token_type: text }));
      assertHides([config, config.redact(text), cmd`tool ${text}`], M);
    }
    assertHides(cmd`tool --password ${`--${M}`}`, M);
    assertEquals(isShown("replacement", "$1$2/$3"), true);
  });
});

describe("a setting that is named for a header", () => {
  const KEYS = words(
    "AUTH_HEADER AUTHORIZATION_HEADER COOKIE_HEADER TOKEN_HEADER jwt.header PROXY_AUTH_HEADERS",
  );

  it("is masked if it holds what is sent", () => {
    for (const key of [...KEYS, "AUTH_HEADER_VALUE"]) {
      for (
        const value of [
          M,
          `Token ${M}`,
          `sid=${M}`,
          `X-Key: ${M}`,
          `x-${M}`,
          "my-own-key",
        ]
      ) {
        assertEquals(
          load().set(key, value).explain(key).value.includes("****"),
          true,
          key + value,
        );
      }
      assertHides(cmd`env ${`${key}=Token ${M}`} tool`, M);
    }
  });

  it("is shown if it holds the header's name", () => {
    const names = words(
      "Authorization X-Tenant-Key apikey Remote-User HTTP_X_FORWARDED_USER",
    );
    for (const key of KEYS) {
      assertEquals(names.filter((name) => !isShown(key, name)), []);
    }
    assertShown("AUTH_HEADER_NAME TOKEN_HEADER_PREFIX");
  });

  it("may have any short name, if the header is for a key", () => {
    const values = ["Acme-Key", "Ocp-Apim-Subscription-Key", M + M, `Key ${M}`];
    assertEquals(values.map((value) => isShown("API_KEY_HEADER", value)), [
      true,
      true,
      false,
      false,
    ]);
  });
});

describe("a bad value for a switch or a duration", () => {
  const message = (name, text, type) =>
    fails(
      () => load(dotenv(`${name}=${text}`)).get(name, type),
      "ConversionError",
    ).message;

  it("is quoted if it is short", () => {
    for (
      const [name, text, type] of [
        ["TOKEN_PRUNING_ENABLED", "flase", t.bool],
        ["ALLOW_CREDENTIALS", "ture", t.bool],
        ["USE_JWT", "enabled", t.bool.default(false)],
        ["ACCESS_TOKEN_TTL", "2 moons", t.duration],
        ["REFRESH_TOKEN", "2 fortnights", t.duration],
      ]
    ) assertStringIncludes(message(name, text, type), `"${text}"`);
  });

  it("is not if it is long, if the name says password, or if more than the name makes it secret", () => {
    assertHides(message("USE_TOKEN", M, t.bool), M);
    assertHides(message("DB_PASSWORD", "hunter2", t.bool), "hunter2");
    assertHides(message("CLIENT_SECRET", "hunter2", t.duration), "hunter2");
    assertHides(message("TOKEN", "hunter2", t.int), "hunter2");
    assertHides(message("TOKEN", "hunter2", t.secret(t.bool)), "hunter2");
    const config = load(yaml("password: hunter2\nuseToken: ${password}"))
      .set("useJwt", new Secret("hunter2"));
    for (const key of ["useToken", "useJwt"]) {
      assertHides(
        fails(() => config.get(key, t.bool), "ConversionError"),
        "hunter2",
      );
    }
  });
});
