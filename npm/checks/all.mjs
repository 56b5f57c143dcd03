import "./contents.mjs";
import "./runtimes.mjs";
import "./types.mjs";
import "./browser.mjs";
import "./jsr.mjs";
