import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { buildSync } from "esbuild";
import { fromTarball } from "./installed.mjs";
import { NODES } from "./nodes.mjs";
import { assertReports } from "./report.mjs";
import { emptyFolder } from "./support.mjs";

describe("an app bundled by esbuild runs away from node_modules", () => {
  for (const [format, file] of [["esm", "app.mjs"], ["cjs", "app.cjs"]]) {
    for (const minify of [false, true]) {
      const name = minify ? `${format}, minified` : format;

      it(`as ${name}`, () => {
        const folder = emptyFolder(name);
        for (const settings of ["app.toml", "app.yaml", "app.env"]) {
          cpSync(join(fromTarball(), settings), join(folder, settings));
        }
        buildSync({
          entryPoints: [join(fromTarball(), "print.mjs")],
          outfile: join(folder, file),
          bundle: true,
          platform: "node",
          format,
          minify,
        });
        for (const node of Object.values(NODES)) assertReports([node, file], folder);
      });
    }
  }
});
