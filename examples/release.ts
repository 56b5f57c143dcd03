// Tests, tags and publishes the npm package in the working directory, whose .npmrc takes its token
// from ${NODE_AUTH_TOKEN}:
//
//   NPM_TOKEN=… deno run --allow-run --allow-env=NPM_TOKEN examples/release.ts minor
import process from "node:process";
import { cmd, CommandRunner, run, Secret } from "@keelson/kit/command";

const step = process.argv[2] ?? "patch";
const token = new Secret(process.env.NPM_TOKEN || stop("Set NPM_TOKEN"));
// npm and git get the terminal: colours, a one-time password, an ssh passphrase, and Ctrl-C.
const terminal = new CommandRunner({ stdout: "inherit", stderr: "inherit", timeout: "10m" });

const changed = (await run(cmd`git status --porcelain`)).lines();
if (changed.length > 0) stop(`Commit these first:\n${changed.join("\n")}`);

const last = await run(cmd`git describe --tags --abbrev=0`, { successCodes: "any" });
const range = last.exitCode === 0 ? `${last.text()}..HEAD` : "HEAD";
const notes = await run(cmd`git log --format=%s ${range}`.pipe(cmd`sort -u`).pipe(cmd`head -n 20`));
if (notes.text() === "") stop("Nothing has changed since the last release");
const message = `Release %s\n\n${notes.text()}`;

await terminal.run(cmd`npm test`);
const tag = (await run(cmd`npm version ${step} --message=${message}`)).text();
await terminal.run(cmd`npm publish`.with({ stdin: "inherit", env: { NODE_AUTH_TOKEN: token } }));
await terminal.run(cmd`git push --follow-tags`);
console.log(`Released ${tag}`);

function stop(reason: string): never {
  console.error(reason);
  process.exit(1);
}
