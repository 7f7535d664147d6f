// The `aftershock` command in a checkout: builds what is out of date, then runs in this process.
import { refresh } from "./checkout.mjs";
import { NEEDS } from "./steps.mjs";

NEEDS[process.argv[2] === "serve" ? "server" : "command"].forEach(refresh);
// npm runs scripts in the root, but paths are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL("../dist/main.js", import.meta.url).href);
