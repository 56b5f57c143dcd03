// What `config/cli` may use of `command`, beyond what `mod.ts` gives every user.
export { raise } from "./end/_hold.ts";
export { watchGroup, wentToGroup } from "./run/_clean_up.ts";
export { startUnread } from "./run/runner.ts";
export { runtime } from "./runtime/_current.ts";
export type { Child } from "./runtime/_interface.ts";
