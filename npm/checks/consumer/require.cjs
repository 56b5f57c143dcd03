// A user's CommonJS program. It must get the very modules that an import gets.
const assert = require("node:assert/strict");
const { exports: subpaths } = require("@keelson/kit/package.json");

// `./cli` is a program. It exports nothing, and awaits at its top level.
const names = Object.keys(subpaths).filter((path) => !["./cli", "./package.json"].includes(path))
  .map((path) => `@keelson/kit${path.slice(1)}`);
const required = names.map((name) => require(name));

Promise.all(names.map((name) => import(name))).then((imported) => {
  assert.deepEqual(required.map(Object.entries), imported.map(Object.entries));
  require("./print.mjs");
});
