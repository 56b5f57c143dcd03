import type { BigIntStats } from "node:fs";
import { builtin } from "../../internal/builtins.ts";
import {
  CHUNK_SIZE,
  ignore,
  type OpenFile,
  type OpenMode,
  type Runtime,
  writeAll,
} from "./_interface.ts";
import { onExit, onSignal } from "./_node_exit.ts";
import { spawn } from "./_node_spawn.ts";

export const nodeRuntime: Runtime = {
  isWindows: () => builtin("process").platform === "win32",
  mayRun: () => true,
  inheritedEnv: () => ({ ...builtin("process").env }),
  readableEnv: () => builtin("process").env,
  variable: (name) => builtin("process").env[name],
  cwd: () => builtin("process").cwd(),
  spawn,
  killGroup: (group, signal) => void builtin("process").kill(-group, signal),
  open,
  echo(name, bytes) {
    const stream = builtin("process")[name];
    return new Promise((resolve, reject) => {
      stream.write(bytes, (error) => {
        if (!error) return resolve();
        // The same error follows as an event, which would end the process if nothing heard it.
        if (stream.listenerCount("error") === 0) stream.once("error", ignore);
        reject(error);
      });
    });
  },
  identityOf(stream) {
    try {
      return identity(builtin("fs").fstatSync(stream === "stdout" ? 1 : 2, { bigint: true }));
    } catch {
      return undefined;
    }
  },
  hasTerminal: () => [0, 1, 2].some((fd) => builtin("tty").isatty(fd)),
  isInit: () => builtin("process").pid === 1,
  onSignal,
  raise: (signal) => void builtin("process").kill(builtin("process").pid, signal),
  exit: (code) => builtin("process").exit(code),
  onExit,
};

function identity(info: BigIntStats): string | undefined {
  return info.isFile() ? `${info.dev}:${info.ino}` : undefined;
}

function open(path: string | URL, mode: OpenMode): OpenFile {
  const fs = builtin("fs");
  const { O_CREAT, O_WRONLY } = fs.constants;
  const fd = fs.openSync(path, { read: "r", write: O_WRONLY | O_CREAT, append: "a" }[mode]);
  const info = fs.fstatSync(fd, { bigint: true });
  let buffer: Uint8Array | undefined;
  let busy = false;
  let closed = false;

  // The number of a closed descriptor is soon another file's. So nothing begins after `close`, and
  // a call in flight closes the file when it is done.
  function transfer(call: "read" | "write", bytes: Uint8Array): Promise<number> {
    if (closed) return Promise.reject(new Error("The file is closed"));
    busy = true;
    return new Promise((resolve, reject) => {
      const done = (error: Error | null, count: number) => {
        busy = false;
        if (closed) fs.close(fd, ignore);
        if (error) reject(error);
        else resolve(count);
      };
      if (call === "read") fs.read(fd, bytes, 0, bytes.length, null, done);
      else fs.write(fd, bytes, 0, bytes.length, null, done);
    });
  }

  return {
    identity: identity(info),
    isDirectory: info.isDirectory(),
    truncate: () => fs.ftruncateSync(fd),
    async read() {
      const count = await transfer("read", buffer ??= new Uint8Array(CHUNK_SIZE));
      return count === 0 ? undefined : buffer.subarray(0, count);
    },
    write: (bytes) => writeAll((rest) => transfer("write", rest), bytes),
    close() {
      closed = true;
      if (!busy) fs.closeSync(fd);
    },
  };
}
