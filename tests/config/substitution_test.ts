import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Config, objectSource, t } from "@keelson/kit/config";
import { app, dotenv, environment, fails, load, yaml } from "./support.ts";

const expand = (text, others) => load(objectSource({ ...others, text })).get("text");

describe("substitution", () => {
  it("takes a key first, else the environment as it is at each read", () => {
    const config = load(yaml("KT_A: key\ntext: ${KT_A} ${KT_B:-none}"));
    assertEquals(config.get("text"), "key none");
    using _ = environment({ KT_A: "a", KT_B: "${b}" });
    assertEquals(config.get("text"), "key ${b}");
  });

  it("has fallbacks as the shell and Spring do", () => {
    const others = { empty: "", x: "X", name: "x" };
    assertEquals(
      expand("${empty:-a} ${empty:b}| ${no:-${no:${x}}} ${no:http://h:1} ${no:}|", others),
      "a | X http://h:1 |",
    );
    assertEquals(expand('${no:-{"a":1}} ${${name}}', others), '{"a":1} X');
    fails(
      () => expand("${no:?set it in CI}"),
      "SubstitutionError",
      "${no} is not set: set it in CI",
    );
    fails(() => expand("${empty:?}", others), "SubstitutionError", "is empty");
  });

  it("leaves $word, ${{ … }} and an escaped $${ alone", () => {
    assertEquals(
      expand("$x $$ $${x} ${{ a.${b} }} ${x}$", { x: "X" }),
      "$x $$ ${x} ${{ a.${b} }} X$",
    );
  });

  it("refuses an open brace, a section and a cycle", () => {
    fails(() => expand("${x"), "SubstitutionError", "not closed");
    fails(() => expand("${x}", { x: { a: 1 } }), "SubstitutionError", "not one value");
    fails(() => expand("${a}", { a: "${b}", b: "${a}" }), "SubstitutionError", "a -> b -> a");
  });

  it("follows 64 references and no more", () => {
    const chain = (length) =>
      Object.fromEntries(
        Array.from({ length }, (_, n) => [`k${n}`, n + 1 < length ? `\${k${n + 1}}` : "end"]),
      );
    assertEquals(expand("${k0}", chain(64)), "end");
    fails(() => expand("${k0}", chain(65)), "SubstitutionDepthExceeded");
  });

  it("takes a key that names itself from the layer below, then the environment", () => {
    using _ = environment({ KT_PATH: "/bin" });
    const config = load(dotenv("KT_PATH=${KT_PATH}:/a"), yaml("KT_PATH: ${KT_PATH}:/b"));
    assertEquals(config.get("KT_PATH"), "/bin:/a:/b");
    const prefixed = load(yaml("dirs: /a"), dotenv("APP_DIRS=${APP_DIRS}:/b", { prefix: "APP_" }));
    assertEquals(prefixed.get("dirs"), "/a:/b");
  });

  it("lets a .env value name any variable of its file, which a higher layer may override", () => {
    const file = dotenv("APP_URL=${SCHEME}://${APP_HOST}\nSCHEME=https\nAPP_HOST=a", {
      prefix: "APP_",
    });
    assertEquals(load(file).toObject(), { url: "https://a", host: "a" });
    assertEquals(load(file, app({ APP_HOST: "b" })).get("url"), "https://b");
    assertEquals(Config.deserialize(load(file).serialize()).get("url"), "https://a");
  });

  it("reads a value that is one variable as the variable would be read", () => {
    using _ = environment({ KT_ON: "yes", KT_HOSTS: "a, b", KT_BLANK: "" });
    const config = load(yaml("on: ${KT_ON}\nhosts: ${KT_HOSTS}\nport: ${KT_BLANK}\nplain: a, b"));
    const schema = {
      on: t.bool,
      hosts: t.list(t.string),
      port: t.int.default(1),
      plain: t.list(t.string),
    };
    assertEquals(config.bind(schema), { on: true, hosts: ["a", "b"], port: 1, plain: ["a, b"] });
  });

  it("never expands the environment, single quotes, or what is told not to", () => {
    assertEquals(load(app({ APP_A: "${x}" })).get("a"), "${x}");
    assertEquals(load(dotenv("A='${x}'\nB=${A}")).toObject(), { A: "${x}", B: "${x}" });
    assertEquals(load(yaml("a: ${x}", { substitute: false })).get("a"), "${x}");
    assertEquals(Config.from(yaml("a: ${x}"), { substitute: false }).get("a"), "${x}");
  });

  it("is a problem in explain(), and no error", () => {
    const { value, problem } = load(yaml("a: x-${KT_UNSET}")).explain("a");
    assertEquals([value, problem], ["x-${KT_UNSET}", "${KT_UNSET} is not set"]);
  });
});
