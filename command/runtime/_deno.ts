import { echo } from "./_deno_echo.ts";
import { isWatched, onSignal } from "./_deno_signals.ts";
import { mayRun, readableEnv, spawn } from "./_deno_spawn.ts";
import {
  CHUNK_SIZE,
  codedError,
  END_CODES,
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
  // An older Deno ignores these options, with no error.
  canDetach: () => isAtLeast([2, 4, 0]),
  canRedirect: () => isAtLeast([2, 7, 8]),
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
    const path = `/dev/${stream}`;
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return undefined;
    try {
      return identity(Deno.statSync(path), path);
    } catch {
      return undefined;
    }
  },
  hasTerminal: () => [Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal()),
  isInit,
  onSignal,
  async endBy(signal) {
    // Before a restart, `--watch` gives listeners a SIGTERM that no process sent, and a real one
    // would end the watcher. Only time tells them apart: it drops the script after half a second,
    // or in its first versions after five. Before 2.9, `exit` would end the watcher too.
    if (signal === "SIGTERM" && isAtLeast([2, 7, 7]) && (isWatched() ?? !isAtLeast([2, 9, 0]))) {
      await new Promise((wake) => setTimeout(wake, isAtLeast([2, 7, 11]) ? 1000 : 6000));
    }
    try {
      if (mayRun() && !isInit()) return Deno.kill(Deno.pid, signal);
    } catch {
      // Windows has no such signal to send.
    }
    Deno.exit(END_CODES[signal]);
  },
  onExit(action) {
    addEventListener("unload", action);
    return () => removeEventListener("unload", action);
  },
  unrefTimer(timer: number | { unref(): void }) {
    // Code in an npm package gets the timers of Node, which the `unrefTimer` of Deno 2.7 refuses.
    if (typeof timer === "number") Deno.unrefTimer(timer);
    else timer.unref();
  },
};

function isInit(): boolean {
  return Deno.pid === 1;
}

function isAtLeast(least: readonly number[]): boolean {
  const parts = Deno.version.deno.split(".");
  const gaps = least.map((part, index) => parseInt(parts[index]!) - part);
  return (gaps.find((gap) => gap !== 0) ?? 0) >= 0;
}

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
