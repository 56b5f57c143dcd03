// What is particular to one library. Those that a read cannot use have stand-ins here.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z41 } from "zod41";
import { argsSource, toHelp } from "@keelson/kit/config";
import { app, assertHides, bindStrictly, fails, load, yaml } from "./support.ts";

describe("text that a library reads as a boolean", () => {
  it("is a switch on the command line", () => {
    const flags = load(argsSource(["--on", "--no-off", "--word", "enabled"]));
    for (const flag of [z.stringbool(), z41.stringbool(), v.pipe(v.string(), v.parseBoolean())]) {
      const schema = { on: flag, off: flag, word: flag };
      assertEquals(bindStrictly(flags, schema), { on: true, off: false, word: true });
      assertEquals(bindStrictly(load(yaml("on: false")), { on: flag }), { on: false });
      assertStringIncludes(toHelp(schema), "--on, --no-on");
    }
    fails(() => flags.get("on", z.string()), "ConversionError", "needs a value");
  });
});

describe("a secret of another library", () => {
  it("is not quoted for a Zod Mini whose notes are out of reach", () => {
    const errorIn = (version) => {
      const schema = mini.object({ size: mini.number() });
      schema._zod.version = version;
      return fails(
        () => load(app({ APP_SIZE: "hunter2" })).bind(schema),
        "ValidationError",
        "size",
      );
    };
    assertHides(errorIn({ major: 4, minor: 0, patch: 0 }), "hunter2");
    assertHides(errorIn({ major: 4, minor: 1, patch: 12 }), "hunter2");
    assertStringIncludes(errorIn({ major: 4, minor: 1, patch: 13 }).message, "hunter2");
  });
});

describe("a schema that a read cannot use", () => {
  it("says what is needed", () => {
    const later = { version: 1, vendor: "yup", validate: (value) => Promise.resolve({ value }) };
    const schemas = [
      [{ _def: {}, safeParse() {} }, "Zod 3.24 or later"],
      [{ __isYupSchema__: true }, "Yup offers no synchronous"],
      [{ __isYupSchema__: true, "~standard": later }, "Yup offers no synchronous"],
      [{ type: "string", [Symbol.for("TypeBox.Kind")]: "String" }, "a TypeBox type"],
      [{ type: "string", "~kind": "String" }, "a TypeBox type"],
    ];
    for (const [schema, remedy] of schemas) {
      assertThrows(() => load().bind(schema), TypeError, remedy);
      assertThrows(() => load().bind({ db: { url: schema } }), TypeError, '"db.url"');
    }
  });
});
