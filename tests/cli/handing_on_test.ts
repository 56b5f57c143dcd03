// The program gets what was checked.
import { spawnSync } from "node:child_process";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { encryptValue, generateKey } from "@keelson/kit/config";
import { scriptArgv } from "../support/runtime.ts";
import { project } from "./keys_support.ts";
import { assertGets, moduleOf } from "./support.ts";

const MODULE = "keelson.config.mjs";
const STARTED = ["run", "--", "echo", "started"];

/** Prints the module's settings, and those that the environment alone would give. */
const PROGRAM = moduleOf(`
  import * as own from "./${MODULE}";
  const open = (value) => value?.reveal ? value.reveal() : value;
  const bound = (sources, schema, onWarning) => Object.fromEntries(
    Object.entries(k.Config.from(sources).bind(schema, { unknownKeys: "ignore", onWarning }))
      .map(([name, value]) => [name, open(value)]),
  );
  try {
    const settings = bound(own.sources, own.default);
    const isUnderRun = own.bare && globalThis.process.env.IS_UNDER_RUN;
    const alone = isUnderRun && bound(k.envSource(own.naming), own.bare, () => {});
    console.log(JSON.stringify({ settings, alone }));
  } catch (error) {
    if (!error.issues) throw error;
    console.log(JSON.stringify({ issues: error.issues }));
  }`);

function programIn(dir) {
  return scriptArgv(pathToFileURL(dir.write("program.mjs", PROGRAM)));
}

function withoutRun(dir, env) {
  const [program, ...args] = programIn(dir);
  const options = { cwd: dir.path, env: { ...process.env, ...env }, encoding: "utf8" };
  const { stdout, stderr } = spawnSync(program, args, options);
  assertEquals(stderr, "");
  return JSON.parse(stdout);
}

function underRun(dir, env) {
  const args = ["run", "--", ...programIn(dir)];
  return JSON.parse(dir.succeeds(args, { env: { ...env, IS_UNDER_RUN: "1" } }));
}

/** Asserts that the module gives its program `expected`, with `run` and without. */
function assertBothWays(files, env, expected) {
  using dir = project(files);
  assertEquals(withoutRun(dir, env), { settings: expected });
  assertEquals(underRun(dir, env), { settings: expected });
}

function refusal(files, env, args = STARTED) {
  using dir = project(files);
  const { status, stdout, stderr } = dir.keelson(args, { env });
  assertEquals([status, stdout], [1, ""], stderr);
  return stderr;
}

const withModule = (code, files) => ({ [MODULE]: moduleOf(code), ...files });

