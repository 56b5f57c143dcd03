// Prints how many milliseconds it takes to import the module that the argument names. It imports
// nothing else, so that a module which makes Deno load its Node layer pays for that.
const name = globalThis.Deno?.args[0] ?? globalThis.process.argv[2];
const start = performance.now();
await import(name);
console.log(String(performance.now() - start));
