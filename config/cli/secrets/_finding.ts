import { Setting } from "../../reading/_setting.ts";
import { everySecret, type OnSecret } from "../../reading/explain.ts";
import { type Loaded, readAll } from "../_loading.ts";

/** Tells each secret of the settings, also if they have problems. */
export function forEachSecretOf(loaded: Loaded, onSecret: OnSecret): void {
  // The read declares the schema's secrets, and opens the files that `_FILE` variables name.
  if (loaded.schema) readAll(loaded);
  everySecret(Setting.of(loaded.store, { path: [] }), onSecret);
}
