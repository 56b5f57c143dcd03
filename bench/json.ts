// Decoding beside JSON.parse and three other libraries, then how time grows with awkward input.
import { destr } from "destr";
import { jsonrepair } from "jsonrepair";
import { isInteger, parse as losslessParse } from "lossless-json";
import { isDeepStrictEqual } from "node:util";
import { decodeJson, encodeJson, JsonDecodeError, LenientJsonDecoder } from "../json/mod.ts";
import { t } from "../value/mod.ts";
import { measure, report } from "./measure.ts";

const FENCE = "```";
const plain = new LenientJsonDecoder();
const extractor = new LenientJsonDecoder({ extract: true });
const relaxed = new LenientJsonDecoder({ relaxed: true });
const unchecked = new LenientJsonDecoder({ duplicateKeys: "last", backslashes: "json" });
const latex = new LenientJsonDecoder({ backslashes: "latex" });

/** About `size` characters of JSON records, with an `id` from `idOf`. */
function records(
  size: number,
  idOf: (index: number) => unknown,
  indent = 0,
): string {
  const record = (index: number) => ({
    id: `<${idOf(index)}>`,
    name: `Item number ${index}`,
    active: index % 3 === 0,
    price: (index * 37 % 10_000) / 100,
    tags: ["alpha", "beta"],
    owner: { city: "Lisbon", zip: null },
    note: "First line of the note.\nSecond line.",
  });
  const count = Math.round(
    size / JSON.stringify([record(size >> 8)], null, indent).length,
  );
  const list = Array.from({ length: count }, (_, index) => record(index));
  return JSON.stringify(list, null, indent).replace(/"<(\d+)>"/g, "$1");
}

/** One flat string, as a file or a socket gives, and not the rope that `+` builds. */
function flat(text: string): string {
  return new TextDecoder().decode(new TextEncoder().encode(text));
}

function exactNumber(digits: string): number | bigint {
  const number = Number(digits);
  return Number.isSafeInteger(number) || !isInteger(digits) ? number : BigInt(digits);
}

const peers: Record<string, (input: string) => unknown> = {
  "destr": (input) => destr(input),
  "jsonrepair": (input) => JSON.parse(jsonrepair(input)),
  "lossless-json": (input) => losslessParse(input, null, exactNumber),
};

/** Times each decoder that gets `input` right, against `JSON.parse` of the bare text. */
async function compare(
  title: string,
  bareText: string,
  inputText: string,
  decode: (input: string) => unknown = decodeJson,
): Promise<void> {
  const [bare, input] = [flat(bareText), flat(inputText)];
  const expected = losslessParse(bare, null, exactNumber);
  const isRight = (run: (input: string) => unknown) => {
    try {
      return isDeepStrictEqual(run(input), expected);
    } catch {
      return false;
    }
  };
  if (!isRight(decode)) throw new Error(`Keelson decodes "${title}" wrongly`);

  const right = Object.entries(peers).filter(([, run]) => isRight(run));
  const times = await measure({
    "JSON.parse of the bare text": () => JSON.parse(bare),
    "keelson": () => decode(input),
    ...Object.fromEntries(right.map(([name, run]) => [name, () => run(input)])),
  }, roundsFor(bare));
  report(title, times);
  const wrong = Object.keys(peers).filter((name) => !(name in times));
  if (wrong.length > 0) {
    console.log(`  wrong or no answer: ${wrong.join(", ")}`);
  }
}

/** Times Keelson against `base`, a peer that must give the same result. */
async function against(
  title: string,
  text: string,
  [name, base]: [string, (input: string) => unknown],
  run: (input: string) => unknown,
): Promise<void> {
  const input = flat(text);
  if (!isDeepStrictEqual(run(input), base(input))) {
    throw new Error(`"${title}" differs from ${name}`);
  }
  report(
    title,
    await measure({ [name]: () => base(input), keelson: () => run(input) }, roundsFor(input)),
  );
}

function roundsFor(text: string): { rounds: number; calls: number } {
  return { rounds: 41, calls: Math.ceil(300_000 / text.length) };
}

