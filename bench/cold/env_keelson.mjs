import { flat, time } from "./names.mjs";

await time(async () => {
  const { loadEnv, t } = await import("@keelson/kit/env");
  const types = { string: t.string, number: t.port, boolean: t.bool };
  return loadEnv(flat((value) => types[typeof value])).DB_POOL_SIZE === 4;
});
