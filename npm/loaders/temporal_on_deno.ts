// Deno has had `Temporal` since 2.7, so the polyfill loads only on an older one, at its first use.
// A static import of `node:module` would slow every start.
let temporal: unknown = globalThis.Temporal;

export function theTemporal(): unknown {
  if (temporal) return temporal;
  const { createRequire } = globalThis.process.getBuiltinModule("node:module");
  return temporal = createRequire(import.meta.url)("temporal-polyfill").Temporal;
}
