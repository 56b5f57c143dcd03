// A Secret in the code of someone who has forgotten that it is one.
import legacy from "node:assert";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Decimal, Secret, t } from "@keelson/kit/config";
import { app, assertHides, load } from "../config/support.ts";
import { moduleUrl, runScript } from "../support/runtime.ts";

const SCRIPT = new URL("./fixtures/coercing.ts", import.meta.url);

describe("a Secret that is used as text", () => {
  const lines = readFileSync(moduleUrl(SCRIPT), "utf8").split("\n");

  for (const use of ["template", "sum", "join", "header", "query"]) {
    it(`gives the mask, and one warning with the place: ${use}`, () => {
      const { stdout, stderr } = runScript(SCRIPT, { args: [use] });
      assert(/^(?:(?:Bearer )?<redacted>\n){2}$/.test(stdout), stdout + stderr);
      const line = lines.findIndex((text) => text.trim().startsWith(`${use}:`)) + 1;
      assert(
        RegExp(`^Warning: .* at \\S+/coercing\\.[jt]s:${line}:\\d+, .*\n$`).test(stderr),
        stderr,
      );
      for (const remedy of ["reveal()", "toString()"]) assertStringIncludes(stderr, remedy);
    });
  }

  for (const use of ["toString", "json", "print", "format", "keelson"]) {
    it(`gives no warning where the mask is meant: ${use}`, () => {
      const { stdout, stderr, status } = runScript(SCRIPT, { args: [use] });
      assertEquals([stderr, status], ["", 0]);
      assertHides(stdout, "hunter2");
    });
  }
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
        const [one, other] = [1, 2].map((digit) => ({ token: new Secret(make(digit)) }));
        const error = assertThrows(() => compare(one, other));
        const raw = inspect(one, { customInspect: false, getters: true, showHidden: true });
        for (const piece of ["hunter", "4821"]) assertHides([error.message, raw], piece);
      }
    }
  });

  it("passes if their values are equal", () => {
    const ring = {};
    ring.self = ring;
    for (const compare of COMPARISONS) {
      for (const make of MAKERS) compare(new Secret(make(1)), new Secret(make(1)));
      compare(new Secret({ a: 1, b: 2 }), new Secret({ b: 2, a: 1 }));
      compare(new Secret(ring), new Secret(ring));
      const settings = load(app({ APP_PIN: "4821" })).bind({ pin: t.secret(t.int) });
      compare(settings, { pin: new Secret(4821) });
    }
  });
});
