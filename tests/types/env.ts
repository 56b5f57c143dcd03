import { z } from "zod";
import { dotenvSource } from "@keelson/kit/config";
import { type Infer, loadEnv, type LoadEnvOptions, type Secret, t } from "@keelson/kit/env";

export function inferred(): void {
  const schema = { PORT: t.port.default(3000), URL: t.secret(t.url), NAME: t.string.optional() };
  const options: LoadEnvOptions = { profile: undefined, prefix: "APP_", strict: true };
  const env = loadEnv(schema, { ...options, populate: true, deferErrors: true });
  env satisfies Infer<typeof schema>;
  env.PORT satisfies number;
  env.URL satisfies Secret<URL>;
  // @ts-expect-error It may be undefined.
  env.NAME satisfies string;
  // @ts-expect-error The settings are frozen.
  env.PORT = 1;
  // @ts-expect-error The schema has no such field.
  env.HOST;
  loadEnv(z.object({ PORT: z.number() })).PORT satisfies number;
  // @ts-expect-error That is an option of dotenv.
  loadEnv(schema, { path: ".env" });
  dotenvSource({ directory: new URL(".", import.meta.url), profile: "test" });
  // @ts-expect-error The files take it from the envSource beside them.
  dotenvSource({ prefix: "APP_" });
}
