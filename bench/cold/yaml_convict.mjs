import { mapped, time, variableOf } from "./names.mjs";

await time(async (folder) => {
  const [{ default: convict }, { load }] = await Promise.all([
    import("convict"),
    import("js-yaml"),
  ]);
  const formats = { string: String, number: "port", boolean: Boolean };
  convict.addParser({ extension: "yaml", parse: load });
  const settings = convict(
    mapped((value, key) => ({
      format: formats[typeof value],
      default: null,
      env: `APP_${variableOf(key)}`,
    })),
  ).loadFile(`${folder}/app.yaml`).validate({ allowed: "strict" }).getProperties();
  return settings.db.poolSize === 9 && settings.mail.port === 8080;
});
