/** Runs in Bun, in place of Electrobun's launcher script: starts the app's code in a Worker and stays. */
import { QUIT_REQUESTS } from "../../protocol/settings.ts";

const app = new Worker(Bun.resolveSync("../Resources/app/bun/index.js", process.cwd()));
app.onerror = ({ message }) => {
  console.error(message);
  process.exit(1);
};
// A Worker gets no signals. The native library turns these two into a request to quit.
const quitRequests = new BroadcastChannel(QUIT_REQUESTS);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => quitRequests.postMessage(signal));
setInterval(() => {}, 2 ** 30);
