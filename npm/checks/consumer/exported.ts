// A user's module of settings. It does not import `Temporal`, which its declarations must name.
import { Config, objectSource, t } from "@keelson/kit/config";

export const schema = { timeout: t.duration, since: t.date.optional(), token: t.secret(t.string) };
export const settings = Config.from(objectSource({ timeout: "5s", token: "x" })).bind(schema);

console.log(String(settings.timeout));
