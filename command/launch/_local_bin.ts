import { runtime } from "../runtime/_current.ts";
import { partsOf } from "./_folders.ts";

/** `searchPath` with each `node_modules/.bin` from `cwd` upward before it. Reads no file. */
export function withLocalBin(searchPath: string | undefined, cwd: string | URL = "."): string {
  const onWindows = runtime.isWindows();
  const [slash, delimiter] = onWindows ? ["\\", ";"] : ["/", ":"];
  const parts = partsOf(cwd);
  const folders = parts
    .map((_, up) => [...parts.slice(0, parts.length - up), "node_modules", ".bin"].join(slash))
    // PATH would read such a name as two folders, and only Windows has a way to quote it.
    .flatMap((path) => !path.includes(delimiter) ? path : onWindows ? `"${path}"` : []);
  return [...folders, ...searchPath ? [searchPath] : []].join(delimiter);
}
