// The built-ins, also on a Node before 20.16. Browsers and edge functions have no `node:module`, so
// the `imports` of package.json give them `internal/builtins.ts`, which imports nothing.
import { createRequire } from "node:module";

export function builtin(name: string): unknown {
  const { getBuiltinModule, execPath } = globalThis.process;
  // Any path serves for a built-in, and a CommonJS bundle has no `import.meta.url`.
  return (getBuiltinModule ?? createRequire(execPath))(`node:${name}`);
}
