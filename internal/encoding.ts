// Text to bytes and back. Jest with jsdom hides both classes, which Node also has in `node:util`.
// `builtin()` is not used, since it would give `json` a `node:` import in the npm edition.

type Classes = Pick<typeof globalThis, "TextDecoder" | "TextEncoder">;

function classes(): Classes {
  if (typeof TextDecoder === "function" && typeof TextEncoder === "function") return globalThis;
  return globalThis.process.getBuiltinModule("node:util") as unknown as Classes;
}

export function textDecoder(
  encoding?: string,
  options?: { fatal?: boolean; ignoreBOM?: boolean },
): InstanceType<typeof TextDecoder> {
  return new (classes().TextDecoder)(encoding, options);
}

export function textEncoder(): InstanceType<typeof TextEncoder> {
  return new (classes().TextEncoder)();
}
