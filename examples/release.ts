// Tests, tags and publishes the npm package in the working directory, whose .npmrc takes its token
// from ${NODE_AUTH_TOKEN}:
//
//   NPM_TOKEN=… deno run --allow-run --allow-env=NPM_TOKEN examples/release.ts minor
import process from "node:process";
import { cmd, CommandRunner, Secret } from "@keelson/kit/command";

const step = process.argv[2] ?? "patch";
const token = new Secret(process.env.NPM_TOKEN || stop("Set NPM_TOKEN"));
// npm and git get the terminal: colours, a one-time password, an ssh passphrase, and Ctrl-C.
// text() and lines() capture what they need.
const { $ } = new CommandRunner({ stdio: "inherit", timeout: "10m" });

const changed = await $`git status --porcelain`.lines();
if (changed.length > 0) stop(`Commit these first:\n${changed.join("\n")}`);

const last = await $({ successCodes: "any", stderr: "null" })`git describe --tags --abbrev=0`
  .text();
const log = cmd`git log --format=%s ${last ? `${last}..HEAD` : "HEAD"}`;
const notes = await $(log.pipe(cmd`sort -u`).pipe(cmd`head -n 20`)).text();
if (notes === "") stop("Nothing has changed since the last release");
const message = `Release %s\n\n${notes}`;

await $`npm test`;
const tag = await $`npm version ${step} --message=${message}`.text();
await $({ env: { NODE_AUTH_TOKEN: token } })`npm publish`;
await $`git push --follow-tags`;
console.log(`Released ${tag}`);

function stop(reason: string): never {
  console.error(reason);
  process.exit(1);
}
