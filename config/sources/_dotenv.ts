// The `.env` files of a project: the shared ones, those of a profile, and those of one machine.
import { printable } from "../../internal/text.ts";
import { loadError } from "../error.ts";
import { decodeFile } from "../formats/_decode.ts";
import { readEnv } from "../formats/_env.ts";
import { layerOfText } from "../formats/_text.ts";
import { ioError, pathOf, readBytes, readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";
import type { Layer } from "../tree/_layer.ts";
import { textIn } from "./_env.ts";
import { refuseKeyFile } from "./_keys.ts";
import type { Loading } from "./_load.ts";
import type { DotenvSourceOptions } from "./options.ts";

export const DOTENV_OPTIONS: readonly string[] = ["profile", "directory"];

/** What `loadEnv` adds to the options. */
interface Extras {
  /** The variables that stand in for the process's own. */
  readonly env?: object | undefined;
  readonly substitute?: boolean | undefined;
  /** How to do without the files. It ends the error for a permission that Deno lacks. */
  readonly wayOut?: string;
}

const SLASH = /[/\\]/;

function defaultProfile({ env, wayOut = "" }: Extras): string {
  const text = env ? textIn(env, "NODE_ENV") : readVariable("NODE_ENV");
  if (text !== null && !SLASH.test(text ?? "")) return text?.trim() ?? "";
  const cause = text === null
    ? `Deno hides NODE_ENV, which chooses the files; add it to --allow-env${wayOut}, or give a profile`
    : "NODE_ENV chooses the files, so it must not hold a slash; change it, or give a profile";
  throw loadError("IoError", { source: ".env" }, cause);
}

function namesFor(profile: string): Set<string> {
  const base = profile ? `.env.${profile}` : ".env";
  // A test gives the same result on every machine.
  const local = profile === "test" ? [] : [".env.local"];
  return new Set([".env", base, ...local, `${base}.local`]);
}

/** Checks the options now, and reads the files at each load. */
export function dotenvLoad(options: DotenvSourceOptions & Extras): (loading: Loading) => Layer[] {
  const { profile, directory, substitute, wayOut = "" } = options;
  if (profile !== undefined && (typeof profile !== "string" || SLASH.test(profile))) {
    throw new TypeError("Cannot use the profile: it must be a string with no slash");
  }
  const folder = directory === undefined ? "" : pathOf(directory).replace(/[/\\]?$/, "/");

  return ({ limits, follow }) => {
    const paths = Array.from(namesFor(profile ?? defaultProfile(options)), (name) => folder + name);
    return paths.flatMap((path) => {
      refuseKeyFile(path);
      follow(path);
      let bytes: Uint8Array;
      try {
        // A Python environment is often in a folder named `.env`.
        if (runtime.stat(path).isDirectory) return [];
        bytes = readBytes(path, limits.sourceBytes);
      } catch (error) {
        const { code, name } = Object(error);
        if (code === "ENOENT" || code === "NO_NODE_API") return [];
        const cause = name === "NotCapable"
          ? `Deno has no permission to read it; run with --allow-read=${
            printable(paths.join())
          }${wayOut}`
          : code === "ENOTDIR" && "the directory that was given is a file; name its folder";
        throw cause ? loadError("IoError", { source: path }, cause) : ioError(path, error);
      }
      const own = { format: "env", ...substitute === false && { substitute } } as const;
      const text = decodeFile(bytes, path, "utf-8", "save it as UTF-8");
      return [layerOfText(readEnv, text, path, own, limits, path)];
    });
  };
}
