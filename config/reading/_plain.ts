// A configuration, or a part of it, as plain data.
import { assign } from "../../value/_objects.ts";
import type { Segment } from "../../value/reading/_path.ts";
import type { Cursor } from "../layers/_cursor.ts";
import { Leaf } from "../layers/_nodes.ts";

/** A place that knows its cursor and can step down. */
export interface Walker<Self> {
  readonly cursor: Cursor;
  step(segment: Segment, cursor: Cursor): Self;
}

/** A key with both a value and keys below it keeps both: `{ A: "console", "A.layout": "plain" }`. */
export function plainOf<W extends Walker<W>>(
  place: W,
  scalar: (place: W) => unknown,
  show: (name: string) => string = String,
): unknown {
  const { cursor } = place;
  if (cursor.live.length === 1 && cursor.live[0] instanceof Leaf) return scalar(place);
  if (cursor.isList) {
    return cursor.items().items.map((item, index) =>
      plainOf(place.step(index, item), scalar, show)
    );
  }
  if (cursor.value) return scalar(place);
  const result = {};
  const fill = (section: W, prefix: string): void => {
    for (const [name, entry] of section.cursor.entries()) {
      const child = section.step(name, entry);
      assign(result, show(prefix + name), plainOf(child, scalar, show));
      if (entry.live.length > 1 && (entry.value || entry.isList)) fill(child, `${prefix}${name}.`);
    }
  };
  fill(place, "");
  return result;
}
