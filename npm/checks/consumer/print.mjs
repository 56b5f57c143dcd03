import { report } from "./app.mjs";

report().then((result) => console.log(JSON.stringify(result)));
