import {
  type ByteSource,
  type Child,
  CHUNK_SIZE,
  codedError,
  codeOf,
  ignore,
  type SpawnRequest,
} from "./_interface.ts";
import { variable, windowsCandidates } from "./_windows.ts";

export function mayRun(command?: string): boolean {
  return Deno.permissions.querySync({ name: "run", command }).state === "granted";
}

function mayRead(variable?: string): boolean {
  return Deno.permissions.querySync({ name: "env", variable }).state === "granted";
}

/** What is known of a file, if it exists and may be looked at with no prompt. */
export function statOf(path: string): Deno.FileInfo | undefined {
  if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return undefined;
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

export function readableEnv(names: readonly string[]): Record<string, string | undefined> {
  if (mayRead()) return Deno.env.toObject();
  return Object.fromEntries(names.filter(mayRead).map((name) => [name, Deno.env.get(name)]));
}

export function spawn(request: SpawnRequest): Child {
  const child = spawnFirstFound(request);
  const writer = request.stdin === "piped" ? child.stdin.getWriter() : undefined;
  const stdout = request.stdout === "piped" ? sourceOf(child.stdout) : undefined;
  const letGo = request.outlivesCrash && !request.detached ? spareFromCrash(child) : ignore;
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
    stdout,
    stderr: request.stderr === "piped" ? sourceOf(child.stderr) : undefined,
    breakStdout: () => Promise.resolve(stdout?.close()),
    // A pipe's first write waits for the event loop, and a later one for the write before it.
    writesAtOnce: () => writesDone > 0 && writesDone === writesBegun,
    kill(signal) {
      try {
        child.kill(signal);
      } catch {
        // It has exited, or it runs as another user.
      }
    },
    unref() {
      letGo();
      child.unref();
    },
  };
}

/**
 * After an uncaught error, Deno sends SIGKILL to each child that holds the process open. So a timer
 * holds it open in the child's place. Gives a function that ends that hold.
 */
function spareFromCrash(child: Deno.ChildProcess): () => void {
  const timer = setInterval(ignore, 2 ** 30);
  let isHeld = true;
  const letGo = () => {
    isHeld = false;
    clearInterval(timer);
  };
  const exited = () => {
    if (isHeld) child.ref(); // Its pipes may have more to say.
    letGo();
  };
  child.unref();
  child.status.then(exited, exited);
  return letGo;
}

/** Deno reads a relative folder on PATH from the parent's directory, and a shell from the child's. */
function spawnFirstFound(request: SpawnRequest): Deno.ChildProcess {
  const { program, cwd } = request;
  const folders = cwd === undefined || /[/\\]/.test(program) ? [] : searchPath(request);
  if (folders.every(isAbsolute)) return spawnProcess(program, request);
  // Trying each in turn needs no permission to read the folders.
  let failure = codedError("ENOENT");
  const base = cwd instanceof URL
    ? decodeURI(cwd.pathname.replace(/%(?![\da-f]{2})/gi, "%25"))
    : cwd;
  for (const path of candidates(request, folders)) {
    const whole = isAbsolute(path) ? path : `${base}/${path}`;
    // Deno would prompt for each file that is not granted, even for one that does not exist.
    if (!mayRun() && !mayRun(whole)) continue;
    try {
      return spawnProcess(path, request);
    } catch (error) {
      const code = codeOf(error);
      if (code === "EACCES") failure = codedError(code);
      else if (code === "ENOENT" && statOf(whole)) failure = codedError("NoInterpreter");
      else if (code !== "ENOENT" && code !== "ENOTDIR") throw error;
    }
  }
  if (mayRun()) throw failure;
  return spawnProcess(program, request); // Deno asks for the grant, or says that it is missing.
}

/** On Windows, Deno tries only `.com` and `.exe` after a path, so each gets its ending here. */
function candidates(request: SpawnRequest, folders: readonly string[]): string[] {
  const { program } = request;
  if (Deno.build.os !== "windows") return folders.map((folder) => `${folder || "."}/${program}`);
  const PATHEXT = childVariable(request, "PATHEXT");
  return windowsCandidates(program, { PATH: folders.join(";"), PATHEXT });
}

/** The folders of the child's PATH, or none if that cannot be read. */
function searchPath(request: SpawnRequest): string[] {
  const path = childVariable(request, "PATH");
  return (Deno.build.os === "windows" ? path?.split(";").filter(Boolean) : path?.split(":")) ?? [];
}

/** The child's own value of a variable, or else the parent's if that can be read with no prompt. */
function childVariable({ env = {} }: SpawnRequest, name: string): string | undefined {
  const own = Deno.build.os === "windows" ? variable(env, name) : env[name];
  return own ?? (mayRead(name) ? Deno.env.get(name) : undefined);
}

function isAbsolute(path: string): boolean {
  return /^"?(?:[a-z]:)?[/\\]/i.test(path);
}

function spawnProcess(program: string, request: SpawnRequest): Deno.ChildProcess {
  try {
    return new Deno.Command(program, {
      args: [...request.args],
      cwd: request.cwd,
      env: request.env,
      clearEnv: request.clearEnv,
      stdin: request.stdin,
      stdout: request.stdout,
      // Deno takes a descriptor's number here, as its `node:child_process` needs, but has no type for it.
      stderr: request.stderr === "stdout" ? 1 as unknown as "inherit" : request.stderr,
      detached: request.detached,
      windowsRawArguments: request.verbatim,
    }).spawn();
  } catch (error) {
    // Only the message tells these cases from a missing program and a missing grant.
    const { name, message } = error as Error;
    if (/: (?:No such cwd|cwd is not a directory) '/.test(message)) throw codedError("NoDirectory");
    if (name === "NotCapable" && /\b(?:DY)?LD_/.test(message)) throw codedError("LoaderVariable");
    if (name !== "NotFound") throw error;
    // Deno names the whole path of a program that it found on PATH. Then the missing file is the one
    // after the `#!`.
    const wasFound = !program.includes("/") && message.includes(`/${program}': `);
    throw codedError(wasFound ? "NoInterpreter" : "ENOENT");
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
