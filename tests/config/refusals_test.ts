// Text in a setting that has another meaning than its letters: it gets that meaning, or is refused.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import {
  argsSource,
  Config,
  decryptSource,
  encryptValue,
  envSource,
  generateKey,
  t,
  toEnvExample,
} from "@keelson/kit/config";
import {
  app,
  assertHides,
  bound,
  dotenv,
  environment,
  fails,
  isQuiet,
  load,
  yaml,
} from "./support.ts";

describe("a Windows path in a .env file", () => {
  const { raw } = String;

  it("is refused where double quotes would put a line break or a tab in it", () => {
    for (const path of [raw`C:\Program Files\nodejs`, raw`d:\temp`, raw`C:\\Users\repo`]) {
      const config = load(dotenv(`B=b\nDIR="${path}"\nLOG=\${DIR}/log`));
      fails(() => config.get("DIR"), "ConversionError", ".env:2", "single quotes");
      fails(() => config.get("LOG"), "ConversionError", "single quotes");
      assertEquals(isQuiet([config], { B: t.string }), { B: "b" });
    }
  });

  it("arrives whole in every other spelling, and other text keeps its escapes", () => {
    const valueOf = (written) => load(dotenv(`DIR=${written}`)).get("DIR");
    for (const written of [raw`C:\new`, raw`'C:\new'`, raw`"C:\\new"`]) {
      assertEquals(valueOf(written), raw`C:\new`);
    }
    assertEquals(valueOf(raw`"C:\Users\Ann"`), raw`C:\Users\Ann`);
    assertEquals(valueOf(raw`"Q:\nwhy"`), "Q:\nwhy");
  });
});

describe("a $ in a .env file", () => {
  const env = { KT_HOME: "/home/ann", kt_real: "no" };
  const configOf = (value) =>
    load(dotenv("host=db"), dotenv(`B=b\nV=${value}`), envSource({ env }));
  const gives = (cases) => {
    for (const [value, wanted] of cases) {
      const config = configOf(value);
      assertEquals(isQuiet([config], { V: t.string }), { V: wanted }, value);
      assertEquals(Config.deserialize(config.serialize()).get("V"), wanted, value);
    }
  };

  it("starts a reference before a name in upper case, or one that a .env file sets", () => {
    gives([
      ["$KT_HOME/.cache", "/home/ann/.cache"],
      ['"pg://$host/$B"', "pg://db/b"],
      ["${KT_NONE:-$B}$B", "bb"],
      ['"a\\\\$B"', "a\\b"],
    ]);
    assertEquals(load(dotenv("A=1\nA=$A:2")).get("A"), "1:2");
  });

  it("is text anywhere else", () => {
    const texts = ["pa$word1", "pa$$WORD", "5$", "k$(9x", "$kt_real", "a$Bc", "$_X", "C:\\a\\\\b$"];
    const hashes = ["$2b$10$ABC.d", "$argon2id$v=19$m=9,t=3$SALT$B", "me:$apr1$H6$B/"];
    gives([...texts, ...hashes].map((text) => [text, text]));
    gives([["'$B'", "$B"], ["$${B}", "${B}"]]);
    assertEquals(load(yaml("a: $B"), dotenv("B=b")).get("a"), "$B");
    assertEquals(load(dotenv("B=b\nA=$B", { substitute: false })).get("A"), "$B");
  });

  it("is plain after a backslash", () => {
    gives([['"pa\\$word"', "pa$word"], ["a\\$B", "a$B"], ['"\\${KT_HOME}"', "${KT_HOME}"]]);
    gives([["'pa\\$word'", "pa\\$word"], ['"\\$(x)\\n"', "$(x)\n"]]);
  });

  it("is refused before a name that is not set, which the error does not show", () => {
    const config = configOf("k7$WQZX9");
    const error = fails(() => config.get("V"), "SubstitutionError", ".env:2", "single quotes");
    assertHides(error, "WQZX9");
    assertEquals(config.get("B"), "b");
  });

  it("is refused before a command, once that is read", () => {
    const config = configOf("$(git describe)");
    fails(() => config.get("V"), "SubstitutionError", "runs no command", ".env:2");
    assertEquals(isQuiet([config], { B: t.string }), { B: "b" });
  });

  it("keeps its meaning where a source of one's own moves the value", () => {
    const file = dotenv("B=b\nOLD=a/$B");
    const moved = { name: "own", load: () => ({ B: "b", next: file.load().OLD, row: "$B" }) };
    assertEquals(load(moved).toObject(), { B: "b", next: "a/b", row: "$B" });
  });

  it("is written by toEnvExample so that it loads back", () => {
    const schema = { A: t.string.default("it's $HOME ${x} \\$") };
    const line = toEnvExample(schema).split("\n").at(-2).slice(2);
    assertEquals(load(dotenv(line)).get("A"), "it's $HOME ${x} \\$");
  });
});

