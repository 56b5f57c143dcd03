// Only type-checked: the options for an app that has variables and files of its own.
import { Config, envSource, fileSource, t, textSource } from "@keelson/kit/config";

const names = { NODE_ENV: "env" };
const config = Config.from([
  fileSource("app.yaml", { skipUnset: true }),
  textSource("a: 1", { format: "yaml", skipUnset: true }),
  fileSource(".env", { names, namesOnly: true, separator: "__", skipBlank: true }),
  envSource({ names, namesOnly: true, separator: "__", skipBlank: true }),
]);
config.explainAll({ schema: { env: t.string }, renamed: { mode: "env" } });

// @ts-expect-error: the names go in `names`
envSource({ namesOnly: ["NODE_ENV"] });
// @ts-expect-error: it is the text between the levels
envSource({ separator: true });
// @ts-expect-error: it is a switch
envSource({ skipBlank: "strings" });
// @ts-expect-error: the environment has no references
envSource({ skipUnset: true });
