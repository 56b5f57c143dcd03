// Checks of what a caller passes in. No message quotes a value, since it may be a secret.
import { sortOf } from "../../internal/objects.ts";
import { Secret } from "../../internal/secrecy/mod.ts";
import { ignore } from "../runtime/_interface.ts";

export function refuseArgument(what: string, wanted: string, value: unknown, hint = ""): never {
  abandon(value);
  throw new TypeError(`Cannot use ${what}: expected ${wanted}, got ${sortOf(value)}${hint}`);
}

/** zx and dax take more arguments. Ignored, `text("stderr")` would give stdout. */
export function refuseExtra(method: string, argument: unknown, advice: string): void {
  if (argument === undefined) return;
  throw new TypeError(`Cannot use that argument of ${method}; ${advice}`);
}

/** Has members that zx, dax or execa have throw. As `undefined`, `if (output.code)` would pass. */
export function refuseMembers(target: object, names: readonly string[], advice: string): void {
  for (const name of names) {
    Object.defineProperty(target, name, {
      configurable: true,
      get() {
        abandon(target);
        throw new TypeError(`Cannot use ${name} here; ${advice}`);
      },
    });
  }
}

/** After a `TypeError` nothing awaits the run, whose failure would be an unhandled rejection. */
function abandon(run: unknown): void {
  if (run instanceof Promise) run.catch(ignore);
}

export function checkObject(what: string, value: unknown): void {
  const isPlain = typeof value === "object" && value !== null && !(Symbol.iterator in value);
  if (!isPlain) refuseArgument(what, "an object of names and values", value);
}

export function checkPath(what: string, path: unknown): string | URL {
  if (typeof path === "string" && path !== "") return path;
  if (path instanceof URL && path.protocol === "file:") return new URL(path);
  return refuseArgument(what, "a path that is not empty, or a file: URL", path);
}

/** An argument or a variable as text, which stays wrapped if it is a secret. */
export function checkText(what: string, value: unknown): string | Secret {
  if (value instanceof Secret) {
    const inner = value.reveal();
    return typeof inner === "string" ? value : new Secret(reveal(checkText(what, inner)));
  }
  if (typeof value === "string") return value;
  if (Number.isFinite(value) || typeof value === "bigint" || value instanceof URL) {
    return String(value);
  }
  return refuseArgument(what, "text, a finite number, a URL or a Secret", value, hintFor(value));
}

/** In zx and dax, an argument can be the output of a command, or an object such as a path. */
function hintFor(value: unknown): string {
  if (value instanceof Promise) return "text" in value ? "; await its text()" : "";
  if (typeof value !== "object" || value === null || Array.isArray(value)) return "";
  // A path of dax has a `text()` too, which reads the file.
  return "stdoutBytes" in value ? "; pass its text()" : "; for its text, pass String(value)";
}

export type SuccessCodes = readonly number[] | "any";

export function checkSuccessCodes(what: string, value: unknown): SuccessCodes {
  if (value === "any") return value;
  return Array.isArray(value) && value.length > 0 && value.every(Number.isInteger)
    ? Object.freeze([...value])
    : refuseArgument(what, 'an array of one or more integers, or "any"', value);
}

export function reveal(text: string | Secret): string {
  return typeof text === "string" ? text : text.reveal();
}
