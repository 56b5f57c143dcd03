// Checks both packages as their users get them: `npm run test:package`.
// With `-- FOLDER`, it runs the consumer checks on the npm package in that folder.
import { inRoot } from "../edition.mjs";
import { install } from "../install.mjs";
import { packageFolder } from "./subject.mjs";

install(inRoot());
install(inRoot("npm/deno"));
// The runtimes and esbuild put their binaries in place with a script.
install(inRoot("npm/checks"), { scripts: true });
await import(packageFolder ? "./consumers.mjs" : "./all.mjs");
