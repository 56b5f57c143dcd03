// Checks both packages as their users get them: `npm run test:package`.
import { inRoot } from "../edition.mjs";
import { install } from "../install.mjs";

install(inRoot());
install(inRoot("npm/deno"));
// The runtimes and esbuild put their binaries in place with a script.
install(inRoot("npm/checks"), { scripts: true });
await import("./all.mjs");
