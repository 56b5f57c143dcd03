import process from "node:process";
import { describe, it } from "node:test";
import { fromTarball } from "./installed.mjs";
import { assertReports } from "./report.mjs";
import { tool } from "./support.mjs";

const skip = !process.features.require_module && "this Node cannot require ES modules";

describe("require() of the package", () => {
  it("works on this Node", { skip }, () => {
    assertReports([process.execPath, "require.cjs"], fromTarball());
  });

  it("works on a current Node", () => {
    assertReports([tool("node"), "require.cjs"], fromTarball());
  });
});

describe("a Node that cannot require ES modules", () => {
  it("can import the package", () => {
    const flags = skip ? [] : ["--no-experimental-require-module"];
    assertReports([process.execPath, ...flags, "print.mjs"], fromTarball());
  });
});
