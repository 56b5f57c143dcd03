// The child's folder, worked out from the names alone, so that it needs no permission to read.
import { runtime } from "../runtime/_current.ts";

/** The absolute form of `folder`: its root without the last slash, and then the names below it. */
export function partsOf(folder: string | URL): string[] {
  const onWindows = runtime.isWindows();
  const path = folder instanceof URL ? pathOf(folder, onWindows) : folder;
  const [root, names] = split(path, onWindows);
  return [root, ...names];
}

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
