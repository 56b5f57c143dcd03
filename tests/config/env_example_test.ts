import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod3";
import { envSource, t, toEnvExample } from "@keelson/kit/config";
import { bindStrictly, dotenv, load } from "./support.ts";

/** The assignments of an example, those in comments too. */
const linesOf = (example) => example.match(/(?<=^(?:# )?)[^\s#=]+=.*/gm);
const split = (text) => text.split(",");

describe("toEnvExample", () => {
  it("writes, with names and no prefix, only names that a shell can set and that load back", () => {
    const text = t.string.default("x");
    const schema = { logLevel: text, host: text, smtp: { host: text, syncUrl: text } };
    const names = { HOST: "smtp.host" };
    const example = toEnvExample(schema, { names });
    assertEquals(linesOf(example), ["LOG_LEVEL=x", "HOST=x", "SMTP_SYNC_URL=x"]);
    assertStringIncludes(example, "# No variable sets host.");
    const env = { LOG_LEVEL: "y", HOST: "z", SMTP_SYNC_URL: "s" };
    const { logLevel, smtp } = bindStrictly(load(envSource({ env, names })), schema);
    assertEquals([logLevel, smtp.host, smtp.syncUrl], ["y", "z", "s"]);
  });

  it("writes a default that goes through a transform, so that it loads back", () => {
    const schema = {
      own: t.string.default("a,b").transform(split).transform((items) => items.length),
      zod: z.string().default("a,b").transform(split),
      prefault: z.string().transform(split).prefault("a,b"),
      zod3: z3.string().transform(split).default("a,b"),
      valibot: v.optional(v.pipe(v.string(), v.transform(split)), "a,b"),
      on: z.stringbool().default(true),
    };
    const lines = linesOf(toEnvExample(schema, { prefix: "APP_" }));
    assertEquals(lines.map((line) => line.split("=")[1]), [...Array(5).fill("a,b"), "true"]);
    const filled = load(dotenv(lines.join("\n"), { prefix: "APP_" }));
    assertEquals(bindStrictly(filled, schema), bindStrictly(load(), schema));
  });

  it("only mentions a default that is the result of a transform, and never a secret one", () => {
    const length = (text) => text.length;
    const example = toEnvExample({
      a: t.string.transform(length).default(3),
      b: z.string().transform(length).nullable().default(4),
      c: t.list(t.string.transform(length)).default([5]),
      d: t.secret(t.string).default("hunter2").transform(String),
      password: t.string.transform(String).default("hunter2"),
    });
    assertEquals(linesOf(example), ["A=", "B=", "C=", "D=", "PASSWORD="]);
    assertEquals(example.match(/(?<=by default ).*/g), ["3", "4", "[5]"]);
    assert(!example.includes("hunter2"), example);
  });
});