for (const [label, size] of [["1 kB", 1e3], ["1 MB", 1e6]] as const) {
  const clean = records(size, (index) => index);
  const indented = records(size, (index) => index, 2);
  const big = records(
    size,
    (index) => 1234567890123456789n + BigInt(index) * 7919n,
  );
  const fence = (text: string) => `${FENCE}json\n${text}\n${FENCE}\n`;
  const unescaped = indented.replaceAll("\\n", " ");
  const raw = (text: string) => text.replaceAll("\\n", "\n");
  await compare(`${label}, clean`, clean, clean);
  await compare(`${label}, fenced`, clean, fence(clean));
  await compare(`${label}, fenced and indented`, indented, fence(indented));
  await compare(
    `${label}, fenced and indented, no escapes`,
    unescaped,
    fence(unescaped),
  );
  await compare(`${label}, raw control characters`, clean, raw(clean));
  await compare(
    `${label}, raw control characters, indented`,
    indented,
    raw(indented),
  );
  await compare(`${label}, big integers`, big, big);
  await compare(
    `${label}, in prose, with extract`,
    indented,
    `<think>They want a list [of items].</think>Here it is:\n${fence(indented)}Anything else?`,
    (input) => extractor.decodeValue(input),
  );
  await compare(
    `${label}, with no check of keys or backslashes`,
    clean,
    clean,
    (input) => unchecked.decodeValue(input),
  );
  const escaped = JSON.stringify(Array.from({ length: size / 250 }, (_, n) => ({
    reasoning:
      `Step ${n}: we add the two parts, and carry the rest to the next column.\n`.repeat(2) +
      String.raw`So \(\frac{${n}}{2} \times \sqrt{3}\) is the area.`,
    answer: `${n}`,
  })));
  await compare(`${label}, prose with escaped LaTeX`, escaped, escaped);
  await compare(
    `${label}, backslashes: "latex"`,
    escaped,
    escaped.replaceAll("\\\\", "\\"),
    (input) => latex.decodeValue(input),
  );

  const habits = {
    "one trailing comma": `${clean.slice(0, -1)},]`,
    "comments": indented.replaceAll("null\n", "null // not known\n"),
    "as JavaScript prints it": indented.replace(/"(\w+)":/g, "$1:").replaceAll('"', "'"),
    "as Python prints it": clean.replaceAll('"', "'").replaceAll("null", "None")
      .replace(/true|false/g, (word) => word === "true" ? "True" : "False"),
  };
  for (const [habit, text] of Object.entries(habits)) {
    const peer = peers.jsonrepair!;
    await against(
      `${label}, relaxed, ${habit}`,
      text,
      ["jsonrepair", peer],
      (input) => relaxed.decodeValue(input),
    );
  }

  const rows: unknown[] = JSON.parse(clean);
  await against(
    `${label}, decodeAll of JSON Lines`,
    rows.map((row) => `${JSON.stringify(row)}\n`).join(""),
    [
      "split and JSON.parse",
      (input) => input.trimEnd().split("\n").map((line) => JSON.parse(line)),
    ],
    (input) => plain.decodeAll(input),
  );
  await against(
    `${label}, decodeAll of short lines`,
    Array.from({ length: size / 20 }, (_, n) => `{"n":${n},"ok":true}\n`).join(""),
    [
      "split and JSON.parse",
      (input) => input.trimEnd().split("\n").map((line) => JSON.parse(line)),
    ],
    (input) => plain.decodeAll(input),
  );
  await against(
    `${label}, encodeJson`,
    clean,
    ["JSON.stringify", () => flat(JSON.stringify(rows))],
    () => flat(encodeJson(rows)),
  );
}

const everything = new LenientJsonDecoder({
  extract: true,
  relaxed: true,
  coerce: true,
  backslashes: "latex",
  reasoningTags: ["plan"],
});
const Row = t.object({ n: t.bigDecimal });
const WAYS: Record<string, (input: string) => unknown> = {
  "no option": (input) => plain.decodeValue(input),
  "extract": (input) => extractor.decodeValue(input),
  "every option": (input) => everything.decode(input, Row),
  "decodeAll": (input) => everything.decodeAll(input),
};
const PIECES = [
  ...[
    "{",
    "[",
    "]",
    '"',
    "`",
    "~",
    "9",
    " ",
    "\\",
    "[]",
    "[x",
    '["',
    '{"a":',
    '{"a":1} ',
    "{'a':1}",
  ],
  ...[`${FENCE}json\n`, `${FENCE}a "`, "~~~a ", "<think>", '<think>["</think>', "\x1b[", '"k":[],'],
  ...["[/*]", "[//\n", "['", "[1],2]", '[x"1]', '{"n":1,"n":1.0}', '{"a":1}\n', "{a: b} ", "[1] "],
  ...[`"${FENCE}[",`, `${FENCE}py\n[1] x\n`, `${FENCE}\n<plan>`, "<think>[/*</think>", "[THINK]"],
  ...["[1] x ", "`[]` ", `\n> ${FENCE}\n> [1]`, `\n${FENCE}\n{"a":1}\n${FENCE}\n{"b":1}`, "\n> "],
  ...['["\\pi"] ', '["\\pi\\ne"]', " $\\to"],
];

function attempt(run: (input: string) => unknown, input: string): void {
  try {
    run(input);
  } catch (error) {
    if (!(error instanceof JsonDecodeError)) throw error;
  }
}

console.log("\nThe time for 1 MB of one repeated piece, and its ratio to the time for 100 kB");
console.log(`  ${"".padEnd(26)}${Object.keys(WAYS).map((way) => way.padStart(18)).join("")}`);
for (const piece of PIECES) {
  const [small, large] = [1e5, 1e6].map((size) =>
    flat(`x {"n":1} ${piece.repeat(size / piece.length)}.`)
  );
  let line = `  ${JSON.stringify(piece).padEnd(26)}`;
  for (const run of Object.values(WAYS)) {
    const times = await measure(
      { small: () => attempt(run, small!), large: () => attempt(run, large!) },
      { rounds: 3 },
    );
    line += `${times.large!.toFixed(0)} ms ${(times.large! / times.small!).toFixed(1).padStart(5)}x`
      .padStart(18);
  }
  console.log(line);
}
