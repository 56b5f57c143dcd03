import type { Path } from "../../internal/paths.ts";
import { showPath } from "../../internal/secrecy/mod.ts";
import { isInNewForm, type Renaming } from "../layers/_renaming.ts";
import { fieldAt } from "../tree/_spelling.ts";
import type { Key } from "./_key.ts";
import { openSection, resolve } from "./_resolve.ts";
import { broken } from "./_scalars.ts";
import { Setting } from "./_setting.ts";

/** Old keys are moved before any JSON text is opened, so one inside such text would be lost. */
export function refuseOldKeyInJson(top: Setting, renaming: Renaming): void {
  const { reading } = top;
  const keyAt = (path: Path): Key =>
    path.slice(top.path.length).reduce((above: Key, name) => {
      const parent = openSection(resolve(above, reading), reading).key;
      return { parent, name, cursor: fieldAt(parent.cursor, String(name)), type: undefined };
    }, top.key);
  const old = keyAt(renaming.from);
  const node = old.cursor.live.find((one) => one.layer.within && !isInNewForm(one, renaming));
  // Text that has both names serves the old and the new release of a program.
  if (!node || keyAt(renaming.to).cursor.hits.some(({ layer }) => layer === node.layer)) return;
  const reason = `is now "${showPath(renaming.to)}"; JSON text must use the new name`;
  broken(new Setting(reading, old, top), { kind: "ConversionError", reason }, node);
}
