import { mapped, time } from "./names.mjs";

await time(async (folder) => {
  const { Config, envSource, t } = await import("@keelson/kit/config");
  const types = { string: t.string, number: t.uint16, boolean: t.bool };
  const settings = Config.from([`${folder}/app.yaml`, envSource({ prefix: "APP_" })]).bind(
    mapped((value) => types[typeof value]),
  );
  return settings.db.poolSize === 9 && settings.mail.port === 8080;
});
