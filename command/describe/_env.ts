import type { Secret } from "../../internal/secrecy/mod.ts";
import { runtime } from "../runtime/_current.ts";
import { checkObject, checkText } from "./_check.ts";

/** Variables to set, and with `undefined` to remove. */
export type Variables = Readonly<Record<string, string | Secret | undefined>>;

export function checkEnv(env: unknown): Variables {
  checkObject('"env"', env);
  return Object.freeze(Object.fromEntries(
    Object.entries(env as object).map(([name, value]) => {
      if (!/^[^=\0]+$/.test(name.replace(/^=(?=[A-Z]:$)/, ""))) { // Windows has names like "=C:".
        throw new TypeError('Cannot use "env": a name is empty, or holds "=" or a NUL character');
      }
      return [name, value === undefined ? undefined : checkText(`"env.${name}"`, value)];
    }),
  ));
}

/** A variable's name as the system compares it. */
export function foldVariable(name: string): string {
  return runtime.isWindows() ? name.toUpperCase() : name;
}

/** Lays each of `layers` over the ones before it, so that every variable is there once. */
export function mergeEnv(...layers: readonly Variables[]): Variables {
  const entries = layers.flatMap((layer) => Object.entries(layer));
  return Object.fromEntries(new Map(entries.map((one) => [foldVariable(one[0]), one])).values());
}
