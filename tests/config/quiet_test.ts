// A warning has to be rare, so none may appear on a setup that is correct.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { envSource, fileSource, t } from "@keelson/kit/config";
import serverSchema from "../../examples/server/schema.ts";
import { runScript } from "../support/runtime.ts";
import { bound, load } from "./support.ts";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** What a shell, npm, macOS and Kubernetes put in an environment. */
const STRAYS = {
  ENV: "/etc/profile",
  USER: "bob",
  HOST: "laptop",
  MAIL: "/var/mail/bob",
  PS1: "${debian_chroot:+($debian_chroot)}\\u$ ",
  _: "/usr/bin/node",
  __CF_USER_TEXT_ENCODING: "0x1F5:0:0",
  npm_package_version: "1.0.0",
  DB_SERVICE_HOST: "10.0.0.2",
  DB_PORT_5432_TCP: "tcp://10.0.0.2:5432",
};

/** The schema that a program would write for `data`, with a type for each value. */
function schemaFor(data) {
  if (data === null) return t.string.optional();
  if (Array.isArray(data)) return t.list(schemaFor(data[0]));
  if (typeof data !== "object") {
    return { string: t.string, number: t.int, boolean: t.bool }[typeof data];
  }
  return Object.fromEntries(Object.entries(data).map(([name, one]) => [name, schemaFor(one)]));
}

describe("no warning is given", () => {
  it("for the files of real projects, under each way to read variables", () => {
    const env = { ...STRAYS, SHOP_DB_USER: "shop" };
    const names = readdirSync(pathOf("./fixtures/projects"));
    assert(names.length >= 3);
    for (const name of names) {
      const file = pathOf(`./fixtures/projects/${name}`);
      const schema = schemaFor(load(file, envSource({ prefix: "APP_", env })).toObject());
      for (const options of [{}, { prefix: "APP_" }, { separator: "__", skipBlank: true }]) {
        const { warnings } = bound(load(file, envSource({ ...options, env })), schema);
        assertEquals(warnings, [], name);
      }
    }
  });

  it("for the example server", () => {
    const folder = pathOf("../../examples/server");
    const config = load(
      `${folder}/app.toml`,
      `${folder}/app.local.yaml`,
      fileSource(`${folder}/app.env`, { prefix: "APP_" }),
      envSource({ prefix: "APP_", env: STRAYS }),
    );
    assertEquals(bound(config, serverSchema).warnings, []);
  });

  it("for the example app with a Zod schema", () => {
    const app = new URL("../../examples/zod_app/main.ts", import.meta.url);
    const { status, stderr } = runScript(app, { env: STRAYS, permissions: ["-R", "-E"] });
    assertEquals([status, stderr], [0, ""]);
  });
});
