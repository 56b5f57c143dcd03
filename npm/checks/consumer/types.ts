// A user's file, which `tsc` checks against the installed package. It is never run.
import type * as kit from "@keelson/kit";
import "@keelson/kit/cli";
import { cmd, run, start } from "@keelson/kit/command";
import { Config, watchConfig, watchConfigAsync } from "@keelson/kit/config";
import { loadEnv } from "@keelson/kit/env";
import { etcdSource } from "@keelson/kit/etcd";
import { ref } from "@keelson/kit/function";
import { decodeJson } from "@keelson/kit/json";
import { Temporal } from "@keelson/kit/temporal";
import { type Secret, t } from "@keelson/kit/value";

/** `true` only if the two are the same type, so `any` does not pass. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true
  : false;

export const schema = t.object({
  port: t.uint16.default(8080),
  id: t.uint64,
  level: t.oneOf("debug", "info"),
  token: t.secret(t.string),
  timeout: t.duration,
  since: t.date.optional(),
});
export const config = Config.from("app.toml");
export const settings = config.bind(schema);
export const env = loadEnv(schema, { deferErrors: true });
export const instant = config.get("started", t.instant);
export const reply = decodeJson("{}", schema);
export const counter = ref(0);

export const inferred: [
  Same<typeof settings.port, number>,
  Same<typeof settings.id, bigint>,
  Same<typeof settings.level, "debug" | "info">,
  Same<typeof settings.token, Secret<string>>,
  Same<typeof settings.timeout, Temporal.Duration>,
  Same<typeof settings.since, Temporal.PlainDate | undefined>,
  Same<typeof settings.timeout.hours, number>,
  Same<typeof env, typeof settings>,
  Same<typeof instant, Temporal.Instant>,
  Same<typeof reply.port, number>,
  Same<typeof counter.value, number>,
  Same<typeof kit.Config, typeof Config>,
] = [true, true, true, true, true, true, true, true, true, true, true, true];

// @ts-expect-error: settings are read-only
settings.port = 1;

export async function main() {
  using live = watchConfig({ sources: ["app.toml"], schema, onError() {} });
  const sources = etcdSource({ endpoints: ["http://127.0.0.1:2379"], prefix: "/shop/" });
  using shared = await watchConfigAsync({ sources, schema, pollEvery: live.current.timeout });
  await shared.reload();
  await using child = start(cmd`sleep 1`, { timeout: live.current.timeout });
  await child.wait();
  return await run(cmd`true`, { timeout: Temporal.Duration.from({ seconds: 1 }) });
}
