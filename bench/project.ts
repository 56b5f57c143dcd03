import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";

const DEPENDENCIES = ["js-yaml", "smol-toml", "temporal-polyfill", "temporal-utils"];
const local = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** A new folder in which the npm package stands beside its peers, as it does for a user. */
export function makeProject(): string {
  const project = Deno.makeTempDirSync();
  const copy = (from: string, to: string): void =>
    cpSync(local(from), `${project}/node_modules/${to}`, { recursive: true });
  copy("bench/node_modules", "");
  for (const name of DEPENDENCIES) copy(`node_modules/${name}`, name);
  for (const name of ["dist", "package.json"]) copy(name, `@keelson/kit/${name}`);

  const names = Array.from(Deno.readDirSync(`${project}/node_modules`), ({ name }) => name)
    .filter((name) => !/^[.@]/.test(name));
  const dependencies = Object.fromEntries(["@keelson/kit", ...names].map((name) => [name, "*"]));
  Deno.writeTextFileSync(
    `${project}/package.json`,
    JSON.stringify({ type: "module", dependencies }),
  );
  return project;
}
