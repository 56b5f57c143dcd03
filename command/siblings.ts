// What `config/cli` may use of `command`, beyond what `mod.ts` gives every user.
export { canUseShell } from "./end/_helper.ts";
export { witness } from "./end/_watchdog.ts";
export { wentToGroup } from "./run/_begin.ts";
export { runtime } from "./runtime/_current.ts";
