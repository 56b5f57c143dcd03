import "./consumers.mjs";
// These hold only for the checkout, and for the way in which it builds `dist/`.
import "./contents.mjs";
import "./builds.mjs";
import "./effects.mjs";
import "./worker.mjs";
import "./browser.mjs";
import "./jsr.mjs";
