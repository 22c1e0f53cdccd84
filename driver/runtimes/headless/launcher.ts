/** Runs in Bun, in place of Electrobun's launcher script: starts the app's code in a Worker and stays. */
import { resolve } from "node:path";

const app = new Worker(resolve("../Resources/app/bun/index.js"));
app.onerror = ({ message }) => {
  console.error(message);
  process.exit(1);
};
// The real launcher sits in the native event loop, and leaves these signals to the app's code.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
setInterval(() => {}, 2 ** 30);
