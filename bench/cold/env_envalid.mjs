import { flat, time } from "./names.mjs";

await time(async (folder) => {
  const [dotenv, { bool, cleanEnv, port, str }] = await Promise.all([
    import("dotenv"),
    import("envalid"),
  ]);
  const types = { string: str, number: port, boolean: bool };
  dotenv.config({ path: `${folder}/.env`, quiet: true });
  return cleanEnv(globalThis.process.env, flat((value) => types[typeof value]())).DB_POOL_SIZE ===
    4;
});
