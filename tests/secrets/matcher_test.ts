// `redact` with many secrets, long texts, numbers, and the quoting of shells.
import { spawnSync } from "node:child_process";
import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { objectSource, t } from "@keelson/kit/config";
import { itOnLinux } from "../command/support.ts";
import { dotenv, load } from "../config/support.ts";

const holding = (...secrets) => load(objectSource({ secrets }));

/** The plain way: mark each place of each secret, and a secret's beginning at the end. */
function plainlyRedacted(text, secrets) {
  const marks = Array.from(text, () => false);
  for (const secret of secrets) {
    for (let at = 0; at + 6 <= text.length; at++) {
      const part = text.slice(at, at + secret.length);
      if (secret.startsWith(part)) marks.fill(true, at, at + part.length);
    }
  }
  return marks.map((isMarked, at) => !isMarked ? text[at] : marks[at - 1] ? "" : "<redacted>")
    .join("");
}

describe("redact() with many secrets", () => {
  it("agrees with a search for each, where they overlap and hold one another", () => {
    const word = (minLength, maxLength) =>
      fc.string({
        unit: fc.constantFrom("a", "a", "b", "é"),
        minLength,
        maxLength,
        size: "max",
      });
    const property = fc.property(
      fc.array(word(6, 9)),
      word(0, 200),
      (secrets, text) => {
        assertEquals(
          holding(...secrets).redact(text),
          plainlyRedacted(text, secrets),
        );
      },
    );
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it("finds a secret at any place of a long line, escaped or not", () => {
    const config = holding('p"ä€/Zq7wK2', "test");
    const forms = [
      'p"ä€/Zq7wK2',
      'p\\"\\u00e4\\u20ac\\/Zq7wK2',
      "p%22%C3%A4%E2%82%AC%2FZq7wK2",
    ];
    for (let length = 2 ** 16 - 30; length < 2 ** 16 + 3; length++) {
      const start = "-".repeat(length);
      for (const form of forms) {
        assertEquals(
          config.redact(`${start}${form} end`).slice(length),
          "<redacted> end",
        );
      }
      assertEquals(
        config.redact(`${start}tests latest`).slice(length),
        "tests latest",
      );
    }
  });

  it("finds a short secret that ends a longer one which is inside a word", () => {
    assertEquals(holding("a-bcd", "bcd").redact("xa-bcd."), "xa-<redacted>.");
  });
});

describe("redact() and the numbers in a secret", () => {
  it("masks each item of a list", () => {
    for (const list of ["4821,9137,55", '"4821, 9137, 55"', "[4821,9137,55]"]) {
      const config = load(dotenv(`PINS=${list}`));
      config.explainAll({ schema: { PINS: t.secret(t.list(t.int)) } });
      assertEquals(
        config.redact("4821 9137 55 48210"),
        "<redacted> <redacted> 55 48210",
      );
    }
  });

  it("masks a number of four digits in JSON text", () => {
    const config = holding(
      '{"pin":4821,"codes":[ -9137, "2468" ],"tries":100,"at":"db:5432"}',
    );
    assertEquals(
      config.redact("4821, 9137, 2468, 100, 5432"),
      "<redacted>, <redacted>, <redacted>, 100, 5432",
    );
  });
});

describe("redact() and the quoting of a shell", () => {
  const SCRIPTS = [
    ["sh", 'set -x; : "$PW"'],
    ["sh", "export -p"],
    ["bash", 'set -x; : "$PW"'],
    ["bash", "export -p"],
    ["bash", 'printf "%q\\n" "$PW"'],
    ["bash", "set"],
  ];
  const PASSWORDS = [
    "Zq'Wk",
    "Zq$Wk",
    "'Zq''Wk'",
    'Zq"`\\Wk',
    "Zq\\n'$Wk",
    "Zq (ä)!Wk",
    "Zq\t'Wk",
  ];

  itOnLinux(
    "masks a password as set -x, export -p and printf %q print it",
    () => {
      for (const [shell, script] of SCRIPTS) {
        for (const PW of PASSWORDS) {
          const env = { PATH: process.env.PATH, PW };
          const { stdout, stderr } = spawnSync(shell, ["-c", script], {
            env,
            encoding: "utf8",
          });
          const shown = holding(PW).redact(stdout + stderr);
          assert(
            shown.includes("<redacted>") && !/Zq|Wk/.test(shown),
            `${script}: ${shown}`,
          );
        }
      }
    },
  );
});
