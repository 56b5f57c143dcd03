import { randomBytes } from "node:crypto";
import { linkSync, readFileSync, symlinkSync } from "node:fs";
import { assert, assertEquals, assertInstanceOf, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { cmd, CommandError, run } from "@keelson/kit/command";
import { JsonDecodeError } from "@keelson/kit/json";
import { t } from "@keelson/kit/value";
import { runScript, scriptArgv, tempDir } from "../support/runtime.ts";
import { assertGone, failure, fixture, itOnLinux, MIB, pidsIn, sh } from "./support.ts";

const read = (path) => readFileSync(path, "utf8");

function assertInvalid(action, part) {
  const error = assertThrows(action, CommandError, part);
  assertEquals(error.kind, "InvalidOutput");
  return error;
}

describe("capture", () => {
  it("keeps exactly the head, and says whether there was more", async () => {
    const data = randomBytes(5 * MIB);
    const size = fc.oneof(fc.nat(3), fc.nat(200_000), fc.nat(data.length));
    const property = fc.asyncProperty(size, size, async (length, limit) => {
      const bytes = data.subarray(0, length);
      const output = await run(cmd`cat`.with({ stdin: { bytes } }), { maxOutputBytes: limit });
      assert(bytes.subarray(0, limit).equals(output.stdoutBytes));
      assertEquals(output.stdoutTruncated, length > limit);
      assertEquals(output.stdoutBytes.buffer.byteLength, output.stdoutBytes.length);
    });
    const examples = [[5, 5], [6, 5], [0, 0], [data.length, Infinity]];
    await fc.assert(property, { seed: 1, numRuns: 30, examples });
  });

  it("limits each stream by itself", async () => {
    const both = sh("printf abcd; printf wxyz >&2");
    const output = await run(both, { maxStderrBytes: 9, maxOutputBytes: 2 });
    assertEquals([output.stdoutText(), output.stdoutTruncated], ["ab", true]);
    assertEquals([output.stderrText(), output.stderrTruncated], ["wxyz", false]);
  });
});

describe("text", () => {
  it("is exact, with its byte-order mark and line endings", async () => {
    assertEquals((await run(cmd`printf ${"\ufeffa\r\n"}`)).stdoutText(), "\ufeffa\r\n");
  });

  it("refuses invalid UTF-8 unless it is asked to be lossy", async () => {
    const output = await run(sh("printf 'a\\377'; printf 'b\\303' >&2"));
    assertInvalid(() => output.stdoutText(), "stdoutLossyText()");
    assertInvalid(() => output.stderrText(), "stderrLossyText()");
    assertEquals([output.stdoutLossyText(), output.stderrLossyText()], ["a\ufffd", "b\ufffd"]);
  });

  it("leaves out a character that the limit cut in two", async () => {
    const output = await run(cmd`printf a😀`, { maxOutputBytes: 3 });
    assertEquals([output.stdoutText(), output.stdoutLossyText()], ["a", "a"]);
  });
});

describe("json()", () => {
  it("decodes stdout, with or without a schema", async () => {
    const output = await run(cmd`echo '{"port": 80, "id": 9007199254740993}'`);
    assertEquals(output.json(), { port: 80, id: 9007199254740993n });
    assertEquals(output.json(t.object({ port: t.uint16, id: t.int64 })).port, 80);
    const error = assertInvalid(() => output.json(t.object({ port: t.bool })), "port");
    assertInstanceOf(error.cause, JsonDecodeError);
  });

  it("refuses truncated output, even if what is left is JSON", async () => {
    const output = await run(cmd`echo 12345`, { maxOutputBytes: 2 });
    assertInvalid(() => output.json(), "cut at 2 bytes");
  });
});

describe("tee files", () => {
  it("get every byte whatever the limit, in place of what they held", async () => {
    using dir = tempDir({ out: "old and longer" });
    const options = { teeStdout: dir.file("out"), teeStderr: dir.file("err"), maxOutputBytes: 1 };
    await failure(run(sh("printf abc; printf xyz >&2; exit 1"), options), "UnexpectedExit");
    assertEquals([read(dir.file("out")), read(dir.file("err"))], ["abc", "xyz"]);
  });

  it("may be one file for both streams", async () => {
    using dir = tempDir();
    const options = { teeStdout: dir.file("log"), teeStderr: `${dir.path}/./log` };
    await run(sh("yes a | head -c 300000 & yes b | head -c 200000 >&2; wait"), options);
    const log = read(dir.file("log"));
    assertEquals([log.length, log.split("a").length - 1], [500_000, 150_000]);
  });

  it("may be a device", async () => {
    assertEquals((await run(cmd`echo a`, { teeStdout: "/dev/null" })).stdoutText(), "a\n");
  });

  it("are refused if they are the input file under any name, and nothing is emptied", async () => {
    using dir = tempDir({ data: "precious", log: "earlier" });
    symlinkSync(dir.file("data"), dir.file("soft"));
    linkSync(dir.file("data"), dir.file("hard"));
    const command = cmd`cat`.with({ stdin: { file: dir.file("data") } });
    for (const name of ["data", "soft", "hard"]) {
      const options = { teeStdout: dir.file("log"), teeStderr: dir.file(name) };
      await failure(run(command, options), "OpenOutputFailed", "also the input file");
    }
    assertEquals([read(dir.file("data")), read(dir.file("log"))], ["precious", "earlier"]);
  });

  it("keep their content if the program cannot start", async () => {
    using dir = tempDir({ log: "earlier" });
    await failure(run(cmd`keelson-missing`, { teeStdout: dir.file("log") }), "SpawnFailed");
    assertEquals(read(dir.file("log")), "earlier");
  });

  it("are named if they cannot be opened", async () => {
    using dir = tempDir();
    const teeStdout = dir.file("gone/log");
    await failure(run(cmd`true`, { teeStdout }), "OpenOutputFailed", 'log": no such file');
  });

  itOnLinux("end the run when the disk is full, which stays the failure reported", async () => {
    const running = run(sh("echo $$; exec sleep 20"), { teeStdout: "/dev/full" });
    const { output } = await failure(running, "WriteOutputFailed", "no space");
    assertEquals(output.signal, "SIGTERM");
    assertGone(pidsIn(output.stdoutText(), 1));
  });
});

describe("echo", () => {
  it("passes both streams on, and still captures", () => {
    const { stdout, stderr } = runScript(fixture("pass_through"), { input: "a" });
    assertEquals([stdout, stderr], ["a|a", "note\n"]);
  });

  it("does not fail the run if the parent's reader has left", async () => {
    const args = scriptArgv(fixture("pass_through"), { args: ["quiet"] });
    const output = await run(sh('seq 200000 | "$@" | head -n 1', { args }));
    assertEquals([output.stdoutText(), output.stderrText()], ["1\n", "note\n1288895\n"]);
  });
});
