/** Whether the names of variables have no case here. */
export function isWindows(): boolean {
  return "Deno" in globalThis
    ? Deno.build.os === "windows"
    : globalThis.process?.platform === "win32";
}
