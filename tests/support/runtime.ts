// What lets one suite run on Deno, in either edition, and on Node, where it is transpiled first.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { it } from "@std/testing/bdd";

export const onDeno = "Deno" in globalThis;

/** `it`, for what exists on Deno alone, such as permissions. */
export const itOnDeno = onDeno ? it : it.skip;

/** The flags that give a child Deno the edition that this process runs. */
function editionFlags() {
  const config = `--config=${fileURLToPath(new URL("../../deno.json", import.meta.url))}`;
  const isMapped = import.meta.resolve("@std/yaml").startsWith("file:") &&
    existsSync(new URL("../../node_modules", import.meta.url));
  if (!isMapped) return [config];
  // A run under an import map of your own names it here, since a child cannot inherit one.
  const map = process.env.KEELSON_IMPORT_MAP ??
    fileURLToPath(new URL("../../npm/import_map.json", import.meta.url));
  return [config, `--import-map=${map}`, "--node-modules-dir=manual"];
}

/** The URL of one of the project's `.ts` modules, as this runtime can load it. */
export function moduleUrl(url) {
  return new URL(onDeno ? url : String(url).replace(/\.ts$/, ".js"));
}

/** Program and arguments that run one of the project's `.ts` scripts on this runtime. */
export function scriptArgv(url, { args = [], permissions = ["--allow-all"], heapMiB } = {}) {
  const heap = heapMiB ? [`${onDeno ? "--v8-flags=" : ""}--max-old-space-size=${heapMiB}`] : [];
  // Deno's `node:child_process` grants everything to a child Deno that has no permission flag.
  const grants = permissions.length > 0 ? permissions : ["--deny-ffi"];
  const flags = onDeno ? ["run", "--quiet", "--no-prompt", ...editionFlags(), ...grants] : [];
  return [process.execPath, ...flags, ...heap, fileURLToPath(moduleUrl(url)), ...args];
}

/** Runs a script to its end and gives `{ status, stdout, stderr }`. */
export function runScript(url, { env, cwd, input, ...options } = {}) {
  const [program, ...args] = scriptArgv(url, options);
  return spawnSync(program, args, {
    cwd,
    input,
    env: { ...process.env, ...env },
    encoding: "utf8",
    timeout: 120_000,
    maxBuffer: 1 << 28,
  });
}

/** A new folder that holds `files`, for `using`: it goes when the block ends. */
export function tempDir(files = {}) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "keelson ")));
  const dir = {
    path,
    file: (name) => join(path, name),
    write(name, content) {
      mkdirSync(dirname(dir.file(name)), { recursive: true });
      writeFileSync(dir.file(name), content);
      return dir.file(name);
    },
    [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }),
  };
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  return dir;
}
