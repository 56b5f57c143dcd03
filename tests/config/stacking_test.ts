// Empty layers change nothing, however many stand between the others.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Config, objectSource, t } from "@keelson/kit/config";
import { app, properties, yaml } from "./support.ts";

const KEYS = ["a", "b", "a.b", "a.c", "a.b.c", "a[0]", "a[1]", "a[0].b", "a.b[0]", "a.B"];
const key = fc.constantFrom(...KEYS);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(1, 2, "x", null),
    fc.array(tie("data"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("b", "c", "b.c"), tie("data"), { noNullPrototype: true }),
  ),
}));
const step = fc.oneof(
  fc.tuple(fc.constantFrom("a", "b", "a.b"), data, fc.constantFrom("replace", "append")).map((
    [name, value, lists],
  ) => ["object", name, value, lists]),
  fc.tuple(fc.constantFrom("properties", "variable", "remove", "remove", "clone"), key),
  fc.tuple(fc.constantFrom("set", "add"), key, data),
);

function apply(config, [action, name, value, lists], merge) {
  if (action === "object") return merge(config, objectSource({ [name]: value }, { lists }));
  if (action === "properties") return merge(config, properties(`${name}=p`));
  if (action === "variable") {
    return merge(config, app({ [`APP_${name.replace(/\W+/g, "_")}`]: "v" }));
  }
  if (action === "clone") return [config.clone(), config.merge(yaml("b: lost"))][0];
  config[action](name, value);
  return config;
}

function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (!error.kind) throw error;
    return error.kind;
  }
}

const stateOf = (config) => [
  attempt(() => config.toObject()),
  config.explainAll().map(({ key, value, origin }) => [key, value, origin]),
  KEYS.map((name) => attempt(() => config.get(name, t.json))),
  attempt(() =>
    config.bind({ a: { b: t.json.optional() } }, { unknownKeys: "ignore", onWarning() {} })
  ),
];

describe("a configuration of many layers", () => {
  it("reads as one of few does, after any merges and writes", () => {
    const padding = () => Array.from({ length: 14 }, () => objectSource({}));
    fc.assert(
      fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
        let [few, many] = [new Config(), Config.from(padding())];
        for (const one of steps) {
          attempt(() => few = apply(few, one, (config, source) => config.merge(source)));
          attempt(() =>
            many = apply(many, one, (config, source) => config.merge([source, ...padding()]))
          );
          assertEquals(stateOf(many), stateOf(few));
        }
        assertEquals(stateOf(Config.deserialize(many.serialize())), stateOf(few));
      }),
      { seed: 15, numRuns: 400 },
    );
  });

  it("keeps no more layers than it was given, however often a list or a reference is written", () => {
    const config = Config.from(yaml("h: x\nl: [a, b, c]"));
    for (let turn = 0; turn < 50; turn++) {
      config.set("u", `\${h}/${turn}`).add("l", turn).remove("l[1]");
    }
    assertEquals(config.toObject(), { h: "x", l: ["a", 48, 49], u: "x/49" });
    assertEquals(JSON.parse(config.serialize()).layers.length, 2);
  });
});
