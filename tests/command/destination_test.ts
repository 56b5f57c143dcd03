import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, symlinkSync } from "node:fs";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { cmd, CommandError, CommandRunner, run, start } from "@keelson/kit/command";
import { tempDir } from "../support/runtime.ts";
import { collect, failure, itOnLinux, MIB, runSnippet, sh, snippet } from "./support.ts";

const read = (path) => readFileSync(path, "utf8");
const BOTH = "echo out; echo err >&2";
const itWithPerl = spawnSync("perl", ["-MFcntl", "-e1"]).status === 0 ? it : it.skip;

describe("stdout and stderr", () => {
  it("go to the parent's own streams, or nowhere", () => {
    for (
      const [options, ...expected] of [
        [{ stdout: "inherit" }, "out\n|err", ""],
        [{ stderr: "inherit" }, "out|", "err\n"],
        [{ stdout: "inherit", stderr: "stdout" }, "out\nerr\n|", ""],
        [{ stdout: "inherit", stderr: "inherit", echo: true }, "out\n|", "err\n"],
        [{ stdout: "null", stderr: "null" }, "|", ""],
        [{ stdout: "null", stderr: "stdout" }, "|", ""],
        [{ stdout: "null", echo: true }, "out\n|err", "err\n"],
      ]
    ) {
      const { stdout, stderr } = runSnippet(`
        const output = await run(sh("${BOTH}"), ${JSON.stringify(options)});
        const captured = ${options.stdout ? '""' : "output.text()"};
        process.stdout.write(captured + "|" + output.stderr.trim());`);
      assertEquals([stdout, stderr], expected, JSON.stringify(options));
    }
  });

  it("go to files in place of the capture, and stderr is still quoted", async () => {
    using dir = tempDir({ out: "old and longer", err: "old\n" });
    const options = {
      stdout: { file: dir.file("out") },
      stderr: { file: dir.file("err"), append: true },
    };
    const { output } = await failure(
      run(sh(`${BOTH}; exit 1`), options),
      "UnexpectedExit",
      "stderr: err",
    );
    assertEquals([read(dir.file("out")), read(dir.file("err"))], ["out\n", "old\nerr\n"]);
    assertEquals([output.stdoutBytes.length, output.stderrBytes.length, output.stdoutTruncated], [
      0,
      0,
      false,
    ]);
  });

  it("never empty the input file, or a file of a run that cannot start", async () => {
    using dir = tempDir({ data: "precious" });
    const file = dir.file("data");
    const sort = cmd`sort`.with({ stdin: { file } });
    for (const command of [sort, sort.pipe(cmd`cat`)]) {
      await failure(run(command, { stdout: { file } }), "OpenOutputFailed", "also the input file");
    }
    await failure(run(cmd`true`.pipe(cmd`keelson-missing`), { stdout: { file } }), "SpawnFailed");
    assertEquals(read(file), "precious");
  });

  it("write a file that several options name once, and append if any says so", async () => {
    using dir = tempDir({ log: "old\n" });
    const file = dir.file("log");
    const options = {
      stdout: { file },
      stderr: "stdout",
      teeStdout: file,
      teeStderr: { file, append: true },
    };
    await run(sh(BOTH), options);
    assertEquals(read(file).split("\n").sort(), ["", "err", "old", "out"]);
  });

  it("can be read by a loop on their way to a file", async () => {
    using dir = tempDir();
    const child = start(cmd`seq 2`, { stdout: { file: dir.file("log") } });
    assertEquals([await collect(child.lines()), read(dir.file("log"))], [["1", "2"], "1\n2\n"]);
  });

  it("refuse a tee of what is inherited", async () => {
    const options = { stdout: "inherit", teeStdout: "log" };
    await assertRejects(() => run(cmd`true`, options), TypeError, "Use echo: true");
  });
});

describe('stderr: "stdout"', () => {
  it("merges in the order of writes that are apart in time, and still quotes stderr", async () => {
    const script = "echo 1; read a; echo 2 >&2; read a; echo 3; exit 1";
    const child = start(sh(script, { stdin: "pipe" }), { stderr: "stdout" });
    for await (const line of child.lines()) {
      if (line === "3") break;
      await child.write("\n");
    }
    const { output } = await failure(child.wait(), "UnexpectedExit", "stderr: 2");
    assertEquals([output.lines(), output.stderrBytes.length], [["1", "2", "3"], 0]);
  });

  it("keeps the order within each stream, and each line that was written whole", async () => {
    const count = (name) =>
      `i=0; while [ $i -lt 5000 ]; do i=$((i+1)); echo "${name} é😀 $i"; done`;
    const output = await run(sh(`${count("a")} & ${count("b")} >&2; wait`), { stderr: "stdout" });
    for (const name of ["a", "b"]) {
      assertEquals(
        output.lines().filter((line) => line.startsWith(name)),
        Array.from({ length: 5000 }, (_, index) => `${name} é😀 ${index + 1}`),
      );
    }
  });

  it("puts nothing inside a character, and loses no broken one", async () => {
    const script = "printf '\\303'; sleep 0.1; printf x >&2; sleep 0.1; printf '\\251\\303'";
    const output = await run(sh(script), { stderr: "stdout" });
    assertEquals(output.stdoutLossyText().replace("x", ""), "é\ufffd");
  });
});

