/** One problem that a {@linkcode StandardSchema} found. */
export interface StandardIssue {
  /** The validator's own words. */
  readonly message: string;
  /** The way from the top of the data to the value at fault. */
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

/** What a {@linkcode StandardSchema} answers: the typed value, or the problems. */
export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: ReadonlyArray<StandardIssue> };

/** A validator that follows version 1 of Standard Schema, as `t`, Zod, Valibot and ArkType do. */
export interface StandardSchema<T = unknown> {
  /** The members that the standard defines. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      value: unknown,
      options?: { readonly libraryOptions?: Record<string, unknown> | undefined } | undefined,
    ) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}
