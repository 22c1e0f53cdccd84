import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { keepWarm } from "electrobun-driver";
import { firstClick } from "./support/app.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

export default async function memory() {
  const stop = keepWarm();
  const heapAfter = async (launches) => {
    for (let count = 0; count < launches; count++) await firstClick({ runtime: "headless" })();
    collect();
    return process.memoryUsage().heapUsed / 2 ** 20;
  };
  const [theirs, ours] = [await heapAfter(20), await heapAfter(180)];
  await stop();
  return [{ work: "the driver's heap after 200 launches", peer: "after 20", ours, theirs, target: 1.1, unit: "MiB" }];
}
