// `redact` takes the secrets out of a log line, and leaves the rest of it.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { objectSource } from "@keelson/kit/config";
import { dotenv, load, yaml } from "../config/support.ts";

const M = "Zq7wK2mVx9";

describe("redact()", () => {
  it("leaves a line that has no secret", () => {
    const config = load(
      yaml(
        "JwtOptions: { AccessTokenMinutes: 60 }\npassword: { iterations: 1 }",
      ),
      dotenv("MAIL_PASSWORD=null\nDB_PASSWORD=test\nALLOW_EMPTY_PASSWORD=1"),
    );
    const line =
      "12:01:00 pulled app:latest in 60 ms, port 6001, 1 retry, user=null, testing test_db";
    assertEquals(config.redact(line), line);
  });

  it("masks a short secret where it is a whole word, and a longer one anywhere", () => {
    const config = load(
      dotenv("DB_PASSWORD=test\nAPI_TOKEN=hunter2\nMAIL_PASSWORD=a-b!"),
    );
    for (
      const line of [
        "§",
        "app:§@db",
        '"a\\n§"',
        "pw%3D§",
        "mysql -p§",
        "\x1b[1m§",
        "密码§错误",
      ]
    ) {
      assertEquals(
        config.redact(line.replace("§", "test")),
        line.replace("§", "<redacted>"),
      );
    }
    assertEquals(config.redact("xhunter2y a-b!c"), "x<redacted>y <redacted>c");
  });

  it("finds a password inside a value of several lines", () => {
    for (
      const data of [
        { credentials: `host: localhost\npassword: '${M}' # the old one` },
        { credentials: `HOST=localhost\nSTRIPE=${M}` },
        { credentials: `host localhost\nrequirepass ${M}` },
        { pgpass: `localhost:5432:shop:app:${M}\n*:*:*:other:x` },
        { config: `host: localhost\npassword: '${M}'` },
        { config: `secrets:\n  host: localhost\n  db: ${M}\nport: 1` },
        { config: `API_TOKEN=abcdefgh\nHOST=localhost\nDB_PASSWORD=${M}` },
        {
          config: `token:\n  dsn: Server=localhost;Password=${M};Pooling=true\n  a: b`,
        },
      ]
    ) {
      assertEquals(
        load(objectSource(data)).redact(`localhost [${M}]`),
        "localhost [<redacted>]",
      );
    }
    const short = load(objectSource({ secret: "user: app\npassword: pw1" }));
    assertEquals(short.redact("app pw1"), "app <redacted>");
  });

  it("finds a password with a # in it, whole or as a URL's parser cuts it", () => {
    const config = load(
      objectSource({ url: `jdbc:mysql://h/shop?password=${M}#tail` }),
    );
    assertEquals(config.redact(`${M}#tail, ${M}.`), "<redacted>, <redacted>.");
  });

  // Quadratic matching would take minutes or hours on each of these.
  it("searches a value of any repeated piece", () => {
    for (
      const piece of [
        "auth=",
        "a]",
        "$6$",
        "session.",
        "a\n",
        " ",
        "- ",
        "' ",
        "a/",
        "key_",
      ]
    ) {
      const config = load(
        objectSource({
          secret: `${piece.repeat(3e5 / piece.length)}\npw=${M}`,
        }),
      );
      assert(!config.redact(`[${M}]`).includes(M), piece);
    }
  });
});
