// What every build of the npm package must do for its users.
import "./linters.mjs";
import "./runtimes.mjs";
import "./commonjs.mjs";
import "./bundled.mjs";
import "./vitest.mjs";
import "./types.mjs";