describe("another tool's form of a reference", () => {
  const read = (text) => load(yaml(`a: "${text}"`), app({ KT_SHA: "0123456789" })).get("a");

  it("is refused, whether or not its name is set", () => {
    const forms = [
      "env:DB_HOST",
      "env:A:-b",
      "file:/run/pw",
      "X:+a",
      "X:=a",
      "KT_SHA:0:7",
      "X:0:12",
      "X::7",
      "self:a.b",
    ];
    for (const form of forms) fails(() => read(`\${${form}}`), "SubstitutionError", ":-", "yaml:1");
    fails(() => load(dotenv("A=${KT_SHA:0:7}")).get("A"), "SubstitutionError", "substring");
  });

  it("is not a fallback of Spring's, or one after :-", () => {
    const forms = ["${KT_TZ:+08:00}", "${KT_AT:10:30}", "${env:dev}", "${X:-+a}", "${X:-0:7}"];
    assertEquals(forms.map(read), ["+08:00", "10:30", "dev", "+a", "0:7"]);
  });
});

describe("a text that only stands for a secret", () => {
  const key = generateKey();
  const sealed = encryptValue("x", key);
  const schema = { pin: t.secret(t.string) };
  const cases = [
    [sealed, "decryptSource"],
    ["ENC[AES256_GCM,data:Tr7o,iv:1=,tag:k=,type:str]", "sops"],
    ["encrypted:BE9Y7", "dotenvx run"],
    ["op://a/b/c", "op run"],
  ];

  it("is refused from any source, unless that has substitute: false", () => {
    for (const [text, remedy] of cases) {
      const makers = [
        (options) => yaml(`pin: "${text}"`, options),
        (options) => dotenv(`PIN='${text}'`, options),
        (options) => envSource({ env: { PIN: text }, ...options }),
      ];
      for (const make of makers) {
        const config = Config.deserialize(load(make()).serialize());
        assertHides(
          fails(() => config.bind(schema), "ValidationError", remedy, "substitute"),
          text,
        );
        fails(() => config.get("pin", schema.pin), "ConversionError", remedy);
        assertStringIncludes(config.explain("pin").problem, remedy);
        assertEquals(isQuiet([make({ substitute: false })], schema).pin.reveal(), text);
      }
    }
  });

  it("is refused inside a longer text", () => {
    const url = { url: t.string };
    const inside = decryptSource(yaml(`url: x-${sealed}`), { key });
    fails(() => load(inside).bind(url), "ValidationError", "a key of its own");
    for (const [text] of cases) {
      const lines = dotenv(`DB_PASSWORD="${text}"\nURL=pg://u:\${DB_PASSWORD}@h`);
      fails(() => load(lines).bind(url), "ValidationError", ".env:2");
    }
  });

  it("stops nothing as another program's variable", () => {
    using _ = environment({ KT_TOKEN: "op://a/b/c" });
    const config = load(yaml("a: 1"), envSource());
    assertEquals(config.toObject().a, 1);
    fails(() => config.get("KT_TOKEN"), "ConversionError", "op run");
  });

  it("is not an ordinary value that only starts so", () => {
    const lines = dotenv("FILTER=encrypted:true\nITEM=op://a/b/c");
    assertEquals(isQuiet([lines], { filter: t.string, item: t.string }).item, "op://a/b/c");
  });
});

describe("an empty secret", () => {
  it("is refused, unless its type has that default", () => {
    for (const source of [yaml('pin: ""'), yaml("pin: ${KT_PIN:}"), dotenv("PIN=''")]) {
      const required = { pin: t.secret(t.string) };
      fails(() => load(source).bind(required), "ValidationError", "empty secret", '.default("")');
      assertEquals(isQuiet([source], { pin: required.pin.default("") }).pin.reveal(), "");
    }
  });
});

describe("a key that is one typo away from a field", () => {
  const schema = {
    requireTls: t.bool.default(false),
    db: { host: t.string.default("localhost") },
    dryRun: t.bool.optional(),
  };

  it("is refused while nothing sets that field", () => {
    const sources = [
      yaml("requireTsl: true"),
      yaml("dbb: { host: a }"),
      app({ APP_DB_HOTS: "a" }),
      argsSource(["--dryrn"]),
    ];
    for (const source of sources) {
      const { issues } = fails(() => load(source).bind(schema), "ValidationError", "did you mean");
      assertEquals(issues.map(({ kind }) => kind), ["UnknownKey"]);
      assertEquals(load(source).bind(schema, { unknownKeys: "ignore" }).requireTls, false);
    }
    const foreign = z.object({ requireTls: z.boolean().default(false) });
    fails(() => load(sources[0]).bind(foreign), "ValidationError", "did you mean");
  });

  it("only gets a warning if the field is set, or the key is another word", () => {
    const warningsOf = (text, schema) => bound(load(yaml(text)), schema).warnings.length;
    assertEquals(warningsOf("requireTsl: true\nrequireTls: true", schema), 1);
    const pairs = [["apiUrl", "appUrl"], ["http", "https"], ["minSize", "maxSize"], [
      "host2",
      "host",
    ]];
    for (const [key, field] of pairs.flatMap((pair) => [pair, pair.toReversed()])) {
      assertEquals(warningsOf(`${key}: 1`, { [field]: t.int.default(2) }), 1, key);
    }
  });
});
