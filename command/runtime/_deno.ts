import {
  type ByteSource,
  type Child,
  CHUNK_SIZE,
  codedError,
  ignore,
  type OpenFile,
  type Runtime,
  type SpawnRequest,
  writeAll,
} from "./_interface.ts";

export const denoRuntime: Runtime = {
  isWindows: () => Deno.build.os === "windows",
  mayRun: (command) => Deno.permissions.querySync({ name: "run", command }).state === "granted",
  inheritedEnv: () => Deno.env.toObject(),
  readableEnv(names) {
    const mayRead = (variable?: string) =>
      Deno.permissions.querySync({ name: "env", variable }).state === "granted";
    if (mayRead()) return Deno.env.toObject();
    return Object.fromEntries(names.filter(mayRead).map((name) => [name, Deno.env.get(name)]));
  },
  spawn,
  killGroup(group, signal) {
    try {
      Deno.kill(-group, signal);
    } catch (error) {
      throw error instanceof Deno.errors.NotFound ? codedError("ESRCH") : error;
    }
  },
  open,
  echo: (stream, bytes) => writeAll((rest) => Deno[stream].write(rest), bytes),
  unrefTimer: (timer) => Deno.unrefTimer(timer),
};

function spawn(request: SpawnRequest): Child {
  const child = spawnProcess(request);
  const writer = request.stdin === "piped" ? child.stdin.getWriter() : undefined;
  const piped = request.output === "piped";
  let writesBegun = 0;
  let writesDone = 0;
  return {
    pid: child.pid,
    status: child.status.then(({ code, signal }) => signal ? { signal } : { code }),
    stdin: writer && {
      async write(bytes) {
        writesBegun++;
        await writer.write(bytes);
        writesDone++;
      },
      close: () => void writer.abort().catch(ignore),
    },
    stdout: piped ? sourceOf(child.stdout) : undefined,
    stderr: piped ? sourceOf(child.stderr) : undefined,
    // A pipe's first write waits for the event loop, and a later one for the write before it.
    writesAtOnce: () => writesDone > 0 && writesDone === writesBegun,
    kill(signal) {
      try {
        child.kill(signal);
      } catch {
        // It has exited, or it runs as another user.
      }
    },
    unref: () => child.unref(),
  };
}

function spawnProcess(request: SpawnRequest): Deno.ChildProcess {
  try {
    return new Deno.Command(request.program, {
      args: [...request.args],
      cwd: request.cwd,
      env: request.env,
      clearEnv: request.clearEnv,
      stdin: request.stdin,
      stdout: request.output,
      stderr: request.output,
      detached: request.detached,
      windowsRawArguments: request.verbatim,
    }).spawn();
  } catch (error) {
    // Only the message tells these cases from a missing program and a missing grant.
    const { name, message } = error as Error;
    if (/: (?:No such cwd|cwd is not a directory) '/.test(message)) throw codedError("NoDirectory");
    if (name === "NotCapable" && /\b(?:DY)?LD_/.test(message)) throw codedError("LoaderVariable");
    throw error;
  }
}

// Reading into one buffer again and again is twice as fast as the default reader, which allocates.
function sourceOf(stream: ReadableStream<Uint8Array>): ByteSource {
  const reader = stream.getReader({ mode: "byob" });
  let buffer = new ArrayBuffer(1024); // Most programs say little, and a full-size buffer costs time.
  return {
    async read() {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return undefined;
      const outgrown = value.length === value.buffer.byteLength && value.length < CHUNK_SIZE;
      buffer = outgrown ? new ArrayBuffer(CHUNK_SIZE) : value.buffer;
      return value;
    },
    close: () => void reader.cancel().catch(ignore),
  };
}

function open(path: string | URL, mode: "read" | "write"): OpenFile {
  const file = Deno.openSync(
    path,
    mode === "read" ? { read: true } : { write: true, create: true },
  );
  const info = file.statSync();
  let buffer: Uint8Array | undefined;
  return {
    identity: info.isFile ? `${info.dev}:${info.ino ?? path}` : undefined,
    isDirectory: info.isDirectory,
    truncate: () => file.truncateSync(),
    async read() {
      const count = await file.read(buffer ??= new Uint8Array(CHUNK_SIZE));
      return count === null ? undefined : buffer.subarray(0, count);
    },
    write: (bytes) => writeAll((rest) => file.write(rest), bytes),
    close: () => file.close(),
  };
}
