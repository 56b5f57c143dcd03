// The `keelson` command. Node 20 has no `import.meta.main`, so `config/cli/mod.ts` cannot be it.
const { process } = globalThis;

// Only what is imported later is cached. Unlike NODE_COMPILE_CACHE, this does not reach a program.
Object(process.getBuiltinModule("node:module")).enableCompileCache?.();
const { main } = await import("../../config/cli/_main.ts");

await main(process.argv.slice(2));
