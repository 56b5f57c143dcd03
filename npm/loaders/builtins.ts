// The built-ins, also on a Node before 20.16.
import { createRequire } from "node:module";

export function builtin(name: string): unknown {
  const { getBuiltinModule, execPath } = globalThis.process;
  // Any path serves for a built-in, and a CommonJS bundle has no `import.meta.url`.
  return (getBuiltinModule ?? createRequire(execPath))(`node:${name}`);
}
