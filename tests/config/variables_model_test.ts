// Keelson beside the model of variables, over random setups.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Config, objectSource, t, watchConfig } from "@keelson/kit/config";
import { itOnDeno, runScript, tempDir } from "../support/runtime.ts";
import {
  outcomeOf,
  outcomesOf,
  quietly,
  schemaFor,
  sourcesOf,
  valueAt,
} from "./fixtures/setups.ts";
import { answer, KEYS, REFUSED } from "./variables_model.ts";

const some = (choices) => fc.record(choices, { requiredKeys: [] }).map((one) => ({ ...one }));
const oneOf = (...choices) => fc.constantFrom(...choices);

/** Each text tells its layer and its variable. `ab#cd` is `ab` to another reader. */
function variables(mark, { isReal }) {
  const text = (name) => oneOf(`${name.toLowerCase()}${mark}`, "", isReal ? "ab" : "ab#cd");
  const number = (start) => oneOf(`${start}${mark}`, "");
  const link = isReal ? oneOf("tcp://10.0.0.7:5432", `8${mark}`, "") : number(8);
  const hosts = ["DB_HOST", "APP_DB_HOST", "PGHOST", "HOSTADDR", "HOME", "APP_HOME"];
  return some({
    ...Object.fromEntries(hosts.map((name) => [name, text(name)])),
    DB_PORT: link,
    APP_DB_PORT: number(9),
    PGPORT: number(7),
  }).map((values) => isReal ? { ...values, DB_SERVICE_HOST: "10.0.0.7" } : values);
}

const document = some({
  "db.host": oneOf("file", "${DB_HOST:-none}.internal", "${PGHOST:-none}.internal"),
  "db.port": oneOf("1"),
  home: oneOf("/srv"),
}).map((values) => ({ kind: "yaml", values }));

const file = (mark) =>
  fc.record({
    kind: oneOf(".env"),
    values: variables(mark, { isReal: false }),
    options: oneOf({}, {}, {}, { skipBlank: true }),
  });

const setups = fc.record({
  layers: fc.tuple(
    fc.subarray([0, 1, 2]),
    fc.tuple(document, file(1), file(2)),
    fc.record({ kind: oneOf("environment"), values: variables(3, { isReal: true }) }),
  ).map(([chosen, lower, top]) => [...chosen.map((at) => lower[at]), top]),
  options: some({
    prefix: oneOf("APP_"),
    names: oneOf({ PGHOST: "db.host", HOSTADDR: "db.host" }, { PGPORT: "db.port" }),
    skipBlank: fc.boolean(),
  }),
  hidden: fc.constant([]),
});

const expected = (setup) => KEYS.map((key) => [answer(setup, key), answer(setup, key)]);

describe("any setup of variables", () => {
  it("gives bind, get and explain what the model does, also once stored", () => {
    const seen = new Set();
    const property = fc.property(setups, (setup) => {
      const config = Config.from(sourcesOf(setup));
      assertEquals(outcomesOf(config), expected(setup));
      assertEquals(outcomesOf(Config.deserialize(config.serialize())), expected(setup));
      assertEquals(outcomesOf(Config.from(config)), expected(setup));
      for (const key of KEYS) {
        const wanted = answer(setup, key);
        const row = config.explainAll({ schema: schemaFor(key) })
          .find((one) => one.key.replace(/[["\]]/g, "") === key);
        assertEquals(row?.problem ? REFUSED : row?.value, wanted, key);
        seen.add(wanted?.replace(/\d(?=\.internal)/, ""));
      }
    });
    fc.assert(property, { seed: 33, numRuns: 600 });
    const cases = [REFUSED, undefined, "", "db_host3", "db_host.internal", "ab#cd", "home2", "83"];
    for (const one of cases) assert(seen.has(one), `no setup gave ${one}`);
  });

  it("gives a reference the same", () => {
    const property = fc.property(setups, (setup) => {
      const config = Config.from([objectSource({ url: "<${db.host:-}>" }), ...sourcesOf(setup)]);
      const host = answer(setup, "db.host");
      const wanted = host === REFUSED ? host : `<${host ?? ""}>`;
      const schema = { ...schemaFor("db.host"), url: t.string };
      assertEquals(outcomeOf(() => config.bind(schema, quietly).url), wanted);
      assertEquals(outcomeOf(() => config.get("url")), wanted);
    });
    fc.assert(property, { seed: 33, numRuns: 300 });
  });

  it("gives a watcher the same", () => {
    const property = fc.property(setups, oneOf(...KEYS), (setup, key) => {
      const read = () => {
        using live = watchConfig({ sources: sourcesOf(setup), schema: schemaFor(key), ...quietly });
        return valueAt(live.current, key);
      };
      assertEquals(outcomeOf(read), answer(setup, key));
    });
    fc.assert(property, { seed: 33, numRuns: 200 });
  });

  itOnDeno("gives the same where Deno hides some variables", () => {
    using cache = tempDir();
    const names = ["DB_HOST", "DB_PORT", "APP_DB_HOST", "APP_DB_PORT", "APP_HOME", "PGPORT"];
    const always = ["PGHOST", "HOSTADDR", "HOME", "DB_SERVICE_HOST"];
    const property = fc.property(setups, fc.subarray(names), (given, hidden) => {
      const { values } = given.layers.at(-1);
      const visible = Object.entries(values).filter(([name]) => !hidden.includes(name));
      const top = { kind: "environment", values: Object.fromEntries(visible) };
      const setup = { ...given, layers: given.layers.with(-1, top), hidden };
      const { stdout, stderr } = runScript(new URL("./fixtures/setups.ts", import.meta.url), {
        args: [JSON.stringify(setup)],
        // Deno would otherwise put its cache below the generated HOME.
        env: { ...values, DENO_DIR: cache.path },
        permissions: [
          `--allow-env=${[...always, ...names.filter((one) => !hidden.includes(one))]}`,
        ],
      });
      assertEquals(stdout.trim() || stderr, JSON.stringify(expected(setup)));
    });
    fc.assert(property, { seed: 33, numRuns: 16, endOnFailure: true });
  });
});
