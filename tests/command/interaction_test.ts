import { randomBytes } from "node:crypto";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cmd, run, Secret, start } from "@keelson/kit/command";
import { collect, failure, isAlive, MIB, pidsIn, sh, sleep } from "./support.ts";

const decode = (bytes) => new TextDecoder().decode(bytes);
const cat = cmd`cat`.with({ stdin: "pipe" });

describe("chunks()", () => {
  it("gives a prompt that ends no line, on either stream", async () => {
    await using child = start(
      sh("printf 'Name? '; read a; printf 50%% >&2; read b", { stdin: "pipe" }),
    );
    assertEquals(decode((await child.chunks().next()).value), "Name? ");
    await child.write("a\n");
    assertEquals(decode((await child.chunks("stderr").next()).value), "50%");
  });

  it("gives every byte, in arrays that stay as they are", async () => {
    const bytes = randomBytes(3 * MIB);
    const chunks = await collect(start(cmd`cat`.with({ stdin: { bytes } })).chunks());
    assert(bytes.equals(await new Blob(chunks).arrayBuffer().then((all) => new Uint8Array(all))));
  });

  it("goes on where lines() stopped, and then throws the run's failure", async () => {
    const child = start(sh("printf 'a\\nb'; exit 2"));
    for await (const _ of child.lines()) break;
    const chunks = child.chunks();
    assertEquals(decode((await chunks.next()).value), "b");
    await failure(chunks.next(), "UnexpectedExit");
  });

  it("refuses a stream that does not come here", async () => {
    await using child = start(cmd`true`, { stdout: "null", stderr: "stdout" });
    assertThrows(() => child.chunks(), TypeError, '"stdout" sends it elsewhere');
    assertThrows(() => child.lines("stderr"), TypeError, '"stderr" sends it elsewhere');
    assertThrows(() => child.chunks("stdin"), TypeError, "the stream");
  });
});

describe("write()", () => {
  it("keeps the order and the content of writes that nobody awaits", async () => {
    const child = start(cat);
    const bytes = new Uint8Array(MIB).fill(97);
    child.write("é");
    child.write(bytes);
    bytes.fill(98);
    child.write("");
    child.write(new Secret("!"));
    child.closeStdin();
    assertEquals((await child.wait()).text(), `é${"a".repeat(MIB)}!`);
    await child.closeStdin();
    assertThrows(() => child.write("late"), TypeError, "closeStdin()");
  });

  it("waits while the child does not read, and fails when it has gone", async () => {
    const child = start(cmd`sleep 20`.with({ stdin: "pipe" }));
    const writes = [child.write(new Uint8Array(8 * MIB)), child.write("more")];
    assertEquals(await Promise.race([writes[0], sleep(100).then(() => "waits")]), "waits");
    await child.kill();
    for (const write of writes) await failure(write, "WriteInputFailed", "reads no more");
  });

  it("does not fail a run that has no use for it", async () => {
    const child = start(cmd`true`.with({ stdin: "pipe" }));
    await child.wait();
    child.write("unheard");
    await failure(child.write("a"), "WriteInputFailed");
    assertEquals((await child.wait()).exitCode, 0);
  });

  it("has a Secret masked in the error, however long", async () => {
    for (const secret of ["Zq7wK2mVx9", "QW".repeat(60_000)]) {
      const child = start(sh("echo start >&2; cat >&2; exit 1", { stdin: "pipe" }));
      for await (const _ of child.lines("stderr")) break;
      await child.write(new Secret(secret));
      await child.closeStdin();
      const { message } = await failure(child.wait(), "UnexpectedExit");
      assertEquals(message.split("\n").slice(1), ["  stderr: start", "  stderr: <redacted>"]);
    }
  });

  it('needs stdin: "pipe", which needs start()', async () => {
    await using plain = start(cmd`cat`.with({ stdin: { text: "a" } }));
    assertThrows(() => plain.write("a"), TypeError, 'stdin: "pipe"');
    assertThrows(() => plain.closeStdin(), TypeError, 'stdin: "pipe"');
    await using piped = start(cat);
    assertThrows(() => piped.write(5), TypeError, "got a number");
    await assertRejects(() => run(cat), TypeError, "only start()");
  });
});

describe("signal()", () => {
  it("reaches the child alone, and no SIGKILL follows", async () => {
    const script =
      "trap 'echo hup' HUP; trap 'echo term' TERM; sleep 20 & echo $!; while :; do wait; done";
    await using child = start(sh(script), { killGrace: 10 });
    const lines = child.lines();
    const [worker] = pidsIn((await lines.next()).value, 1);
    for (const [name, answer] of [["SIGHUP", "hup"], ["SIGTERM", "term"], ["SIGHUP", "hup"]]) {
      child.signal(name);
      assertEquals((await lines.next()).value, answer);
      await sleep(50);
    }
    assertEquals([child.pid, worker].map(isAlive), [true, true]);
  });

  it("that ends the child is an UnexpectedExit, and a later one does nothing", async () => {
    const child = start(cmd`sleep 20`.pipe(cmd`sleep 20`));
    assertThrows(() => child.signal("HUP"), TypeError, "SIGHUP");
    child.signal("SIGUSR2");
    assertEquals((await failure(child.wait(), "UnexpectedExit")).signal, "SIGUSR2");
    child.signal("SIGKILL");
  });
});
