import process from "node:process";
import { describe, it } from "node:test";
import { fromTarball } from "./installed.mjs";
import { cannotRequire, NODES } from "./nodes.mjs";
import { assertReports } from "./report.mjs";

describe("require() of the package", () => {
  for (const [name, node] of Object.entries(NODES)) {
    it(`works on ${name}`, { skip: cannotRequire(node) }, () => {
      assertReports([node, "require.cjs"], fromTarball());
    });
  }
});

describe("a Node that cannot require ES modules", () => {
  it("can import the package", () => {
    const flags = cannotRequire(process.execPath) ? [] : ["--no-experimental-require-module"];
    assertReports([process.execPath, ...flags, "print.mjs"], fromTarball());
  });
});
