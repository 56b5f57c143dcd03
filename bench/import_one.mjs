// Prints how many milliseconds it takes to import the module that the argument names.
import process from "node:process";

const start = performance.now();
await import(process.argv[2]);
console.log(String(performance.now() - start));
