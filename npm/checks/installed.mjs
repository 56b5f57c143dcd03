// The npm package, packed and then installed in empty projects. Each is made once, when first used.
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inRoot } from "../edition.mjs";
import { packageFolder } from "./subject.mjs";
import { copyOfCheckout, emptyFolder, run } from "./support.mjs";

function once(make) {
  let made;
  return () => made ??= make();
}

function projectWith(specifier, name, { type = "module", flags = [] } = {}) {
  const cwd = emptyFolder(name);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type }));
  run(["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...flags, specifier], {
    cwd,
  });
  cpSync(inRoot("npm/checks/consumer"), cwd, { recursive: true });
  return cwd;
}

export const tarball = once(() => {
  const cwd = packageFolder ?? copyOfCheckout("packed");
  const folder = emptyFolder("tarball");
  run(["npm", "pack", "--pack-destination", folder], { cwd });
  return join(folder, readdirSync(folder)[0]);
});

export const fromTarball = once(() => projectWith(tarball(), "from tarball"));

export const inCommonJs = once(() => projectWith(tarball(), "commonjs", { type: "commonjs" }));

export const withoutHoisting = once(() =>
  projectWith(tarball(), "nested", { flags: ["--install-strategy=nested"] })
);

export const fromGit = once(() => {
  const cwd = copyOfCheckout("repository");
  const git = ["git", "-c", "user.name=check", "-c", "user.email=", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]]) {
    run([...git, ...args], { cwd });
  }
  return projectWith(`git+${pathToFileURL(cwd)}`, "from git");
});
