// A user's Cloudflare Worker, whose settings are text in the bundle and the bindings on top.
import { Config, envSource, textSource } from "@keelson/kit/config";
import { loadEnv } from "@keelson/kit/env";
import { decodeJson } from "@keelson/kit/json";
import { Temporal } from "@keelson/kit/temporal";
import { t } from "@keelson/kit/value";
import schema from "./schema.mjs";

export default {
  async fetch(request, env) {
    const { server, token } = Config.from([
      textSource('[server]\nport = 8080\ntimeout = "1m30s"', { format: "toml" }),
      textSource("server:\n  host: db.example", { format: "yaml" }),
      textSource('APP_TOKEN="correct horse"', { format: "env", prefix: "APP_" }),
      envSource({ prefix: "APP_", env }),
    ]).bind(schema);
    const { id } = decodeJson(await request.text(), t.object({ id: t.uint64 }));
    return Response.json({
      address: `${server.host}:${server.port}`,
      token: token.reveal(),
      timeout: server.timeout,
      isOneTemporal: server.timeout instanceof Temporal.Duration,
      id: String(id),
      port: loadEnv({ APP_SERVER_PORT: t.port }, { env, dotenv: true }).APP_SERVER_PORT,
    });
  },
};
