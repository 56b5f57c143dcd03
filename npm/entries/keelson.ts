// The `keelson` command. Node 20 has no `import.meta.main`, so `config/cli/mod.ts` cannot be it.
import process from "node:process";
import { main } from "../../config/cli/_main.ts";

await main(process.argv.slice(2));
