import { t } from "@keelson/kit/value";

export default t.object({
  server: { host: t.string, port: t.uint16, timeout: t.duration },
  token: t.secret(t.string).optional(),
});
