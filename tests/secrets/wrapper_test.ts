// A Secret in the code of someone who has forgotten that it is one.
import legacy from "node:assert";
import { format, inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { cmd, Command } from "@keelson/kit/command";
import * as kit from "@keelson/kit/config";
import { app, assertHides, load } from "../config/support.ts";

const { Decimal, objectSource, Secret, t, Value } = kit;

describe("a Secret that is used as text", () => {
  const token = new Secret("hunter2");

  it("is a TypeError that says what to call", () => {
    for (
      const use of [
        () => `Bearer ${token}`,
        () => "Bearer " + token,
        () => String(token),
        () => Number(token),
        () => ["Bearer", token].join(" "),
        () => new Headers({ authorization: token }),
        () => new URLSearchParams({ token }),
        () => format("%s", token),
      ]
    ) {
      const error = assertThrows(use, TypeError);
      for (const remedy of ["reveal()", "toString()"]) {
        assertStringIncludes(error.message, remedy);
      }
      assertHides(error, "hunter2");
    }
  });

  it("gives the mask where it is printed", () => {
    for (
      const shown of [
        token.toString(),
        format(token),
        format("%o", token),
        format("%O", token),
      ]
    ) {
      assertEquals(shown, "<redacted>");
    }
    for (const shown of [JSON.stringify(token), format("%j", token)]) {
      assertEquals(shown, '"<redacted>"');
    }
  });

  it("is a failed assertion, and no TypeError, beside a string", () => {
    for (
      const compare of [
        assertEquals,
        legacy.strictEqual,
        legacy.deepStrictEqual,
      ]
    ) {
      const error = assertThrows(() => compare(token, "other"));
      assertEquals(error.name, "AssertionError");
      assertHides(error, "hunter2");
    }
  });

  it("is never made text by Keelson, or by a validator that refuses it", () => {
    const schema = {
      token: t.secret(t.string.min(2)).default(token),
      list: t.list(t.secret(t.string)).default([token]),
      made: z.string().transform((text) => new Secret(text)).default(token),
    };
    const config = load(objectSource({ token, list: [token] })).set(
      "other",
      token,
    );
    const throwing = t.secret(t.string).transform((secret) => {
      throw secret;
    });
    const uses = [
      () => config.bind(schema, { unknownKeys: "ignore" }),
      () => [
        config.explainAll({ schema }),
        config.serialize(),
        config.toObject(),
      ],
      () => [
        kit.toJsonSchema(schema),
        kit.toMarkdown(schema),
        kit.toEnvExample(schema),
      ],
      () => kit.toHelp(schema),
      () => kit.encryptValue(token, new Secret(kit.generateKey())),
      () => t.int["~standard"].validate(token),
      () => String(cmd`tool ${token} --token=${token}`),
      () => String(new Command("tool", { args: [token], env: { A: token } })),
      () => z.enum(["a"]).safeParse(token).error.message,
      () => v.safeParse(v.picklist(["a"]), token).issues[0].message,
      () => type("string")(token).summary,
    ];
    for (const use of uses) inspect(use());
    for (
      const refused of [
        () => config.get("token", t.int),
        () => config.get("token", throwing),
        () => config.redact(token),
        () => Value.from(token),
        () => Value.from({ token }).to({ token: t.int }),
        () => t.int.default(token),
        () => new Decimal(token),
        () =>
          load({
            name: "own",
            load: () => {
              throw token;
            },
          }),
      ]
    ) {
      assert(
        !assertThrows(refused).message.includes("Secret as text"),
        String(refused),
      );
    }
  });
});

describe("a deep comparison of two Secrets", () => {
  const COMPARISONS = [assertEquals, legacy.deepEqual, legacy.deepStrictEqual];
  const MAKERS = [
    (digit) => `hunter${digit}`,
    (digit) => 48210 + digit,
    (digit) => BigInt(48210 + digit),
    (digit) => new URL(`postgres://app:hunter${digit}@db`),
    (digit) => new Decimal(`4821.${digit}`),
    (digit) => Uint8Array.of(digit),
    (digit) => new Map([["pin", `hunter${digit}`]]),
    (digit) => ({ user: "app", pins: [`hunter${digit}`] }),
  ];

  it("fails if their values differ, and shows neither", () => {
    for (const compare of COMPARISONS) {
      for (const make of MAKERS) {
        const [one, other] = [1, 2].map((digit) => ({
          token: new Secret(make(digit)),
        }));
        const error = assertThrows(() => compare(one, other));
        const raw = inspect(one, {
          customInspect: false,
          getters: true,
          showHidden: true,
        });
        for (const piece of ["hunter", "4821"]) {
          assertHides([error.message, raw], piece);
        }
      }
    }
  });

  it("passes if their values are equal", () => {
    const ring = {};
    ring.self = ring;
    for (const compare of COMPARISONS) {
      for (const make of MAKERS) {
        compare(new Secret(make(1)), new Secret(make(1)));
      }
      compare(new Secret({ a: 1, b: 2 }), new Secret({ b: 2, a: 1 }));
      compare(new Secret(ring), new Secret(ring));
      const settings = load(app({ APP_PIN: "4821" })).bind({
        pin: t.secret(t.int),
      });
      compare(settings, { pin: new Secret(4821) });
    }
  });
});
