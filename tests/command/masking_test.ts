import { readFileSync } from "node:fs";
import process from "node:process";
import { inspect } from "node:util";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  cmd,
  Command,
  CommandOutput,
  CommandRunner,
  run,
  Secret,
  start,
} from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import { failure, sh } from "./support.ts";

const X = "Zq7wK2mVx9";

/** Arguments, and how the last of them is shown. */
const FORMS = [
  [["--password", X], "<redacted>"],
  [["-password", X], "<redacted>"],
  [["--session-id", X], "****9"],
  [[`--access-token=${X}`], "--access-token=****"],
  [[`-Dpassword=${X}`], "-Dpassword=<redacted>"],
  [[`-DSECRET_KEY_BASE=${X}`], "-DSECRET_KEY_BASE=<redacted>"],
  [[`OPENAI_API_KEY=${X}`], "OPENAI_API_KEY=****"],
  [[`--env=TOKEN=${X}`], "--env=TOKEN=****"],
  [["--", "--password", X], "<redacted>"],
  [["--password", "--token", X], "****"],
  [["-H", `Authorization: Bearer ${X}`], "Authorization: ****"],
  [[`-HX-Api-Key:${X}`], "-HX-Api-Key:****"],
  [[`--header=Cookie: a=1; id=${X}`], "--header=Cookie: ****"],
  [["-c", `http.extraHeader=Authorization: Basic ${X}`], "http.extraHeader=Authorization: ****"],
  [[`postgres://app:${X}@db/main`], "postgres://app:<redacted>@db/main"],
  [
    [`postgres://app:pw@db/main?token=${X}&a=1`],
    "postgres://app:<redacted>@db/main?token=****&a=1",
  ],
  [[`tool --password '${X}' -v`], "tool --password '<redacted>' -v"],
  [[`tool --password --token ${X}`], "tool --password <redacted> ****"],
  [["sh", "-c", `tool --password ${X}`], "<shell command>"],
  [["/bin/bash", "-lc", `PGPASSWORD="${X}" psql`], "<shell command>"],
  [["bash", "-o", "pipefail", "-c", "-e", "--", X], "<shell command>"],
  [["C:\\Windows\\CMD.EXE", "/C", "echo", X], "<shell command>"],
  [["cmd", `/c${X}`, X], "<shell command>"],
  [["pwsh", "-NoProfile", "-Command", "echo", X], "<shell command>"],
  [["powershell.exe", "-enc", X], "<shell command>"],
  [[new Secret(X)], "<redacted>"],
  [["--session", new Secret(X)], "<redacted>"],
  [cmd`a --session=${new Secret(X)}`.args, "--session=****"],
];

const ENVIRONMENTS = [{ DB_PASSWORD: X }, { URL: `redis://:${X}@cache` }, { A: new Secret(X) }];

/** Every way in which a value is commonly printed. */
function printouts(value) {
  const deep = { depth: 20, showHidden: true };
  const own = [inspect(value, { depth: 20, customInspect: false }), JSON.stringify(value)];
  const denos = globalThis.Deno?.inspect(value, deep) ?? "";
  const text = value instanceof CommandOutput ? assertThrows(() => String(value)) : value;
  return [String(text), value.stack, inspect(value, deep), denos, ...own].join("\n");
}

function assertHidden(text, secret = X) {
  assert(!text.includes(secret), `The secret shows in ${text}`);
}

describe("a command", () => {
  it("shows each form of secret masked", () => {
    for (const [args, shown] of FORMS) {
      const command = new Command("tool", { args });
      assertEquals(JSON.parse(String(command)).at(-1), shown);
      assertHidden(printouts(command));
    }
    assertEquals(String(sh(`echo ${X}`)), '["sh", "-c", "<shell command>"]');
    assertHidden(printouts(cmd`tool ${`--password=a b ${X}`} ${`b --token "a ${X}"`}`));
    assertHidden(printouts(new Command(`tool --password ${X}`)));
    assertHidden(printouts(cmd`API_KEY=${X} tool`));
  });

  it("shows what is no secret as it is", () => {
    for (
      const args of [
        ["--max-tokens", "5", "--password-file", "a", "token", "b"],
        ["https://db:5432/a?b=c", "Accept: text/plain", "token://a", "a b", '"'],
        ["bash", "deploy.sh", "-c", "conf"],
        ["ssh", "-c", "aes128-ctr"],
      ]
    ) assertEquals(JSON.parse(String(new Command("tool", { args }))), ["tool", ...args]);
  });

  it("shows its own variables, masked, and no inherited one or input", () => {
    const env = { MODE: "fast", API_TOKEN: X, HOME: undefined };
    const command = new Command("tool", { cwd: "build", env, stdin: { text: X } });
    const shown = { cwd: "build", env: { MODE: "fast", API_TOKEN: "****", HOME: null } };
    assertEquals(command.toJSON(), { argv: ["tool"], ...shown });
    assertEquals(inspect(command), `Command ["tool"] ${JSON.stringify(shown)}`);
    assertHidden(printouts(command));
    assertHidden(printouts(command), process.env.PATH);
  });
});

