// Deno's `fetch` obeys the proxy variables, with no permission for them, and words a proxy's
// failure as if it were the server's. Node's client, with an agent of its own, ignores them.
import { readVariable } from "./_access.ts";
import { isDeno } from "./_current.ts";

/** Ranges of addresses are not understood, so `false` means "perhaps not". */
function isExempt(hostname: string): boolean {
  const list = readVariable("NO_PROXY") ?? readVariable("no_proxy") ?? "";
  const isAddress = /^[\d.]+$|^\[/.test(hostname); // for Deno, `*` stands only for names
  return list.split(",").some((entry) => {
    const name = entry.trim().replace(/^\./, "");
    return (name === "*" && !isAddress) || `.${hostname}`.endsWith(`.${name}`);
  });
}

/** Only the host, since the rest may hold a password. */
function describe(proxy: string, variable: string): string {
  const url = proxy.includes("://") ? proxy : `http://${proxy}`;
  // A password with a bare `/`, `?` or `#` would be parsed as the host and port.
  const bare = url.replace(/\/\/.*@/s, "//");
  return `the proxy ${URL.canParse(bare) ? `${new URL(bare).host} ` : ""}in ${variable}`;
}

/** What to add to the report of a failed request to `url`, if a proxy may have been in its way. */
export function proxyHint(url: string): string | undefined {
  const { protocol, hostname } = new URL(url);
  if (!isDeno || isExempt(hostname)) return undefined;
  const usual = protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const unless = "unless NO_PROXY lists the host";
  for (const variable of ["ALL_PROXY", "all_proxy", usual, usual.toLowerCase()]) {
    const proxy = readVariable(variable);
    if (!proxy) continue;
    return `the fault may lie with ${describe(proxy, variable)}, which Deno uses ${unless}`;
  }
  const isUnknown = readVariable(usual) === null;
  return isUnknown ? `if ${usual} is set, Deno goes through that proxy ${unless}` : undefined;
}
