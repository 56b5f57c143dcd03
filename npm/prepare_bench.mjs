// What the benchmarks need first: their peers, and `dist/`, whose cold start one of them measures.
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";

install(inRoot("bench"));
await import("./build.mjs");
