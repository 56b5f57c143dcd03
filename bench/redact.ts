// Masking a log with 1 secret and with 100, through `redact` and through `keelson run --redact`.
import { Config, objectSource } from "../config/mod.ts";
import { scriptArgv } from "../tests/support/runtime.ts";
import { measure, report } from "./measure.ts";

const CLI = new URL("../config/cli/mod.ts", import.meta.url);

/** Seeded, and of the letters that the log has too, so that many a secret seems to begin. */
function randomText(length: number, seed: number): string {
  const letters = "abcdefghijklmnopqrstuvwxyz0123456789";
  const next = (): number => seed = seed * 48_271 % 2_147_483_647;
  return Array.from({ length }, () => letters[next() % letters.length]).join(
    "",
  );
}

const SECRETS = Array.from(
  { length: 100 },
  (_, index) => randomText(32, 1_000_003 * (index + 1)),
);
const variables = (count: number): Record<string, string> =>
  Object.fromEntries(
    SECRETS.slice(0, count).map((secret, index) => [`TOKEN_${index}`, secret]),
  );

/** The first secret is on every 500th line. */
const plainLine = (index: number): string =>
  `2026-03-01T12:00:00Z INFO GET /orders/${index} took ${index % 97} ms, request ` +
  (index % 500 === 0 ? SECRETS[0] : randomText(32, 7919 * index));
const jsonLine = (index: number): string =>
  JSON.stringify({
    level: "info",
    body: JSON.stringify({ q: "a%20b", text: plainLine(index) }),
  });
const logOf = (lines: number, line: typeof plainLine, end = "\n"): string =>
  Array.from({ length: lines }, (_, index) => line(index) + end).join("");

function check(masked: string): void {
  if (!masked.includes("<redacted>") || masked.includes(SECRETS[0]!)) {
    throw new Error("Not masked");
  }
}

const titled = (title: string, log: string): string =>
  `${title}, ${(log.length / 1000).toFixed(1)} kB`;

const [one, hundred] = [1, 100].map((count) => Config.from(objectSource(variables(count))));
for (
  const [title, log, calls] of [
    ["one line", logOf(1, plainLine), 5000],
    ["a plain log", logOf(20_000, plainLine), 1],
    ["a log of JSON with escapes", logOf(20_000, jsonLine), 1],
  ] as const
) {
  for (const config of [one!, hundred!]) check(config.redact(log));
  const contenders = {
    "1 secret": () => one!.redact(log),
    "100 secrets": () => hundred!.redact(log),
  };
  report(titled(`redact: ${title}`, log), await measure(contenders, { calls }));
}

const folder = Deno.makeTempDirSync();

function runWith(count: number): void {
  const args = ["run", `${count}.env`, "--redact", "--", "cat", "log"];
  const [deno, ...rest] = scriptArgv(CLI, { args });
  const { stdout } = new Deno.Command(deno, {
    args: rest,
    cwd: folder,
    stderr: "inherit",
  })
    .outputSync();
  check(new TextDecoder().decode(stdout));
}

try {
  for (const count of [1, 100]) {
    const lines = Object.entries(variables(count)).map((pair) => `${pair.join("=")}\n`);
    Deno.writeTextFileSync(`${folder}/${count}.env`, lines.join(""));
  }
  for (
    const [title, log] of [
      ["a plain log", logOf(3000, plainLine)],
      ["a plain log", logOf(300_000, plainLine)],
      ["the same as one line", logOf(300_000, plainLine, " ")],
    ] as const
  ) {
    Deno.writeTextFileSync(`${folder}/log`, log);
    const contenders = {
      "1 secret": () => runWith(1),
      "100 secrets": () => runWith(100),
    };
    report(
      titled(`run --redact: ${title}`, log),
      await measure(contenders, { rounds: 5 }),
    );
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
