import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { t } from "@keelson/kit/value";
import { refuses, to } from "./support.ts";

const DAY = 86_400_000;

describe("a week", () => {
  it("is 7 days", () => {
    const days = {
      "1w": 7,
      "2 weeks": 14,
      "1 week": 7,
      "3wks": 21,
      "1w2d": 9,
      "0.5w": 3.5,
      P2W: 14,
    };
    for (const [text, count] of Object.entries(days)) {
      assertEquals(to(text, t.milliseconds), count * DAY, text);
      assertEquals(to(text, t.duration).total("milliseconds"), count * DAY, text);
    }
    refuses(t.duration, ["1d1w", "1w1w", "w"], "is not a duration");
  });
});
