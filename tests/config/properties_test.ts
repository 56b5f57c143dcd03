// Properties that hold for any input, tried on seeded random ones.
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { dump } from "js-yaml";
import { stringify } from "smol-toml";
import { Config, ConfigError, t, textSource } from "@keelson/kit/config";
import { assertHides } from "./support.ts";

const PIECES = [
  "null",
  "true",
  "~",
  "1",
  "0.50",
  "\n",
  " ",
  "\t",
  '"',
  "'",
  "\\",
  "|-",
  "#",
  ": ",
  "- ",
  "[",
  "]",
  "{",
  "}",
  ",",
  "=",
  "&a ",
  "*a",
  "!!int 5",
  "${a}",
  "¤",
  "é",
  "😀",
  "a",
  ".",
];
const piece = fc.constantFrom(...PIECES);
const text = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
const table = (key, value) => fc.dictionary(key, value, { maxKeys: 4, noNullPrototype: true });
const tree = (...scalars) => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, text, fc.integer(), fc.boolean(), fc.constant(1.5), ...scalars),
      fc.array(tie("value"), { maxLength: 3 }),
      table(text, tie("value")),
    ),
  }));
  return table(text, value);
};
const flat = table(fc.stringMatching(/^[A-Za-z_]\w{0,5}$/), text);
const lines = (data, write) =>
  Object.entries(data).map(([name, value]) => `${name}=${write(value)}\n`).join("");

const WRITERS = {
  toml: [tree(), stringify],
  yaml: [tree(fc.constant(null)), dump],
  json: [tree(fc.constant(null)), (data) => JSON.stringify(data, null, 1)],
  // `a=""` is a blank, which is unset.
  env: [flat, (data) => lines(data, (value) => value === "" ? "''" : JSON.stringify(value))],
  properties: [
    flat,
    (data) => lines(data, (value) => JSON.stringify(value).slice(1, -1).replace(/^ /, "\\ ")),
  ],
};

describe("any data", () => {
  for (const [format, [data, write]] of Object.entries(WRITERS)) {
    it(`written as ${format} reads back equal, also after serialize()`, () => {
      fc.assert(
        fc.property(data, (original) => {
          const config = Config.from(textSource(write(original), { format, substitute: false }));
          assertEquals(config.toObject(), original);
          assertEquals(Config.deserialize(config.serialize()).toObject(), original);
          assert(config.keys().every((key) => config.has(key)));
        }),
        { seed: 3, numRuns: 400 },
      );
    });
  }
});

const SECRET = "zq7Xk2Wv9";
const FILES = {
  toml:
    `name = "shop"\nport = 80\npassword = "${SECRET}"\n[db]\nurl = "postgres://app:${SECRET}@h/db"\nports = [1, 2]\ntoken = '${SECRET}'\nsize = { max = 3 }\n`,
  yaml:
    `name: "shop"\nport: 80\npassword: ${SECRET}\ndb: &db\n  url: postgres://app:${SECRET}@h/db\n  ports: [1, 2]\n  token: '${SECRET}'\n  size:\n    max: 3\n`,
  json:
    `{\n"name": "shop",\n"port": 80,\n"password": "${SECRET}",\n"db": {\n"url": "postgres://app:${SECRET}@h/db",\n"ports": [1, 2],\n"token": "${SECRET}",\n"size": {"max": 3}\n}\n}\n`,
  env:
    `name="shop"\nport=80\npassword=${SECRET}\ndb.url=postgres://app:${SECRET}@h/db\ndb.ports=1,2\ndb.token='${SECRET}'\ndb.size.max=3\n`,
  properties:
    `name=shop\nport=80\npassword=${SECRET}\ndb.url=postgres://app:${SECRET}@h/db\ndb.ports=1,2\ndb.token: ${SECRET}\ndb.size.max=3\n`,
};
const schema = {
  name: t.string,
  port: t.uint16,
  password: t.int,
  db: { url: t.int, ports: t.list(t.int), token: t.int, size: { max: t.int } },
};

/** Everything that loading, binding and explaining `content` gives, errors included. */
function diagnosticsOf(content, format) {
  const found = [];
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      assertInstanceOf(error, ConfigError);
      found.push(error);
    }
  };
  const config = attempt(() => Config.from(textSource(content, { format })));
  if (!config) return found;
  attempt(() => config.toObject());
  attempt(() => config.bind(schema, { onWarning: (warning) => found.push(warning) }));
  return [...found, config, config.explainAll({ schema })];
}

describe("a damaged file", () => {
  for (const [format, file] of Object.entries(FILES)) {
    it(`in ${format} gives settings or a ConfigError`, () => {
      const edit = fc.tuple(
        fc.nat(file.length),
        fc.nat(6),
        fc.oneof(piece, fc.string({ unit: "binary", maxLength: 2 })),
      );
      fc.assert(
        fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
          const damaged = edits.reduce(
            (all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut),
            file,
          );
          assert(diagnosticsOf(damaged, format).length > 0);
        }),
        { seed: 4, numRuns: 600 },
      );
    });

    it(`in ${format} shows no secret, whichever line is broken`, () => {
      const rows = file.split("\n");
      const breakages = [
        (row, added) => added + row,
        (row, added) => row + added,
        (row, added) => row.replace(/(?<=[:=] ?)(?! )/, added),
        (row) => row.replace(/["'](?=[^"']*$)/, ""),
        (row) => `${row}\n${row}`,
        (row) => row.trimStart(),
      ];
      const breakage = fc.tuple(
        fc.nat(rows.length - 1),
        fc.constantFrom(...breakages),
        fc.constantFrom(...PIECES, "*", "!", "&", "${", "\\u", "|"),
      );
      fc.assert(
        fc.property(breakage, ([index, breakRow, added]) => {
          const damaged = rows.with(index, breakRow(rows[index], added)).join("\n");
          for (const diagnostic of diagnosticsOf(damaged, format)) {
            assertHides(diagnostic, SECRET);
          }
        }),
        { seed: 5, numRuns: 600 },
      );
    });
  }
});
