// Secrets that other programs print: a child's stderr, and the command line tool.
import { cpSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { assertHides } from "../config/support.ts";
import { itOnDeno, moduleUrl, onDeno, runScript, tempDir } from "../support/runtime.ts";

const M = "Zq7wK2mVx9";

describe("the stderr that an error quotes", () => {
  const fixture = new URL("./fixtures/failing.ts", import.meta.url);
  const env = {
    NPM_TOKEN: M,
    STORE: `redis://:${M}y@h`,
    XDG_SESSION_ID: "3",
    TEXT: "",
  };
  const quoted = (script, more = {}, permissions) =>
    runScript(fixture, {
      args: [script],
      env: { ...env, ...more },
      permissions,
    }).stdout;

  it("hides inherited variables with sensitive names, and passwords in others", () => {
    assertStringIncludes(
      quoted('set -x; false "$NPM_TOKEN" 3'),
      "stderr: + false <redacted> 3\n",
    );
    assertHides(
      quoted("echo ${STORE#*://:} >&2; exit 1", { NPM_TOKEN: "" }),
      M,
    );
  });

  itOnDeno(
    "hides those that a narrow permission lets it read, and never prompts",
    () => {
      const script = 'set -x; false "$NPM_TOKEN" "$OTHER"';
      const permissions = ["--allow-run", "--allow-env=NPM_TOKEN"];
      assertStringIncludes(
        quoted(script, {}, permissions),
        "+ false <redacted>",
      );
    },
  );

  it("gets every rule, line by line", () => {
    const lines = [
      `> Authorization: Basic ${M}`,
      `API_KEY=a ${M}`,
      `+ mysql -p${M}`,
      `  password: ${M}`,
      `-----BEGIN RSA PRIVATE KEY-----\n${M}\n-----END RSA PRIVATE KEY-----`,
      "the reason",
    ];
    const more = {
      NPM_TOKEN: "",
      STORE: "",
      TEXT: lines.join("\n").replaceAll(/./g, "$&~"),
    };
    const message = quoted('echo "$TEXT" | tr -d "~" >&2; exit 1', more);
    assertHides(message, M);
    assertStringIncludes(message, "stderr: > Authorization: ****\n");
    assertStringIncludes(message, "stderr: the reason");
  });
});

describe("a schema that another copy of Keelson made", () => {
  it("serves the keelson command as one of its own does", () => {
    const schema = (from) =>
      `import { t } from ${JSON.stringify(String(from))};
      export default {
        db: {
          poolSize: t.uint8.check((size) => size > 1, "is too small"),
          pin: t.secret(t.int),
          hosts: t.list(t.url).default([]),
          wait: t.duration.default("5s"),
        },
        price: t.bigDecimal,
        mode: t.oneOf("a", "b").transform((mode) => mode.toUpperCase()),
        extra: t.object({ id: t.uint64 }).optional(),
      };`;
    using dir = tempDir({ "a.yaml": "db:\n  pin: 4821\nprice: 1.10\nmode: a" });
    const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
    for (const name of ["value", "json", "internal", "npm/loaders"]) {
      cpSync(inProject(name), dir.file(`copy/${name}`), { recursive: true });
    }
    dir.write("package.json", '{ "type": "module" }');
    if (!onDeno) {
      symlinkSync(inProject("../node_modules"), dir.file("node_modules"));
    }
    dir.write(
      "own.js",
      schema(moduleUrl(new URL("../../value/mod.ts", import.meta.url))),
    );
    dir.write("other.js", schema(`./copy/value/mod.${onDeno ? "ts" : "js"}`));

    const cli = new URL("../../config/cli/mod.ts", import.meta.url);
    const both = (args, env) => {
      const [own, other] = ["own.js", "other.js"].map((file) => {
        const all = [...args, "a.yaml", "--env", "APP_", "--schema", file];
        const { stdout, stderr } = runScript(cli, {
          args: all,
          env,
          cwd: dir.path,
        });
        return stdout + stderr;
      });
      assertEquals(other, own);
      return own;
    };
    const table = both(["explain"], { APP_DB_POOL_SIZE: "8" });
    assertHides(table, "4821");
    assertStringIncludes(table, "db.poolSize");
    assertEquals(
      both(["get", "db"], {
        APP_DB_POOL_SIZE: "8",
        APP_DB_HOSTS: "http://a/, http://b/",
      }),
      '{"poolSize":8,"pin":4821,"hosts":["http://a/","http://b/"],"wait":"PT5S"}\n',
    );
    assertEquals(both(["get", "price"], { APP_DB_POOL_SIZE: "8" }), "1.10\n");
    assertHides(both(["check"], { APP_DB_POOL_SIZE: "1", APP_DB_PIN: M }), M);
  });
});