describe("a tee", () => {
  it("appends if asked, so a runner keeps one log", async () => {
    using dir = tempDir();
    const runner = new CommandRunner({ teeStdout: { file: dir.file("log"), append: true } });
    for (const word of ["a", "b"]) assertEquals((await runner.run(cmd`echo ${word}`)).text(), word);
    assertEquals(read(dir.file("log")), "a\nb\n");
  });

  itOnLinux("never empties the file that the parent's own output goes to", async () => {
    using dir = tempDir();
    symlinkSync("/dev/stdout", dir.file("link"));
    const args = snippet(`
      for (const name of ["/dev/stdout", "/dev/fd/1", "/dev/stderr", "link"]) {
        await run(cmd\`echo \${name}\`, { teeStdout: name });
      }
      console.log("last");`);
    for (const script of ['echo first >log; "$@" >>log 2>&1', '{ echo first; "$@"; } >log 2>&1']) {
      await run(sh(script, { args, cwd: dir.path }));
      assertEquals(
        read(dir.file("log")),
        "first\n/dev/stdout\n/dev/fd/1\n/dev/stderr\nlink\nlast\n",
      );
    }
  });
});

describe("echo", () => {
  itWithPerl(
    "loses and repeats no byte on a pipe that another process made non-blocking",
    async () => {
      const lines = [0, 1, 80, 1023, 1024, 4095, 4096, 9000].map((size) => `${"x".repeat(size)}\n`);
      const data = `${lines.join("").repeat(8)}${
        Array.from({ length: 20_000 }, (_, n) => n).join("\n")
      }`;
      // The second fills the pipe exactly, so that the piece with no line end finds it full.
      using dir = tempDir({ mixed: data, full: `${"1234567\n".repeat(8192)}end` });
      const unblock = "perl -MFcntl -e 'fcntl(STDOUT, F_SETFL, O_NONBLOCK)'";
      const slowly =
        "perl -e 'while (sysread(STDIN, $b, 5000)) { print $b; select($x, $x, $x, 0.002) }'";
      const wait = "until [ -e began ]; do sleep 0.02; done; sleep 0.3; rm began";
      for (const [name, redirect] of [["mixed", ""], ["mixed", ">&2"], ["full", ""]]) {
        const args = snippet(
          `await run(sh(": >began; cat ${name} ${redirect}"), { echo: true }); process.exit()`,
        );
        const script = `{ ${unblock}; "$@" 2>&1; } | { ${wait}; ${slowly}; }`;
        const output = await run(sh(script, { args, cwd: dir.path }));
        assert(
          output.stdout === read(dir.file(name)),
          `${name}: got ${output.stdoutBytes.length} bytes`,
        );
      }
    },
  );

  itOnLinux("fails the run when the parent's disk is full", async () => {
    const args = snippet(
      "await run(cmd`echo a`, { echo: true }).catch((e) => console.error(e.kind))",
    );
    const output = await run(sh('"$@" >/dev/full', { args }), { successCodes: "any" });
    assertEquals(output.stderr, "WriteOutputFailed\n");
  });
});

describe('keep: "tail"', () => {
  it("keeps exactly the end, and says whether there was more", async () => {
    const data = randomBytes(MIB);
    const size = fc.oneof(fc.nat(3), fc.nat(200_000), fc.nat(data.length));
    const property = fc.asyncProperty(size, size, async (length, limit) => {
      const bytes = data.subarray(0, length);
      const output = await run(cmd`cat`.with({ stdin: { bytes } }), {
        maxOutputBytes: limit,
        keep: "tail",
      });
      assert(bytes.subarray(Math.max(0, length - limit)).equals(output.stdoutBytes));
      assertEquals(output.stdoutTruncated, length > limit);
    });
    await fc.assert(property, {
      seed: 1,
      numRuns: 40,
      examples: [[5, 5], [6, 5], [5, 0], [MIB, Infinity]],
    });
  });

  it("leaves out a character that the limit cut in two, and no other", async () => {
    const options = { maxOutputBytes: 4, keep: "tail" };
    assertEquals((await run(cmd`printf 😀a`, options)).text(), "a");
    const broken = await run(sh("printf 'abcde\\303'"), options);
    assertThrows(() => broken.text(), CommandError, "invalid UTF-8");
  });

  it("holds for the limit that a loop brings", async () => {
    const child = start(sh("seq 300000 >&2"), { keep: "tail" });
    await collect(child.chunks("stderr"));
    const output = await child.wait();
    assertEquals([output.stderrBytes.length, output.stderr.slice(-8)], [MIB, "\n300000\n"]);
  });
});

describe("text() and lines()", () => {
  it("drop one final line end and nothing else", async () => {
    for (
      const [printed, text, lines] of [
        ["", "", []],
        ["\n", "", [""]],
        [" a \n", " a ", [" a "]],
        ["a\r\nb\r\n", "a\r\nb", ["a", "b"]],
        ["a\n\n", "a\n", ["a", ""]],
        ["a\nb\r", "a\nb\r", ["a", "b\r"]],
      ]
    ) {
      const output = await run(cmd`printf %s ${printed}`);
      assertEquals([output.text(), output.lines()], [text, lines]);
    }
  });
});
