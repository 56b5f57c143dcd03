import { describe, it } from "node:test";
import { fromTarball, tarball } from "./installed.mjs";
import { run, tool } from "./support.mjs";

describe("the tarball", () => {
  it("passes publint", () => {
    run([tool("publint"), "run", "--strict", tarball()], { cwd: fromTarball() });
  });

  it("passes are-the-types-wrong, except that require() gives an ES module", () => {
    run([tool("attw"), tarball(), "--ignore-rules=cjs-resolves-to-esm"], { cwd: fromTarball() });
  });
});
