import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { runScript } from "../support/runtime.ts";

describe("examples/model_reply.ts", () => {
  it("decodes the messy reply and explains the two bad ones, with no permission", () => {
    const script = new URL("../../examples/model_reply.ts", import.meta.url);
    const { status, stdout, stderr } = runScript(script, { permissions: [] });
    assertEquals(status, 0, stderr);
    const [ticket, cutOff, offSchema, sentOn] = stdout.split("\n");
    assertEquals(
      ticket,
      '#9007199254740993 (high), due on weekday 5: "Checkout fails.\\nThe cart {id} is never filled in."',
    );
    assertEquals(cutOff, "InvalidJson: The reply was cut off. Send it again, shorter.");
    assertMatch(offSchema, /^Deserialize: Fix priority: /);
    assertEquals(
      sentOn,
      '{"id":9007199254740993,"priority":"low","due":"2031-03-14","summary":"Typo","labels":["docs"]}',
    );
  });
});
