import { flat, time } from "./names.mjs";

await time(async (folder) => {
  const { Config, envSource, t } = await import("@keelson/kit/config");
  const types = { string: t.string, number: t.uint16, boolean: t.bool };
  const settings = Config.from([`${folder}/.env`, envSource()]).bind(
    flat((value) => types[typeof value]),
  );
  return settings.DB_POOL_SIZE === 4;
});