describe("errors and logs", () => {
  // It prints all its arguments, and the secret alone, as a careless program does.
  const script = `echo "$@" >&2; echo "rejected '${X}'" >&2; echo ${X}; ` +
    '[ -z "$HANG" ] || exec sleep 20; exit 1';

  it("hold no secret, in any form and of any kind of failure", async () => {
    using dir = tempDir({ careless: script });
    const log = [];
    const logger = { debug: (line) => log.push(line), error: (line) => log.push(line) };
    const runner = new CommandRunner({ logger, cwd: dir.path });
    const cases = [...FORMS.map(([args]) => ({ args })), ...ENVIRONMENTS.map((env) => ({ env }))];
    for (const { args = [], env } of cases) {
      const command = cmd`sh careless ${args}`.with({ env });
      const errors = await Promise.all([
        failure(runner.run(command), "UnexpectedExit", "rejected '<redacted>'"),
        failure(runner.run(command.with({ env: { HANG: 1 } }), { timeout: 20 }), "TimedOut"),
        failure(runner.run(command, { signal: AbortSignal.abort() }), "Aborted"),
        failure(runner.run(cmd`keelson-missing ${args}`.with({ env })), "SpawnFailed"),
        failure(runner.run(cmd`true ${args} ${"\0"}`.with({ env })), "SpawnFailed"),
        failure(runner.run(command, { teeStdout: dir.path }), "OpenOutputFailed"),
      ]);
      const { output } = errors[0];
      for (const value of [...errors, output, assertThrows(() => output.json())]) {
        assertHidden(printouts(value));
      }
    }
    assert(log.length >= cases.length * 8);
    assertHidden(log.join("\n"));
  });

  it("mask the names of sensitiveFields, a runner's and a call's", async () => {
    const runner = new CommandRunner({ sensitiveFields: { tenant_option: "secret" } });
    const command = cmd`false --tenant-option ${X} --region=abcdefgh`;
    const running = runner.run(command, { sensitiveFields: { region: "low" } });
    assertEquals(
      (await failure(running, "UnexpectedExit")).command,
      '["false", "--tenant-option", "<redacted>", "--region=ab****gh"]',
    );
  });

  it("mask a secret in stderr wherever the excerpt is cut", async () => {
    const hex = (length) => fc.string({ unit: fc.constantFrom(..."QWXZ"), ...length });
    const secrets = fc.array(hex({ minLength: 6, maxLength: 40 }), { minLength: 1, maxLength: 14 });
    const padding = fc.oneof(fc.integer({ min: 1900, max: 2000 }), fc.nat(40_000));
    const repeats = fc.constantFrom(1, 3000);
    const property = fc.asyncProperty(secrets, repeats, padding, async (lines, times, after) => {
      const secret = new Secret([lines[0].repeat(times), ...lines.slice(1)].join("\n"));
      const command = sh(`yes | head -c 70000 >&2; cat >&2; printf '%${after}s.' >&2; exit 1`, {
        stdin: { text: secret },
      });
      const { message } = await failure(run(command), "UnexpectedExit");
      assert(!/[QWXZ]/.test(message) && message.endsWith("."), message);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("mask a secret that stderr has escaped, coloured, cut off or overlapped", async () => {
    for (
      const [args, printed] of [
        [["--token", 'ab"cd\\ef'], 'ab\\"cd\\\\ef'],
        [["--token", "a b/cdef"], "a%20b%2Fcdef"],
        [["db://u:p%40ssword@h"], "p@ssword"],
        [["--token", X], `${X.slice(0, 4)}\x1b[1m${X.slice(4)}`],
        [["--token", X], X.slice(0, 8)],
        [["--token", "abcdef", "--password", "defghi"], "abcdefghi"],
      ]
    ) {
      const command = sh("cat >&2; exit 1", { args, stdin: { text: `got ${printed}` } });
      const { message } = await failure(run(command), "UnexpectedExit");
      assertEquals(message.split("\n").slice(1), ["  stderr: got <redacted>"]);
    }
  });

  it("leave captured bytes and tee files raw, and print neither them nor the input", async () => {
    using dir = tempDir();
    const stdin = { text: "private words" };
    const command = sh('cat; echo "$2" >&2; exit 1', { args: ["--token", X], stdin });
    const child = start(command, { teeStderr: dir.file("log") });
    const error = await failure(child.wait(), "UnexpectedExit");
    assertEquals(error.output.stderr, `${X}\n`);
    assertEquals(readFileSync(dir.file("log"), "utf8"), `${X}\n`);
    assertHidden(printouts(error) + printouts(child), "private words");
    assertHidden(printouts(error), "Uint8Array");
    assertStringIncludes(inspect(error), "stdoutBytes: 13");
  });
});
