import { assertEquals } from "@std/assert";
import { describe } from "@std/testing/bdd";
import { itOnDeno, runScript } from "../../tests/support/runtime.ts";

describe("the example fleet", () => {
  itOnDeno("shows each instance through a change, a bad value, a lost member and an outage", () => {
    const { status, stdout, stderr } = runScript(
      new URL("../../examples/fleet/main.ts", import.meta.url),
    );
    assertEquals([status, stderr], [0, ""]);
    const lines = [
      /"Welcome" and a pool of 8$/gm,
      /"Sale" and a pool of 32$/gm,
      /3200 is above 255.*\/shop\/db\/pool_size$/gm,
      /"Sale" and a pool of 64$/gm,
      /keeps its settings: Cannot load etcd/g,
    ];
    assertEquals(lines.map((line) => stdout.match(line)?.length), [3, 3, 3, 3, 3], stdout);
  });
});
