// Decoding beside JSON.parse and three other libraries, then how time grows with awkward input.
import { destr } from "destr";
import { jsonrepair } from "jsonrepair";
import { isInteger, parse as losslessParse } from "lossless-json";
import { isDeepStrictEqual } from "node:util";
import { decodeJson, JsonDecodeError, LenientJsonDecoder } from "../json/mod.ts";
import { measure, report } from "./measure.ts";

const FENCE = "```";
const extractor = new LenientJsonDecoder({ extract: true });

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

/**
 * The decoder expects each text to be like the last, so `compare` shows a steady source. This
 * is the worst order for it: every text is unlike the one before.
 */
async function compareAfterClean(
  title: string,
  bareText: string,
  inputText: string,
) {
  const [bare, input] = [flat(bareText), flat(inputText)];
  const times = await measure({
    "JSON.parse of the bare text": () => JSON.parse(bare),
    "keelson": () => (decodeJson("0"), decodeJson(input)),
  }, roundsFor(bare));
  report(`${title}, each time after a clean text`, times);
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
  await compareAfterClean(
    `${label}, raw control characters`,
    clean,
    raw(clean),
  );
  await compareAfterClean(`${label}, big integers`, big, big);
  await compare(
    `${label}, in prose, with extract`,
    indented,
    `<think>They want a list [of items].</think>Here it is:\n${fence(indented)}Anything else?`,
    (input) => extractor.decodeValue(input),
  );
}

function attempt(input: string): void {
  try {
    extractor.decodeValue(input);
  } catch (error) {
    if (!(error instanceof JsonDecodeError)) throw error;
  }
}

console.log(
  "\nWith extract: the time for 4 MB of one repeated piece, over the time for 400 kB",
);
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
  ...[
    `${FENCE}json\n`,
    `${FENCE}a "`,
    "~~~a ",
    "<think>",
    '<think>["</think>',
    "\x1b[",
    '"k":[],',
  ],
];
for (const piece of PIECES) {
  const [small, large] = [4e5, 4e6].map((size) => flat(`x ${piece.repeat(size / piece.length)}.`));
  const times = await measure(
    { small: () => attempt(small!), large: () => attempt(large!) },
    { rounds: 5 },
  );
  const ratio = (times.large! / times.small!).toFixed(1);
  const time = `${times.large!.toFixed(1)} ms`;
  console.log(
    `  ${JSON.stringify(piece).padEnd(34)}${ratio.padStart(8)}x${time.padStart(14)}`,
  );
}
