// What the benchmarks need first: their peers, and `dist/`, whose import time one of them measures.
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";

install(inRoot("bench"));
await import("./build.mjs");
