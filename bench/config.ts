// Reads and loads of 1,000 keys, beside a Map, the bare parsers, convict, nconf and c12.
import { loadConfig } from "c12";
import convict from "convict";
import { dump as writeYaml, load as parseYaml } from "js-yaml";
import nconf from "nconf";
import { parse as parseToml } from "smol-toml";
import { Config, envSource, objectSource, t } from "@keelson/kit/config";
import { measure, report } from "./measure.ts";
import { settingsOf, WRITERS } from "./settings.ts";

const { data, schema } = settingsOf(1000);
const flat = Object.entries(data).flatMap(([section, values]) =>
  Object.entries(values).map(([name, value]) => [`${section}.${name}`, value] as const)
);
const convictSchema = () =>
  Object.fromEntries(
    Object.entries(data).map((
      [section, values],
    ) => [
      section,
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { default: value }])),
    ]),
  );

const keys = flat.map(([key]) => key);
const types = flat.map(([, value]) =>
  typeof value === "number" ? t.float64 : typeof value === "string" ? t.string : t.bool
);
const map = new Map(flat);
const config = Config.from(objectSource(data));
const view = Config.from(objectSource({ app: data })).view("app");
const convicted = convict(convictSchema());
const provider = new nconf.Provider().defaults(structuredClone(data));
const colonKeys = keys.map((key) => key.replace(".", ":"));

// Each contender has a loop of its own, so that no call site is shared between them.
let found = 0;
report(
  "1,000 repeated reads",
  await measure(
    {
      "Map.get"() {
        for (let at = 0; at < 1000; at++) {
          if (map.get(keys[at]!) !== undefined) found++;
        }
      },
      "Keelson get"() {
        for (let at = 0; at < 1000; at++) {
          if (config.get(keys[at]!, types[at]!) !== undefined) found++;
        }
      },
      "Keelson get, through a view"() {
        for (let at = 0; at < 1000; at++) {
          if (view.get(keys[at]!, types[at]!) !== undefined) found++;
        }
      },
      "convict"() {
        for (let at = 0; at < 1000; at++) {
          if (convicted.get(keys[at]!) !== undefined) found++;
        }
      },
      "nconf"() {
        for (let at = 0; at < 1000; at++) {
          if (provider.get(colonKeys[at]!) !== undefined) found++;
        }
      },
    },
    { rounds: 40, calls: 50 },
  ),
);
if (found % 1000 !== 0) throw new Error("A contender missed a key");

const folder = Deno.makeTempDirSync();
try {
  for (const [format, parse] of [["yaml", parseYaml], ["toml", parseToml]] as const) {
    const path = `${folder}/app.${format}`;
    Deno.writeTextFileSync(path, WRITERS[format](data));
    if (JSON.stringify(Config.from(path).bind(schema)) !== JSON.stringify(data)) {
      throw new Error("A misread");
    }
    convict.addParser({ extension: format, parse });
    const forConvict = convictSchema();
    const env = envSource({ prefix: "APP_", env: { APP_SERVICE0_SETTING0: "1" } });
    report(
      `Loading 1,000 keys of ${format}`,
      await measure(
        {
          "read and parse": () => parse(Deno.readTextFileSync(path)),
          "Keelson, load and bind": () => Config.from(path).bind(schema),
          "Keelson, with a variable on top": () => Config.from([path, env]).bind(schema),
          "c12, not validated": () => loadConfig({ cwd: folder, configFile: path, rcFile: false }),
          "convict, validated": () => convict(forConvict).loadFile(path).validate().getProperties(),
        },
        { rounds: 60, calls: 10 },
      ),
    );
  }

  const nested = `${folder}/nested.yaml`;
  const tens = <T>(stem: string, make: (n: number) => T): Record<string, T> =>
    Object.fromEntries(Array.from({ length: 10 }, (_, n) => [stem + n, make(n)]));
  const levels = <T>(make: (path: string) => T) =>
    tens("service", (a) => tens("group", (b) => tens("setting", (c) => make(`${a}${b}${c}`))));
  Deno.writeTextFileSync(nested, writeYaml(levels((path) => `host-${path}.example`)));
  const texts = levels(() => t.string);
  report(
    "Loading 1,000 texts of yaml, on three levels",
    await measure(
      {
        "read and parse": () => parseYaml(Deno.readTextFileSync(nested)),
        "Keelson, load and bind": () => Config.from(nested).bind(texts),
      },
      { rounds: 60, calls: 10 },
    ),
  );
} finally {
  Deno.removeSync(folder, { recursive: true });
}
