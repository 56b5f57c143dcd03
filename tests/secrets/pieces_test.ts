// A password may look like something else, which must not get a piece of it printed.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { argsSource, objectSource, t } from "@keelson/kit/config";
import { assertHides, fails, load } from "../config/support.ts";

const M = "Zq7wK2mVx9";

describe("an unset reference", () => {
  it("is not quoted where it is a piece of a password", () => {
    for (
      const url of [`postgres://a:x\${${M}}@h`, `Server=h;Password=\${${M}}x;`]
    ) {
      const config = load(objectSource({ url, copy: "${url}" }));
      for (const key of ["url", "copy"]) {
        assertHides(
          fails(() => config.get(key), "SubstitutionError", "$${"),
          M,
        );
      }
      assertHides(config.explainAll(), M);
    }
  });

  it("is named where it is all of the password, a variable, or outside it", () => {
    for (
      const [url, reference] of [
        ["postgres://a:${kt_login}@h", "${kt_login}"],
        ["postgres://a:x${KT_SUFFIX}@h", "${KT_SUFFIX}"],
        ["postgres://a:x@${kt_host}", "${kt_host}"],
      ]
    ) {
      fails(
        () => load(objectSource({ url })).get("url"),
        "SubstitutionError",
        reference,
      );
    }
  });
});

describe("an argument with two dashes after a flag for a secret", () => {
  it("is the secret if no flag is spelt so", () => {
    for (const password of [`--${M}`, "--pa$$word"]) {
      const config = load(argsSource(["--password", password]));
      assertEquals(config.bind({ password: t.string }), { password });
      assertEquals(config.toJSON(), { password: "<redacted>" });
    }
  });

  it("is otherwise a flag", () => {
    const args = [
      "--use-token",
      "--k8s",
      "--use-jwt",
      "--oauth2Url=a!",
      "--debug",
      "--use-token",
      "--log4j",
    ];
    const schema = {
      useToken: t.bool,
      k8s: t.bool,
      useJwt: t.bool,
      debug: t.bool,
      log4j: t.bool,
    };
    assertEquals(
      load(argsSource(args)).bind({ ...schema, oauth2Url: t.string }),
      {
        useToken: true,
        k8s: true,
        useJwt: true,
        debug: true,
        log4j: true,
        oauth2Url: "a!",
      },
    );
  });
});
