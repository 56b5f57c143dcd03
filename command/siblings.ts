// What `config/cli` may use of `command`, beyond what `mod.ts` gives every user.
export { raise } from "./end/_hold.ts";
export { watchGroup, wentToGroup } from "./run/_clean_up.ts";
export { runtime } from "./runtime/_current.ts";
