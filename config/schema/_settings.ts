import { type Path, sensitivityAt } from "../../value/reading/_path.ts";
import type { Descriptor } from "../../value/types/_descriptor.ts";
import { descriptorOf } from "../../value/types/_schema.ts";

/** One setting of a schema, with what it inherits from the sections around it. */
export interface SchemaSetting {
  readonly path: Path;
  readonly type: Descriptor;
  readonly isRequired: boolean;
  readonly isSecret: boolean;
}

/** The settings of a schema, in order. Sections are gone into; lists and records are not. */
export function settingsOf(schema: unknown): SchemaSetting[] {
  const walk = (type: Descriptor, path: Path, isRequired: boolean): SchemaSetting[] => {
    const { shape, parts } = type;
    isRequired &&= !parts.fallback;
    if (shape.kind !== "object") {
      return [{
        path,
        type,
        isRequired,
        isSecret: parts.isSecret || sensitivityAt(path) !== undefined,
      }];
    }
    return [...shape.fields].flatMap(([name, field]) =>
      walk(parts.isSecret ? field.with({ isSecret: true }) : field, [...path, name], isRequired)
    );
  };
  const type = descriptorOf(schema);
  if (type.shape.kind === "object") return walk(type, [], true);
  throw new TypeError(
    "Cannot describe the schema: it must be an object of settings, with a JSON Schema if it is another library's",
  );
}

/** `uint16`, `list of url`, `"debug" or "info"`. */
export function typeName({ shape }: Descriptor): string {
  if ("item" in shape) return `${shape.kind} of ${typeName(shape.item)}`;
  if (shape.kind !== "scalar") return shape.kind;
  const choices = shape.codec.schema.enum as unknown[] | undefined;
  return choices ? `one of ${choices.join(", ")}` : shape.codec.name;
}
