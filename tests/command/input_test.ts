import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, run, Secret } from "@keelson/kit/command";
import { runScript, tempDir } from "../support/runtime.ts";
import { failure, fixture, itOnLinux, MIB, sh, sleep } from "./support.ts";

const cat = (stdin, options) => run(cmd`cat`.with({ stdin }), options);

function streamOf(...chunks) {
  return new ReadableStream({
    pull: (controller) => chunks.length ? controller.enqueue(chunks.shift()) : controller.close(),
  });
}

describe("stdin", () => {
  it("is empty by default, and cat returns on every kind of empty input", async () => {
    using dir = tempDir({ empty: "" });
    const inputs = [{ text: "" }, { bytes: new Uint8Array() }, { file: dir.file("empty") }];
    for (const stdin of [undefined, "null", ...inputs, { stream: streamOf("") }]) {
      assertEquals((await cat(stdin, { timeout: "15s" })).stdoutBytes.length, 0);
    }
  });

  it("takes text, also as a secret", async () => {
    assertEquals((await cat({ text: "é😀\r\n" })).stdout, "é😀\r\n");
    assertEquals((await cat({ text: new Secret("pw") })).stdout, "pw");
  });

  it("passes more bytes than a pipe holds, from an array, a file or a stream", async () => {
    const bytes = randomBytes(3 * MIB + 1);
    using dir = tempDir({ data: bytes });
    const halves = () => [bytes.subarray(0, MIB), bytes.subarray(MIB)];
    const streams = [{ stream: streamOf(...halves()) }, { stream: Readable.from(halves()) }];
    for (const stdin of [{ bytes }, { file: dir.file("data") }, ...streams]) {
      assert(bytes.equals((await cat(stdin)).stdoutBytes));
    }
  });

  it("joins a character that a stream of text splits", async () => {
    assertEquals((await cat({ stream: streamOf("a\ud83d", "\ude00b") })).stdout, "a😀b");
  });

  it("is the parent's own with inherit", () => {
    assertEquals(runScript(fixture("pass_through"), { input: "typed" }).stdout, "typed|typed");
  });

  it("may be ignored: 8 MiB to `true` succeeds, and to `exit 7` gives 7", async () => {
    const stdin = { bytes: new Uint8Array(8 * MIB) };
    assertEquals((await run(cmd`true`.with({ stdin }))).exitCode, 0);
    assertEquals((await failure(run(sh("exit 7", { stdin })), "UnexpectedExit")).exitCode, 7);
  });

  it("cancels a stream that outlasts the child", async () => {
    let cancelled = false;
    const stream = new ReadableStream({ cancel: () => void (cancelled = true) });
    const nodeStream = new PassThrough();
    await run(cmd`true`.with({ stdin: { stream } }));
    await run(cmd`true`.with({ stdin: { stream: nodeStream } }));
    assertEquals([cancelled, nodeStream.destroyed], [true, true]);
  });

  it("stops reading an endless stream when the child has had enough", async () => {
    async function* endless() {
      while (true) yield "y\n".repeat(1000);
    }
    const output = await run(cmd`head -n 2`.with({ stdin: { stream: endless() } }));
    assertEquals(output.stdout, "y\ny\n");
  });

  it("ends the child before it can take a broken stream for a whole one", async () => {
    using dir = tempDir();
    const cause = new Error("connection lost");
    async function* broken() {
      yield "half";
      await sleep(50);
      throw cause;
    }
    const command = sh("read -r all; : >committed", { stdin: { stream: broken() }, cwd: dir.path });
    assertStrictEquals((await failure(run(command), "WriteInputFailed")).cause, cause);
    assert(!existsSync(dir.file("committed")));
  });

  it("refuses a stream of anything but bytes and text", async () => {
    await failure(cat({ stream: streamOf(5) }), "WriteInputFailed", "gave a number");
  });

  it("refuses a stream that has been used, but not one whose run never started", async () => {
    const stdin = { stream: streamOf("once") };
    await failure(run(cmd`keelson-missing`.with({ stdin })), "SpawnFailed");
    assertEquals((await cat(stdin)).stdout, "once");
    await failure(cat(stdin), "OpenInputFailed", "already been used");
  });

  itOnLinux("ends the run if the input file opens and then cannot be read", async () => {
    const { output } = await failure(cat({ file: "/proc/self/mem" }), "WriteInputFailed", "mem");
    assertEquals(output.signal, "SIGTERM");
  });

  it("names an input file that cannot be opened", async () => {
    using dir = tempDir();
    await failure(cat({ file: dir.file("gone") }), "OpenInputFailed", 'gone": no such file');
    await failure(cat({ file: dir.path }), "OpenInputFailed", "it is a directory");
  });
});
