/**
 * Keelson gives a program typed settings from `.env`, variables, TOML, YAML or etcd. It also runs
 * commands, and decodes a model's JSON. It is written for Deno, and runs on Node and Bun too. **A
 * value arrives typed and exact, or an error says what is wrong and where it came from. No
 * diagnostic shows a secret.**
 *
 * ## Settings
 *
 * Take a `.env` file, and say what your program needs from it:
 *
 * ```env file=.env
 * PORT=3000
 * DATABASE_URL=postgres://app:hunter2@db/shop
 * ```
 *
 * ```js ignore
 * // main.js
 * import { loadEnv, t } from "@keelson/kit/env";
 *
 * const env = loadEnv({
 *   PORT: t.port,
 *   DATABASE_URL: t.secret(t.url),
 *   TIMEOUT: t.milliseconds.default("5s"),
 * });
 * console.log(env.PORT, env.DATABASE_URL, env.TIMEOUT);
 * ```
 *
 * ```console
 * $ deno run -R -E main.js
 * 3000 <redacted> 5000
 * $ PORT=70000 DATABASE_URL=hunter2 deno run -R -E main.js
 * 2 problems in the configuration
 *   PORT          70000 is above 65535 (port)              PORT
 *   DATABASE_URL  <redacted> is not an absolute URL (url)  DATABASE_URL
 * ```
 *
 * In TypeScript, the type of `env` is inferred. A secret's `reveal()` gives its value. Zod, Valibot
 * and ArkType schemas work too. On Node, run `node main.js` in a package of `"type": "module"`. For
 * TOML, YAML and other sources, use {@linkcode Config}.
 *
 * The `keelson` command, which is `deno run -R -E --allow-run jsr:@keelson/kit/cli`, starts any
 * program with the same variables, and says where each came from. If `keelson.config.ts` exports your
 * schema, `run` checks the variables first.
 *
 * ```console
 * $ keelson run -- printenv PORT
 * 3000
 * $ PORT=80 keelson explain
 * KEY           VALUE                              ORIGIN
 * PORT          80                                 PORT
 * DATABASE_URL  postgres://app:<redacted>@db/shop  .env:2
 * ```
 *
 * Beside the usual choices, each tried as it comes:
 *
 * |                                     | Keelson     | dotenv 18 with Zod | t3-env 0.13 | varlock 1.20 |
 * | ----------------------------------- | ----------- | ------------------ | ----------- | ------------ |
 * | gives the line of a bad value       | yes         | no                 | no          | no           |
 * | reads TOML, YAML and JSON           | yes         | no                 | no          | no           |
 * | reloads while the program runs      | yes         | no                 | no          | no           |
 * | explains a value's origin           | yes         | no                 | no          | yes          |
 * | masks a printed secret              | yes         | no                 | no          | yes          |
 * | checks, then starts any program     | yes         | unchecked          | no          | yes          |
 * | finds a secret in source or a build | yes         | no                 | no          | yes          |
 * | finds a secret in a response        | no          | no                 | no          | yes          |
 * | keeps secrets from client code      | by a recipe | no                 | yes         | yes          |
 * | reads secret managers               | by a recipe | no                 | no          | by plugins   |
 *
 * Keelson and dotenvx both encrypt a `.env` file with one command. dotenvx can encrypt with a public
 * key alone. Keelson cannot: whoever adds a value can read them all.
 *
 * ## Commands
 *
 * `$` runs a program without a shell. A timeout ends the whole process tree.
 *
 * ```ts
 * import { CommandRunner } from "@keelson/kit/command";
 *
 * const { $ } = new CommandRunner({ timeout: "10s" });
 * const file = "my notes; final.md"; // one argument, whatever it holds
 * console.log(await $`basename ${file} .md`.text());
 * ```
 *
 * ```text
 * my notes; final
 * ```
 *
 * ## JSON
 *
 * The decoder finds the value in a model's reply, and keeps every digit.
 *
 * ```ts
 * import { LenientJsonDecoder } from "@keelson/kit/json";
 * import { t } from "@keelson/kit/value";
 *
 * const reply = 'Sure! Here is {"id": 9007199254740993, "price": 19.90}.';
 * const Order = t.object({ id: t.int64, price: t.bigDecimal });
 * const decoder = new LenientJsonDecoder({ extract: true });
 * const order = decoder.decode(reply, Order);
 * console.log(`${order.id} costs ${order.price}`);
 * ```
 *
 * ```text
 * 9007199254740993 costs 19.90
 * ```
 *
 * ## Modules
 *
 * | import                  | for                                                   | page in `docs/` |
 * | ----------------------- | ----------------------------------------------------- | --------------- |
 * | `@keelson/kit/env`      | variables and `.env` files: {@linkcode loadEnv}       | `binding.md`    |
 * | `@keelson/kit/config`   | settings: {@linkcode Config}, {@linkcode watchConfig} | `config.md`     |
 * | `@keelson/kit/value`    | types and secrets: {@linkcode t}, {@linkcode Secret}  | `value.md`      |
 * | `@keelson/kit/command`  | running programs: {@linkcode CommandRunner}           | `command.md`    |
 * | `@keelson/kit/json`     | lenient, exact JSON: {@linkcode LenientJsonDecoder}   | `json.md`       |
 * | `@keelson/kit/function` | functions that change their argument                  | `function.md`   |
 * | `@keelson/kit/etcd`     | live settings for a fleet                             | `deployment.md` |
 * | `@keelson/kit/cli`      | the `keelson` command                                 | `cli.md`        |
 *
 * This module exports all but the last two. The manual is the repository's `docs/` folder. Start
 * with `getting-started.md`, or with `migrating.md` if you use `Deno.env` or another library today.
 *
 * ## Limits
 *
 * - Keelson needs Deno 2.9 or later. On Node 20.19 or later, use the npm package of the same name.
 * - It is tested on Linux. Real Windows and macOS are untested.
 * - `config` is large for a web page, which should get its settings from its build.
 * - A secret under an innocent name needs `t.secret`.
 *
 * @module
 */

export * from "./command/mod.ts";
export * from "./config/mod.ts";
export * from "./function/mod.ts";
export * from "./json/mod.ts";
export * from "./value/mod.ts";
