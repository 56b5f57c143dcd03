// What `parsers.ts` and `temporal.ts` give, on first use. It serves only where `require` can load an
// ES module, and no bundler is at work.
const require = (name: string): never =>
  globalThis.process.getBuiltinModule("node:module").createRequire(import.meta.url)(name) as never;

function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => loaded ??= load();
}

// As in the polyfill, a global that is set after the imports does not count.
const nativeTemporal = globalThis.Temporal;

export const yamlPackage: () => unknown = once(() => require("js-yaml"));
export const tomlPackage: () => unknown = once(() => require("smol-toml"));
export const theTemporal: () => unknown = once(() =>
  nativeTemporal ?? (require("temporal-polyfill") as { Temporal: unknown }).Temporal
);
