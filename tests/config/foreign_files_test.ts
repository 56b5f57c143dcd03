// Files that were written for another tool, or are not finished yet.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { t } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { assertHides, bound, dotenv, fails, load, yaml } from "./support.ts";

const placesOf = (warnings) => warnings.map(({ key, origin }) => `${key}:${origin.line}`);

describe("a sample file", () => {
  it("is known by its name", () => {
    const files = {
      "app.toml.sample": "a = 1",
      "settings.json.example": '{"a": 1}',
      "parameters.YML.dist": "a: 1",
      "app.env.json.template": '{"a": 1}',
      ".env.example": "a=1",
      "env.sample": "a=1",
    };
    using dir = tempDir(files);
    for (const name of Object.keys(files)) assertEquals(load(dir.file(name)).get("a", t.int), 1);
  });
});

describe("a YAML error", () => {
  function namesCause(cause, lines) {
    for (const [text, line] of Object.entries(lines)) {
      const error = fails(() => load(yaml(text)), "ParseError", cause);
      assertEquals(error.origin.line, line, text);
      assertHides(error, "hunter2");
    }
  }

  it("names a sign that needs quotes", () => {
    namesCause("if it is a placeholder", {
      "a: 1\nversion: @project.version@\nb: 2": 2,
      "a:\n  - @hunter2\n  - b": 2,
      "a: `hunter2`\nb: 1": 1,
      "a: %hunter2%": 1,
      "a: [@hunter2]": 1,
    });
  });

  it("names a template", () => {
    namesCause("a template that is not yet rendered", {
      "a: 1\n{% if hunter2 %}\nb: 2\n{% endif %}": 2,
      "a:\n  b: 1\n  {{- if .Values.x }}\n  c: 2\n  {{- end }}": 3,
      "a:\n  - x\n  {% for i in l %}\n  - y\n  {% endfor %}": 3,
      "a: {{ .Values.x | quote }}-x\nb: 1": 1,
      "a: 1\nb: {{ hunter2 }}": 2,
      "a: 1\n<% if x %>\nb: 2\n<% end %>": 2,
    });
  });

  it("names the line of a tag", () => {
    namesCause("a tag is not supported", {
      "a: 1\npassword: !hunter2\n\n# next\nb: 2": 2,
      "a: 1\npassword: !hunter2": 2,
      "a: !!int 1\nb: !Ref\n  x: 1\nc: 1": 2,
      "a: |\n  !x\nb: '!y' # !z\nc: !Sub |\n  x\nd: 1": 4,
    });
  });

  it("blames neither for what is only text", () => {
    namesCause("indentation", { "a: |\n  {% if x %}\n b: 1": 3, "a:\n  b: '{{ x }}'\n c: 1": 3 });
  });
});

describe("an escaped $ in a .env file", () => {
  const read = (text, options) => bound(load(dotenv(text, options)), { pw: t.string });

  it("keeps its backslash, with a warning", () => {
    for (const line of ['PW="pa\\$word"', "PW=pa\\$word"]) {
      const { settings, warnings } = read(`\n${line}`);
      assertEquals([settings.pw, placesOf(warnings)], ["pa\\$word", ["PW:2"]]);
      assertStringIncludes(warnings[0].message, "single quotes");
      assertHides(warnings, "word");
    }
    const { warnings } = read('OTHER="a\\$b"\nAPP_PW=${OTHER}', { prefix: "APP_" });
    assertEquals(placesOf(warnings), ["OTHER:1"]);
  });

  it("gets none where it is meant, overridden or another program's", () => {
    for (const text of ["PW='pa\\$word'", 'PW="pa\\\\$word"', 'PW="a\\$b"\nPW=c', "PW=a # \\$"]) {
      assertEquals(read(text).warnings, [], text);
    }
    assertEquals(read('PS1="\\$ "\nAPP_PW=a', { prefix: "APP_" }).warnings, []);
  });
});
