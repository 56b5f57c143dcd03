import { flat, time } from "./names.mjs";

await time(async (folder) => {
  const [dotenv, { createEnv }, { z }] = await Promise.all([
    import("dotenv"),
    import("@t3-oss/env-core"),
    import("zod"),
  ]);
  const types = { string: z.string(), number: z.coerce.number().int(), boolean: z.stringbool() };
  dotenv.config({ path: `${folder}/.env`, quiet: true });
  const server = flat((value) => types[typeof value]);
  return createEnv({ server, runtimeEnv: globalThis.process.env }).DB_POOL_SIZE === 4;
});
