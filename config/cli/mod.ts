/**
 * The `keelson` command. It shows where each setting comes from, checks settings before they ship,
 * and starts any program with the checked variables of `.env` files, expanded and decrypted. Run
 * this module; importing it does nothing.
 *
 * @example Explain the settings, check them, and start a program with them
 * ```sh
 * deno run -R -E jsr:@keelson/kit/cli explain
 * deno run -R -E jsr:@keelson/kit/cli check --profile production
 * deno run -R -E --allow-run jsr:@keelson/kit/cli run -- npx prisma migrate deploy
 * ```
 *
 * `--help` lists every command. Its page of the manual is `docs/cli.md`.
 *
 * @module
 */

import process from "node:process";
import { main } from "./_main.ts";

if (import.meta.main) await main(process.argv.slice(2));
