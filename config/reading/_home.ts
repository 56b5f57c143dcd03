import { refuse } from "../../internal/refusal.ts";
import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";

const AS_A_NAME = "start it with ./ if the ~ is a part of a name";

/** `path` with the user's home in place of a leading `~`. It may throw a `Refusal`. */
export function withHome(path: string): string {
  const user = /^~([\w.-]*)[/\\]|^~$/.exec(path);
  if (!user) return path;
  if (user[1]) refuse(`may be in another user's home; write the whole path, or ${AS_A_NAME}`);
  const name = runtime.isWindows() ? "USERPROFILE" : "HOME";
  const home = readVariable(name);
  if (home === null) refuse(`starts with ~, which needs --allow-env=${name}`);
  if (!home) refuse(`starts with ~, but ${name} is not set; set it, or ${AS_A_NAME}`);
  return home + path.slice(1);
}
