/** What the kind of a layer decides about how it merges and reads. */
export interface KindRules {
  /** Its values are all text, which a read of another type takes as it takes a variable's. */
  readonly isText: boolean;
  /** A value replaces the section that lower layers have at its key. Otherwise both stay. */
  readonly replacesSections: boolean;
  /** Of two names for one key, the last wins. Where there is no order, they clash. */
  readonly hasOrder: boolean;
  /** Other programs keep their values here too, so only a prefix marks a name as ours. */
  readonly isShared: boolean;
  /** Whether `${name}` is expanded, unless the source's options say otherwise. */
  readonly substitutes: boolean;
  /** References have the operators of a shell, such as `${name-text}`. */
  readonly isShellLike: boolean;
}

const kind = (...traits: (keyof KindRules)[]): KindRules => ({
  isText: traits.includes("isText"),
  replacesSections: traits.includes("replacesSections"),
  hasOrder: traits.includes("hasOrder"),
  isShared: traits.includes("isShared"),
  substitutes: traits.includes("substitutes"),
  isShellLike: traits.includes("isShellLike"),
});

export const KINDS = {
  /** TOML, YAML, JSON and plain data. */
  document: kind("replacesSections", "hasOrder", "substitutes"),
  /** What `set`, `add` and `remove` wrote. */
  code: kind("hasOrder", "substitutes"),
  properties: kind("isText", "hasOrder", "substitutes"),
  dotenv: kind("isText", "hasOrder", "isShared", "substitutes", "isShellLike"),
  environment: kind("isText", "isShared"),
  flags: kind("isText", "hasOrder", "substitutes"),
  folder: kind("isText"),
  /** The items that a read has split from one text. */
  pieces: kind("isText"),
} as const;

export type LayerKind = keyof typeof KINDS;
