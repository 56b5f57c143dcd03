import { runtime } from "../runtime/_current.ts";

/** `searchPath` with each `node_modules/.bin` from `cwd` upward before it. Reads no file. */
export function withLocalBin(searchPath: string | undefined, cwd: string | URL = "."): string {
  const onWindows = runtime.isWindows();
  const [slash, delimiter] = onWindows ? ["\\", ";"] : ["/", ":"];
  const [root, names] = split(cwd instanceof URL ? pathOf(cwd, onWindows) : cwd, onWindows);
  const folders = [root, ...names]
    .map((_, up) => [root, ...names.slice(0, names.length - up), "node_modules", ".bin"])
    .map((parts) => parts.join(slash))
    // PATH would read such a name as two folders, and only Windows has a way to quote it.
    .flatMap((path) => !path.includes(delimiter) ? path : onWindows ? `"${path}"` : []);
  return [...folders, ...searchPath ? [searchPath] : []].join(delimiter);
}

/** The root of a path, without its last slash, and the names below it. */
function split(path: string, onWindows: boolean): [string, string[]] {
  const slashed = onWindows ? path.replaceAll("\\", "/") : path;
  const absolute = (onWindows ? /^[a-z]:|^\/\/[^/]+\/[^/]+/i : /^(?=\/)/).exec(slashed)?.[0];
  const [root, names] = absolute === undefined
    ? split(runtime.cwd(), onWindows)
    : [absolute.replaceAll("/", "\\"), []];
  if (slashed.startsWith("/")) names.length = 0;
  for (const name of slashed.slice(absolute?.length).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return [root, names];
}

function pathOf(url: URL, onWindows: boolean): string {
  const path = decodeURIComponent(url.pathname.replace(/%(?![\da-f]{2})/gi, "%25"));
  if (!onWindows) return path;
  return url.host ? `//${url.host}${path}` : path.slice(1);
}
