/**
 * The `keelson` command, which shows and checks layered configuration. Run this module; importing it
 * does nothing.
 *
 * ```sh
 * deno run -R -E jsr:@keelson/kit/cli explain app.toml --env APP_
 * ```
 *
 * @module
 */

import process from "node:process";
import { main } from "./_main.ts";

if (import.meta.main) process.exitCode = await main(process.argv.slice(2));
