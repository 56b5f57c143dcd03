// What the npm edition has in place of `builtins.ts`. It works on every Node 20.
import { createRequire } from "node:module";

export function builtin(name: string): unknown {
  const { getBuiltinModule, execPath } = globalThis.process;
  // Any path serves for a built-in, and a CommonJS bundle has no `import.meta.url`.
  return (getBuiltinModule ?? createRequire(execPath))(`node:${name}`);
}
