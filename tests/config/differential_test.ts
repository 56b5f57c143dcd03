// The readers of YAML and TOML, beside a parser that does the whole job.
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parse as parseToml } from "smol-toml";
import { Document, parse as parseYaml, visit } from "yaml";
import { ConfigError } from "@keelson/kit/config";
import { load, toml, yaml } from "./support.ts";

const PIECES = [
  ..."a 1'\"\\#:-,[]{}&*!|>\n\té%@`=?",
  "null",
  "true",
  "~",
  "0.5",
  "<<",
  ": ",
  " #",
  "- ",
  "\n\n",
  "no",
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) =>
  pieces.join("")
);
const table = (value) =>
  fc.dictionary(text.filter((key) => key !== "<<"), value, { maxKeys: 3, noNullPrototype: true });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, text, fc.integer(), fc.constantFrom(true, null, 1.5)),
    fc.array(tie("value"), { maxLength: 3 }),
    table(tie("value")),
  ),
}));

/** The settings, or `undefined` if the file is refused. */
function read(source) {
  try {
    return load(source).toObject();
  } catch (error) {
    assertInstanceOf(error, ConfigError);
  }
}

describe("generated YAML", () => {
  const STYLES = ["PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_LITERAL", "BLOCK_FOLDED"];
  const layout = fc.record({
    indent: fc.constantFrom(2, 4),
    indentSeq: fc.boolean(),
    lineWidth: fc.constantFrom(0, 12, 80),
    minContentWidth: fc.constant(0),
  });

  it("reads as the yaml package reads it, in every style, and is seldom refused", () => {
    let [runs, refused] = [0, 0];
    fc.assert(
      fc.property(
        table(value),
        value,
        fc.infiniteStream(fc.nat(19)),
        layout,
        (data, shared, picks, layout) => {
          const document = new Document({ ...data, first: shared, again: shared });
          visit(document, (role, node) => {
            const pick = picks.next().value;
            if (node?.items) node.flow = pick < 5;
            else if (typeof node?.value === "string" && role !== "key") {
              node.type = STYLES[pick % 5];
            }
            if (pick === 19 && role === "value") node.comment = " a 'note' [";
          });
          const file = document.toString(layout);
          let wanted;
          try {
            wanted = parseYaml(file, { logLevel: "error" });
          } catch {
            fc.pre(false); // the package cannot read all that it writes
          }
          const settings = read(yaml(file, { substitute: false }));
          runs++;
          if (settings === undefined) refused++;
          else assertEquals(settings, wanted, file);
        },
      ),
      { seed: 20, numRuns: 600 },
    );
    assert(refused <= runs / 20, `${refused} of ${runs} were refused`);
  });
});

describe("generated TOML", () => {
  const name = fc.constantFrom("a", "b", "c", '"a"', "'b'", '"d e"', "1");
  const key = fc.array(name, { minLength: 1, maxLength: 3 }).chain((names) =>
    fc.constantFrom(names.join("."), names.join(" . "))
  );
  const literal = fc.oneof(
    text.map((one) => JSON.stringify(one)),
    text.map((one) => `'${one}'`),
    text.map((one) => `"""${one}"""`),
    text.map((one) => `''${"'"}\n${one}''${"'"}`),
    fc.constantFrom(
      "1",
      "+7",
      "1_000",
      "0x1F",
      "0o17",
      "1.5",
      "6e2",
      "-inf",
      "true",
      "01",
      "1__0",
      "x",
    ),
  );
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 2 },
      literal,
      fc.tuple(
        fc.array(tie("item"), { maxLength: 3 }),
        fc.constantFrom(", ", ",\n", ", # c\n"),
        fc.constantFrom("", "", ","),
      ).map(([items, gap, end]) => `[${items.join(gap)}${end}]`),
      fc.array(fc.tuple(key, tie("item")), { maxLength: 2 }).map((pairs) =>
        `{ ${pairs.map((pair) => pair.join(" = ")).join(", ")} }`
      ),
    ),
  }));
  const pair = fc.tuple(key, item).map((one) => one.join(" = "));
  const line = fc.oneof(
    pair,
    pair,
    key.map((one) => `[${one}]`),
    key.map((one) => `[[${one}]] # c`),
  );

  it("reads, and is refused, as by a parse of the whole file", () => {
    let valid = 0;
    fc.assert(
      fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
        const file = lines.join("\n");
        // Parsers disagree on a dotted key that adds to a table which a deeper header only implied.
        fc.pre(!/^\[[^\n]*\.[^\n]*\.[^]*\n\[[^.\n]*\n[^]*\./m.test(file));
        let wanted;
        try {
          wanted = structuredClone(parseToml(file));
          valid++;
        } catch {
          // Keelson must refuse it too.
        }
        assertEquals(read(toml(file, { substitute: false })), wanted, file);
      }),
      { seed: 21, numRuns: 1500 },
    );
    assert(valid > 400, `only ${valid} files were valid`);
  });
});
