// Writes the package's type declarations: those that a subpath reaches, and no others.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { inRoot, subpaths } from "../edition.mjs";

const RELATIVE_IMPORT = /(^(?:import|export)\b.*?|\bimport\()"(\.[^"]*)\.ts"/gm;

function emit(outDir) {
  // `deno check` does the checking, since only Deno has the types of its own API.
  const options = "--ignoreConfig --noCheck --declaration --emitDeclarationOnly --stripInternal " +
    "--strict --noUncheckedIndexedAccess --target esnext --module nodenext --types node";
  const args = [...options.split(" "), "--rootDir", ".", "--outDir", outDir];
  execFileSync(
    process.execPath,
    [inRoot("node_modules/typescript/bin/tsc"), ...args, ...Object.values(subpaths)],
    { cwd: inRoot(), stdio: ["ignore", 2, 2] },
  );
}

const TEMPORAL_ENTRY = subpaths["./temporal"].replace(/ts$/, "js");

/** Names what the source takes from Deno's globals and a consumer's `lib` may lack. */
function preamble(text, name) {
  const code = text.replace(/\/\*[^]*?\*\//g, "");
  const lines = [];
  if (/Disposable\b|Symbol\.(asyncD|d)ispose/.test(code)) {
    lines.push(`/// <reference lib="esnext.disposable" />\n`);
  }
  if (/\bTemporal\./.test(code)) {
    // By way of the subpath, so that a consumer's own declarations can name these types through it.
    // Under pnpm they cannot reach the polyfill.
    const path = relative(dirname(name), TEMPORAL_ENTRY).replaceAll(sep, "/");
    lines.push(`import type { Temporal } from "${path}";\n`);
  }
  return lines.join("");
}

export function writeDeclarations(dir) {
  const emitted = mkdtempSync(join(tmpdir(), "keelson-declarations-"));
  try {
    emit(emitted);
    // The loop adds to the set that it walks.
    const reached = new Set(Object.values(subpaths).map((path) => join(path).replace(/\.ts$/, "")));
    for (const name of reached) {
      const text = readFileSync(join(emitted, `${name}.d.ts`), "utf8")
        .replace(RELATIVE_IMPORT, (_, start, target) => {
          reached.add(join(dirname(name), target));
          return `${start}"${target}.js"`;
        });
      mkdirSync(dirname(join(dir, name)), { recursive: true });
      writeFileSync(join(dir, `${name}.d.ts`), preamble(text, name) + text);
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}
