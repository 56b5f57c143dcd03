import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { denoJson, packageForDnt, packageJson, subpaths } from "../edition.mjs";
import { fromGit, fromTarball } from "./installed.mjs";

function filesOf(project) {
  const folder = join(project, "node_modules", packageJson.name);
  return readdirSync(folder, { recursive: true }).filter((path) => /\.\w+$|LICENSE/.test(path))
    .sort();
}

describe("the npm package", () => {
  it("has the name, version, licence and subpaths of the JSR package", () => {
    for (const key of ["name", "version", "license"]) assert.equal(packageJson[key], denoJson[key]);
    const built = Object.entries(subpaths)
      .map(([name, source]) => [name, source.replace(/^\.(.*)\.ts$/, "./dist$1.js")]);
    assert.deepEqual(packageJson.exports, {
      ...Object.fromEntries(built),
      "./package.json": "./package.json",
    });
  });

  it("gives dnt the same subpaths, with no condition that would refuse require()", () => {
    const built = Object.entries(subpaths)
      .map(([name, source]) => [name, source.replace(/^\.(.*)\.ts$/, "./esm$1.js")]);
    assert.deepEqual(packageForDnt().exports, {
      ...Object.fromEntries(built),
      "./package.json": "./package.json",
    });
  });

  it("holds modules, declarations, the README and the licence, and no more", () => {
    const others = filesOf(fromTarball()).filter((path) => !/^dist\/.*\.(js|d\.ts)$/.test(path));
    assert.deepEqual(others, ["LICENSE", "README.md", "package.json"]);
  });

  it("holds the same files when it is installed from git", () => {
    assert.deepEqual(filesOf(fromGit()), filesOf(fromTarball()));
  });

  it("depends on two parsers and the Temporal polyfill alone", () => {
    const { packages } = JSON.parse(readFileSync(join(fromTarball(), "package-lock.json"), "utf8"));
    const { dependencies, peerDependencies, optionalDependencies } =
      packages[`node_modules/${packageJson.name}`];
    assert.deepEqual(
      Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies }).sort(),
      ["js-yaml", "smol-toml", "temporal-polyfill"],
    );
  });

  it("has the etcd client in a file that only its own door imports", () => {
    const textOf = (path) =>
      readFileSync(join(fromTarball(), "node_modules", packageJson.name, path), "utf8");
    const scripts = filesOf(fromTarball()).filter((path) => path.endsWith(".js"));
    const found = scripts.filter((path) => /kv\/range|node:https|etcd\/mod\.js/.test(textOf(path)));
    assert.deepEqual(found, ["dist/node/config/etcd/mod.js", "dist/portable/config/etcd/mod.js"]);
  });
});
