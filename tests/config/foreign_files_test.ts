// Files that were written for another tool, or are not finished yet.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { t } from "@keelson/kit/config";
import { tempDir } from "../support/runtime.ts";
import { assertHides, fails, load, yaml } from "./support.ts";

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
