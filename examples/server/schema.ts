import { t } from "@keelson/kit/config";

export default t.object({
  server: {
    host: t.string.default("127.0.0.1"),
    port: t.uint16.default(8080).describe("0 takes any free port"),
    greeting: t.string,
    maxBody: t.byteSize.describe("The largest request body"),
  },
  db: {
    url: t.secret(t.url),
    password: t.secret(t.string),
    poolSize: t.uint8.check((size) => size > 0, "must be at least 1"),
    timeout: t.duration,
  },
  log: {
    level: t.oneOf("debug", "info", "warn").default("info"),
    requests: t.bool.default(false),
  },
});
