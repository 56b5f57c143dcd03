// All that `config` asks of the runtime.

export interface FileInfo {
  readonly isDirectory: boolean;
  readonly isFile: boolean;
  readonly size: number;
  /** Differs once another file has taken the path. */
  readonly id: string;
  /** Differs once the file has been written. */
  readonly stamp: string;
}

export interface OpenFile {
  /** Gives how many bytes it put in `buffer`, 0 at the end. */
  read(buffer: Uint8Array): number;
  close(): void;
}

/** File functions throw errors with a POSIX `code`, or with the `name` `NotCapable`. */
export interface Runtime {
  /** Follows symbolic links. */
  stat(path: string): FileInfo;
  /** Whether the runtime's permissions allow a read, without a prompt. */
  mayOpen(path: string): boolean;
  open(path: string): OpenFile;
  list(folder: string): string[];
  realPath(path: string): string;
  /** What a symbolic link holds, or `undefined` if `path` is something else. */
  linkAt(path: string): string | undefined;
  /** Every variable, or `undefined` if the runtime's permissions forbid the list. */
  variables(): Record<string, string | undefined> | undefined;
  /** Whether a variable may be read, without a prompt. `APP_*` asks about a prefix. */
  mayRead(variable: string): boolean;
  /** Whether the user has said that a variable is not to be read, as `--deny-env` does. */
  isWithheld(variable: string): boolean;
  variable(name: string): string | undefined;
  /** `undefined` removes it. */
  setVariable(name: string, text: string | undefined): void;
  /** Whether the names of variables have no case here. */
  isWindows(): boolean;
  /** Whether NO_COLOR is set, which Deno tells without a permission. */
  prefersNoColour(): boolean;
}
