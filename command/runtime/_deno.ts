import { sleep } from "../../internal/timers.ts";
import { echo } from "./_deno_echo.ts";
import { isWatched, onSignal } from "./_deno_signals.ts";
import { mayRun, readableEnv, spawn, statOf } from "./_deno_spawn.ts";
import {
  CHUNK_SIZE,
  codedError,
  type OpenFile,
  type OpenMode,
  type Runtime,
  writeAll,
} from "./_interface.ts";

export const denoRuntime: Runtime = {
  isWindows: () => Deno.build.os === "windows",
  mayRun,
  inheritedEnv() {
    // Beside a --deny-env, Deno gives the variables that it may, with no error.
    const all = Deno.env.toObject();
    if (Deno.permissions.querySync({ name: "env" }).state === "granted") return all;
    throw codedError("NotCapable");
  },
  readableEnv,
  variable: (name) => Deno.env.get(name),
  cwd: () => Deno.cwd(),
  spawn,
  killGroup(group, signal) {
    try {
      Deno.kill(-group, signal);
    } catch (error) {
      throw error instanceof Deno.errors.NotFound ? codedError("ESRCH") : error;
    }
  },
  open,
  echo,
  identityOf(stream) {
    const info = statOf(`/dev/${stream}`);
    return info && identity(info, `/dev/${stream}`);
  },
  hasTerminal: () => [Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal()),
  isInit: () => Deno.pid === 1,
  onSignal,
  async awaitRestart(signal) {
    // Before a restart, `--watch` gives listeners a SIGTERM that no process sent, and a real one
    // would end the watcher. Only time tells them apart: it drops the script after half a second.
    if (signal === "SIGTERM" && isWatched()) await sleep(1000);
  },
  raise: (signal) => Deno.kill(Deno.pid, signal as Deno.Signal),
  exit: (code) => Deno.exit(code),
  onExit(action) {
    addEventListener("unload", action);
    return () => removeEventListener("unload", action);
  },
};

function identity(info: Deno.FileInfo, path: string | URL): string | undefined {
  return info.isFile ? `${info.dev}:${info.ino ?? path}` : undefined;
}

function open(path: string | URL, mode: OpenMode): OpenFile {
  const file = Deno.openSync(path, { [mode]: true, create: mode !== "read" });
  const info = file.statSync();
  let buffer: Uint8Array | undefined;
  return {
    identity: identity(info, path),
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
