// `loadEnv` in a warm process, on a small `.env` file and on one a hundred times larger.
import process from "node:process";
import { createEnv } from "@t3-oss/env-core";
import { config, parse } from "dotenv";
import { cleanEnv, num, str } from "envalid";
import { z } from "zod";
import { loadEnv, t } from "@keelson/kit/env";
import { measure, report } from "./measure.ts";

const directory = Deno.makeTempDirSync();
const file = `${directory}/.env`;

try {
  for (const count of [30, 3000]) {
    const names = Array.from({ length: count }, (_, at) => `PART${at % 50}_FIELD_${at}`);
    const each = <T>(text: T, number: T): Record<string, T> =>
      Object.fromEntries(names.map((name, at) => [name, at % 3 ? text : number]));
    const lines = Object.entries(each("h.example", "8080")).map((pair) => pair.join("="));
    Deno.writeTextFileSync(file, lines.join("\n"));
    const read = () => ({ ...parse(Deno.readTextFileSync(file)), ...process.env });
    const validators = each<ReturnType<typeof str | typeof num>>(str(), num());
    const server = each<z.ZodType>(z.string(), z.coerce.number());
    const schema = each<typeof t.string | typeof t.port>(t.string, t.port);
    const lacking = { ...schema, NOT_SET: t.string };
    const times = await measure({
      "dotenv with envalid": () => cleanEnv(read(), validators),
      "dotenv with t3-env and Zod": () => createEnv({ server, runtimeEnv: read() }),
      "loadEnv": () => loadEnv(schema, { directory }),
      "loadEnv with Zod's fields": () => loadEnv(server, { directory }),
      "loadEnv, one error deferred": () => loadEnv(lacking, { directory, deferErrors: true }),
    }, { calls: Math.ceil(600 / count) });
    report(`A .env file of ${count} variables`, times);

    // Each call removes the variables again, or they would be in every later load.
    const clear = () => names.forEach((name) => delete process.env[name]);
    const populating = await measure({
      "dotenv with envalid"() {
        config({ path: file, quiet: true });
        cleanEnv(process.env, validators);
        clear();
      },
      "loadEnv with populate"() {
        loadEnv(schema, { directory, populate: true });
        clear();
      },
    }, { calls: Math.ceil(600 / count) });
    report("The same, put in the environment", populating);
  }
} finally {
  Deno.removeSync(directory, { recursive: true });
}
