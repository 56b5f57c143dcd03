// What the benchmarks need first: their peers, and for the cold start, Node 24 and `dist/`.
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";

install(inRoot("bench"));
install(inRoot("npm/checks"), { scripts: true });
await import("./build.mjs");
