import type { ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { builtin } from "../../internal/builtins.ts";
import { sleep } from "../../internal/timers.ts";
import {
  type ByteSink,
  type ByteSource,
  type Child,
  codedError,
  codeOf,
  ignore,
  type SpawnRequest,
} from "./_interface.ts";
import { onCrash } from "./_node_exit.ts";
import {
  batchArguments,
  isBatchFile,
  systemProgram,
  variable,
  windowsCandidates,
} from "./_windows.ts";

const STDIO = { null: "ignore", inherit: "inherit", piped: "pipe", stdout: 1 } as const;

export function spawn(request: SpawnRequest): Child {
  const onWindows = builtin("process").platform === "win32";
  const child = spawnProcess(onWindows ? forWindows(request) : request);
  const { stdin, stdout, stderr } = child;
  // Node would leave the child running, where Deno ends it.
  const spare = request.detached || request.outlivesCrash ? ignore : onCrash(() => child.kill());
  child.once("exit", spare);
  return {
    pid: child.pid!,
    status: new Promise((resolve) => {
      child.once("exit", (code, signal) => resolve(signal ? { signal } : { code: code! }));
    }),
    stdin: stdin ? sinkOf(stdin) : undefined,
    stdout: stdout ? sourceOf(stdout) : undefined,
    stderr: stderr ? sourceOf(stderr) : undefined,
    // Node's pipes are sockets. A write that is under way when one closes gets no SIGPIPE, and the
    // program complains of a reset connection. A short stop makes it begin that write again.
    async breakStdout() {
      if (!onWindows && child.kill("SIGSTOP")) await sleep(10);
      await new Promise((closed) =>
        stdout!.closed ? closed(undefined) : stdout!.once("close", closed).destroy()
      );
      if (!onWindows) child.kill("SIGCONT");
    },
    // Bun holds writes back until its event loop turns.
    writesAtOnce: () => stdin?.writableLength === 0 && !builtin("process").versions.bun,
    kill: (signal) => void child.kill(signal),
    unref() {
      spare();
      child.unref();
      for (const pipe of [stdin, stdout, stderr]) (pipe as { unref?(): void } | null)?.unref?.();
    },
  };
}

/** Node knows neither PATHEXT nor batch files, and of `Path` and `PATH` passes on the wrong one. */
function forWindows(request: SpawnRequest): SpawnRequest {
  const [fs, path, inherited] = [builtin("fs"), builtin("path"), builtin("process").env];
  const own = request.env ?? {};
  const kept = Object.entries(inherited as Record<string, string>)
    .filter(([name]) => variable(own, name) === undefined);
  const merged = { ...Object.fromEntries(kept), ...own };
  const base = { ...request, env: request.clearEnv ? own : merged, clearEnv: true };
  if (!hasDirectory(request)) throw codedError("NoDirectory");

  const { cwd = "." } = request;
  const folder = typeof cwd === "string" ? cwd : builtin("url").fileURLToPath(cwd);
  const file = windowsCandidates(request.program, merged)
    .map((candidate) => path.resolve(folder, candidate))
    .find((candidate) => fs.existsSync(candidate) && isProgram(candidate));
  if (file === undefined && isBatchFile(request.program)) throw codedError("ENOENT");
  if (file === undefined || !isBatchFile(file)) return { ...base, program: file ?? base.program };
  const args = batchArguments(file, request.args);
  return { ...base, program: systemProgram("cmd", inherited), args, verbatim: true };
}

function spawnProcess(request: SpawnRequest): ChildProcess {
  const process = builtin("process");
  const env = request.clearEnv ? { ...request.env } : { ...process.env, ...request.env };
  const path = env.PATH ?? process.env.PATH ?? "";
  // Without a PATH of the child's own, Deno searches the parent's, and Node a built-in one.
  // Bun does not read a relative folder on it from the child's directory.
  const isRelative = process.versions.bun && /(?:^|:)(?!\/)/.test(path);
  const search = (env.PATH === undefined || isRelative) && process.platform !== "win32";
  const program = search && candidates(request, path).find(isProgram) || request.program;
  let child: ChildProcess;
  try {
    child = builtin("child_process").spawn(program, request.args, {
      cwd: request.cwd,
      env,
      stdio: [STDIO[request.stdin], STDIO[request.stdout], STDIO[request.stderr]],
      detached: request.detached,
      windowsVerbatimArguments: request.verbatim,
    });
  } catch (error) {
    throw hasDirectory(request) ? error : codedError("NoDirectory");
  }
  child.on("error", ignore);
  if (child.pid !== undefined) return child;

  // Node tells the reason only on a later tick, and calls a missing directory a missing program.
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream?.destroy();
  if (!child.stdio) throw codedError("EMFILE");
  if (!hasDirectory(request)) throw codedError("NoDirectory");
  const found = candidates(request, path).filter((file) => builtin("fs").existsSync(file));
  if (found.length === 0) throw codedError("ENOENT");
  if (!found.some(isProgram)) throw codedError("EACCES");
  throw codedError(isOutOfProcesses() ? "EAGAIN" : "NoInterpreter");
}

/** A synchronous spawn gives its reason at once. A folder cannot be run, so this one starts nothing. */
function isOutOfProcesses(): boolean {
  return codeOf(builtin("child_process").spawnSync("/", { stdio: "ignore" }).error) === "EAGAIN";
}

/** The files that the name of the program can mean. */
function candidates({ program, cwd = "." }: SpawnRequest, searchPath: string): string[] {
  const [fs, path] = [builtin("fs"), builtin("path")];
  const folders = path.basename(program) === program ? searchPath.split(path.delimiter) : [""];
  try {
    const base = fs.realpathSync(cwd);
    return folders.map((folder) => path.resolve(base, folder, program));
  } catch {
    return [];
  }
}

function isProgram(file: string): boolean {
  const fs = builtin("fs");
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function hasDirectory({ cwd = "." }: SpawnRequest): boolean {
  try {
    return builtin("fs").statSync(cwd).isDirectory();
  } catch {
    return false;
  }
}

function sourceOf(stream: Readable): ByteSource {
  const chunks = stream[Symbol.asyncIterator]();
  return {
    read: () => chunks.next().then(({ value }) => value),
    close: () => void stream.destroy(),
  };
}

function sinkOf(stream: Writable): ByteSink {
  stream.on("error", ignore); // The callback of the write gets it too.
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        stream.write(bytes, (error) => error ? reject(error) : resolve());
      }),
    close: () => void stream.destroy(),
  };
}
