// A user's program that needs every loader. It has no top-level await, which CommonJS lacks.
import { cmd, run } from "@keelson/kit/command";
import { Config, fileSource, textSource } from "@keelson/kit/config";
import { Temporal } from "@keelson/kit/temporal";
import { t } from "@keelson/kit/value";

export async function report() {
  const { server, token, since } = Config.from([
    "app.toml",
    "app.yaml",
    fileSource("app.env", { prefix: "APP_" }),
    textSource("since: 2024-02-29", { format: "yaml" }),
  ]).bind(t.object({
    server: { host: t.string, port: t.uint16, timeout: t.duration },
    token: t.secret(t.string),
    since: t.date,
  }));
  const output = await run(cmd`echo ${server.host}:${server.port}`, { timeout: server.timeout });
  const failure = await run(cmd`false`).catch((error) => error);
  return {
    address: output.stdout.trim(),
    token: token.reveal(),
    nextDay: String(since.add({ days: 1 })),
    isOneTemporal: since instanceof Temporal.PlainDate,
    failure: `${failure.name} ${failure.kind}`,
  };
}