describe("a variable under keelson run", () => {
  it("is refused if it is blank above a line, unless skipBlank lets the line serve", () => {
    const files = (options) =>
      withModule(`export default { DATABASE_URL: t.url }; export const options = ${options};`, {
        ".env": "DATABASE_URL=pg://file",
      });
    const env = { DATABASE_URL: "" };
    assertStringIncludes(refusal(files("{}"), env), "is blank, above .env:1");
    assertGets(files("{ skipBlank: true }"), [], { DATABASE_URL: "pg://file" }, { env });
  });

  it("is the file's, if the module lists the environment first or not at all", () => {
    for (const sources of ['[k.envSource(), ".env"]', '[".env"]']) {
      const code = `export default { PORT: t.port }; export const sources = ${sources};`;
      const files = withModule(code, { ".env": "PORT=3000" });
      assertGets(files, [], { PORT: "3000" }, { env: { PORT: "abc" } });
    }
  });

  it("has its default if that loads back, unmasked, but for NODE_ENV", () => {
    const files = withModule(
      `export default {
        PORT: t.port.default(3000),
        BLANK: t.int.default(1),
        HOSTS: t.list(t.string).default(["a", "b c"]),
        JWT_SECRET: t.secret(t.string).default("dev"),
        DB: t.url.default("pg://u:pw@h/db"),
        WAIT: t.duration.default("90s"),
        LENGTH: t.string.default("abc").transform((text) => text.length),
        DOUBLE: t.int.transform((one) => 2 * one).default(5),
        UNSET: t.string.optional(),
        NODE_ENV: t.string.default("development"),
        poolSize: t.int.default(4),
      };`,
      { ".env": "BLANK=" },
    );
    assertGets(files, [], {
      PORT: "3000",
      BLANK: "1",
      HOSTS: '["a","b c"]',
      JWT_SECRET: "dev",
      DB: "pg://u:pw@h/db",
      WAIT: "PT1M30S",
      LENGTH: "abc",
      DOUBLE: undefined,
      UNSET: undefined,
      NODE_ENV: undefined,
      POOL_SIZE: undefined,
    }, { env: { NODE_ENV: undefined } });
  });

  it("has the default of another library's schema", () => {
    const files = withModule(
      `import { z } from ${JSON.stringify(import.meta.resolve("zod"))};
      export default z.object({ PORT: z.number().default(80), TAGS: z.array(z.string()), N: z.number() });
      export const sources = [k.envSource(), k.objectSource({ TAGS: ["a", "b"], N: 2 })];`,
    );
    assertGets(files, [], { PORT: "80", TAGS: "a,b", N: "2" }, { env: { N: "abc" } });
  });

  it("has the prefix, so that a field USER leaves the system's alone", () => {
    const files = withModule(`export default { USER: t.string.default("app") };
      export const options = { prefix: "DB_" };`);
    assertGets(files, [], { USER: "me", DB_USER: "app" }, { env: { USER: "me" } });
  });

  it("does not lift a line over the document that hides it", () => {
    const files = withModule(
      `export default { hosts: t.list(t.string) };
      export const sources = [".env", "app.yaml", k.envSource({ prefix: "APP_" })];`,
      { ".env": "APP_HOSTS=dev1,dev2", "app.yaml": "hosts: [a, b]" },
    );
    assertBothWays(files, {}, { hosts: ["a", "b"] });
  });

  it("keeps its own value if a setting is built from it", () => {
    const files = withModule(
      `export default { HOST: t.string, PORT: t.port.default(80), url: t.string };
      export const sources = ["app.yaml", k.envSource()];`,
      { "app.yaml": "HOST: ${HOST}.internal\nurl: //h:${PORT:-81}" },
    );
    assertBothWays(files, { HOST: "a" }, { HOST: "a.internal", PORT: 80, url: "//h:81" });
  });

  it("is a _FILE twin alone, with a path that leads to the same file", () => {
    const code = (sources) =>
      `export default { pin: t.secret(t.string) }; export const sources = ${sources};`;
    const prefixed = withModule(code('[".env", k.envSource({ prefix: "APP_", files: true })]'), {
      ".env": "APP_PIN=1",
      pw: "real",
    });
    const env = { APP_PIN_FILE: "pw" };
    assertBothWays(prefixed, env, { pin: "real" });
    assertGets(prefixed, [], { ...env, APP_PIN: undefined }, { env });

    const files = { "sub/.env": "PIN_FILE=pw", "sub/pw": "sub", pw: "other" };
    const below = withModule(code('["sub/.env", k.envSource({ files: true })]'), files);
    assertBothWays(below, {}, { pin: "sub" });
    assertGets(below, [], { PIN: undefined });
    const above = withModule(code('[k.envSource({ files: true }), "sub/.env"]'), files);
    assertGets(above, [], { PIN: undefined }, { env: { PIN: "1" } });
    using dir = project(above);
    assertStringIncludes(dir.succeeds(["export"], { env: { PIN: "1" } }), "unset PIN\n");
  });

  it("keeps quotes that its line means, with no warning from the program", () => {
    const code = 'export default { A: t.string }; export const sources = [".env", k.envSource()];';
    assertBothWays(withModule(code, { ".env": `A='"q"'` }), {}, { A: '"q"' });
  });

  it("is the line, and not another reader's copy of it", () => {
    const files = { ".env": "HOST=db\nURL=pg://${HOST}/shop" };
    assertGets(files, [], { URL: "pg://db/shop" }, { env: { URL: "pg://${HOST}/shop" } });
  });

  it("is refused if it is encrypted and the module's sources do not open it", () => {
    const KEELSON_KEY = generateKey();
    for (const schema of ["{ PIN: t.string }", "{}"]) {
      const files = withModule(`export default ${schema}; export const sources = [".env"];`, {
        ".env": `PIN=${encryptValue("1", KEELSON_KEY)}`,
      });
      assertMatch(refusal(files, { KEELSON_KEY }), /PIN +is encrypted; wrap .* decryptSource/);
    }
  });

  it("is refused if it has a $(…), with a schema that lacks it too", () => {
    const files = { ".env": "TAG=$(git describe)" };
    for (const all of [files, withModule("export default {};", files)]) {
      assertMatch(refusal(all), /TAG.*Keelson runs no command/);
      assertMatch(refusal(all, {}, ["export"]), /TAG.*Keelson runs no command/);
    }
  });

  it("stops the program with a warning, if the module says strict", () => {
    const files = (strict, line) =>
      withModule(
        `export default { A: t.string.optional() }; export const options = { strict: ${strict} };`,
        {
          ".env": line,
        },
      );
    // The check of the settings finds the first. The second is no setting.
    for (const line of ["A=pg://u:p#w@h", "API_SECRET=ab#cd"]) {
      assertStringIncludes(refusal(files(true, line)), "keeps the #");
      using dir = project(files(false, line));
      const { stdout, stderr } = dir.keelson(STARTED);
      assertEquals([stdout, stderr.match(/keeps the #/g).length], ["started\n", 1]);
    }
  });

  it("is left out, with a warning, if it is bad and the module defers errors", () => {
    using dir = project(withModule(
      `export default { PORT: t.port, HOST: t.string, KEY: t.secret(t.string) };
      export const options = { deferErrors: true };`,
      { ".env": "PORT=http\nHOST=h\nTAG=$(id)" },
    ));
    const { status, stdout, stderr } = dir.keelson(["export"]);
    assertEquals([status, stdout], [0, "export HOST='h'\n"]);
    assertEquals(stderr.match(/(?<=^Warning: ")\w+/gm), ["PORT", "KEY", "TAG"]);
    assertEquals(dir.keelson(["check"]).status, 1);
  });
});

/** For each kind of field: its type, a default, and values as a variable and as data. */
const KINDS = [
  ["t.port", "3000", ["80", 80], ["0x51", 81]],
  ["t.string", '"a b"', ["1.10", "1.10"], ["a,b", "a,b"], ["pa$word", "pa$word"]],
  ["t.secret(t.string)", '"dev"', ["hunter2", "hunter2"], [" x y", " x y"]],
  ["t.bool", "true", ["no", false], ["1", true]],
  ["t.duration", '"5s"', ["90s", "90s"], ["PT1H", "1h"]],
  ["t.path", '"own"', ["data", "data"], ["../up", "../up"], ["/abs", "/abs"]],
  ["t.list(t.string)", '["d"]', ["a,b", ["a", "b"]], ['["x,y"]', ["x,y"]], ["[]", []]],
  ["t.list(t.path)", "[]", ["a,b", ["a", "b"]], ["/c", ["/c"]]],
  ["t.json", "{ d: 1 }", ['{"a":1}', { a: 1 }], ['"s"', "s"], ["[1]", [1]]],
  ["t.record(t.int)", "{}", ['{"a":1}', { a: 1 }], ['{"b":2}', { b: 2 }]],
];
const PLACES = [".env", "sub/.env", "sub/app.json", "real"];

const field = fc.record({
  kind: fc.constantFrom(...KINDS),
  absent: fc.constantFrom("optional", "default"),
  isSpelt: fc.boolean(),
  values: fc.tuple(...PLACES.map(() =>
    fc.option(
      fc.record({
        index: fc.nat(3),
        form: fc.constantFrom("plain", "plain", "plain", "blank", "file", "reference"),
      }),
      { freq: 2 },
    )
  )),
});
const setup = fc.record({
  fields: fc.array(field, { minLength: 60, maxLength: 60 }),
  order: fc.shuffledSubarray(PLACES, { minLength: 3 }),
  naming: fc.record({ prefix: fc.constant("APP_"), skipBlank: fc.boolean() }, { requiredKeys: [] }),
});

/** The files and the real variables of a setup, without the fields whose keys are `refused`. */
function build({ fields, order, naming }, refused) {
  const files = { ".env": "", "sub/.env": "" };
  const [env, data, schema, bare] = [{}, {}, [], []];
  fields.forEach(({ kind: [type, fallback, ...samples], absent, isSpelt, values }, number) => {
    const key = isSpelt ? `F${number}_X` : `f${number}X`;
    if (refused.has(key)) return;
    schema.push(`${key}: ${type}.${absent}(${absent === "default" ? fallback : ""})`);
    if (isSpelt) bare.push(`${key}: ${type}.optional()`);
    values.forEach((value, at) => {
      if (!value) return;
      const [text, datum] = samples[value.index % samples.length];
      const place = PLACES[at];
      // For a section, `NAME_FILE` is the entry `file`.
      const form = value.form === "file" && /json|record/.test(type) ? "plain" : value.form;
      const name = `${naming.prefix ?? ""}F${number}_X${form === "file" ? "_FILE" : ""}`;
      const own = `V${number}_${at}`;
      const written = { blank: "", file: own }[form] ?? text;
      files[place === "sub/.env" ? `sub/${own}` : own] = text;
      if (place === "sub/app.json") data[key] = form === "blank" ? null : datum;
      else if (place === "real") env[name] = written;
      else if (form === "reference") files[place] += `${own}='${text}'\n${name}=\${${own}}\n`;
      else files[place] += `${name}=${written && `'${written}'`}\n`;
    });
  });
  const source = (place) =>
    place === "real"
      ? "k.envSource(naming)"
      : `k.fileSource("${place}", ${place.endsWith(".env") ? "naming" : "{}"})`;
  files["sub/app.json"] = JSON.stringify(data);
  files[MODULE] = moduleOf(`
    export default { ${schema} };
    export const bare = { ${bare} }, naming = ${JSON.stringify({ ...naming, files: true })};
    export const sources = [${order.map(source)}], options = { unknownKeys: "ignore" };`);
  return { files, env };
}

/** Asserts that the `part` of what a program prints under `run` has each setting that it should. */
function assertArrives(seed, part, isMeant) {
  const property = fc.property(setup, (one) => {
    const refused = new Set();
    while (true) {
      const { files, env } = build(one, refused);
      using dir = project(files);
      const { settings, issues } = withoutRun(dir, env);
      for (const { key } of issues ?? []) refused.add(/\w+/.exec(key)[0]);
      if (issues) continue;
      const printed = underRun(dir, env);
      const story = (key) =>
        JSON.stringify([one.order, one.naming, key, one.fields[/\d+/.exec(key)[0]]]);
      const [issue] = printed.issues ?? [];
      assertEquals(issue, undefined, issue && `${issue.message} ${story(issue.key)}`);
      for (const key of Object.keys({ ...settings, ...printed[part] })) {
        const [got, checked] = [printed[part][key], settings[key]];
        if (isMeant(key, checked)) {
          assertEquals(got, checked, JSON.stringify({ got, checked }) + story(key));
        }
      }
      return;
    }
  });
  fc.assert(property, { seed, numRuns: 10, endOnFailure: true });
}

describe("for any sources, in any order", () => {
  it("a program that loads the same module gets the same settings under run", () => {
    assertArrives(1, "settings", () => true);
  });

  it("a field that is spelt as a variable arrives with the value that was checked", () => {
    // An empty string arrives as a blank, which is unset where no line says more.
    assertArrives(2, "alone", (key, checked) => key.startsWith("F") && checked !== "");
  });
});
