// Builds the npm edition in `dist/`. npm runs this before it packs, and in an install from git.
import { rmSync } from "node:fs";
import { inRoot } from "./edition.mjs";
import { install } from "./install.mjs";

install(inRoot());
const { writeBundle } = await import("./build/bundle.mjs");
const { writeDeclarations } = await import("./build/declarations.mjs");

const dist = inRoot("dist");
rmSync(dist, { recursive: true, force: true });
await writeBundle(dist);
writeDeclarations(dist);
