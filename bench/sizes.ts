// What each task adds to a bundle for Node: its imports, bundled and minified by esbuild, in gzip.
import { gzipSync } from "node:zlib";
import { build, stop } from "esbuild";
import { makeProject } from "./project.ts";

/** The first of each task is its baseline. */
const TASKS = {
  "one command": {
    execa: 'export { execa } from "execa"',
    tinyexec: 'export { x } from "tinyexec"',
    Keelson: 'export { cmd, run } from "@keelson/kit/command"',
  },
  "typed settings": {
    "convict with js-yaml": 'export { default } from "convict"; export { load } from "js-yaml"',
    "dotenv with envalid": 'export { config } from "dotenv"; export * from "envalid"',
    "dotenv with t3-env and Zod":
      'export { config } from "dotenv"; export * from "@t3-oss/env-core"; export { z } from "zod"',
    "Keelson, loadEnv": 'export { loadEnv, t } from "@keelson/kit/env"',
    "Keelson, Config": 'export { Config, envSource, t } from "@keelson/kit/config"',
  },
  "lenient JSON": {
    jsonrepair: 'export { jsonrepair } from "jsonrepair"',
    "lossless-json": 'export { parse } from "lossless-json"',
    Keelson: 'export { decodeJson } from "@keelson/kit/json"',
    "Keelson, with the types of t":
      'export { decodeJson } from "@keelson/kit/json"; export { t } from "@keelson/kit/value"',
  },
};

const project = makeProject();

async function sizeOf(contents: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: project },
    bundle: true,
    platform: "node",
    format: "esm",
    minify: true,
    write: false,
  });
  return gzipSync(outputFiles[0]!.contents).length;
}

try {
  for (const [task, contenders] of Object.entries(TASKS)) {
    console.log(`\nThe bundle for ${task}`);
    let base: number | undefined;
    for (const [name, contents] of Object.entries(contenders)) {
      const size = await sizeOf(contents);
      base ??= size;
      const [ratio, kB] = [(size / base).toFixed(2), (size / 1000).toFixed(1)];
      console.log(`  ${name.padEnd(34)}${ratio.padStart(8)}x${kB.padStart(11)} kB`);
    }
  }
} finally {
  await stop();
  Deno.removeSync(project, { recursive: true });
}
