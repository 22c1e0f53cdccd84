/** Outlives the driver. When its input ends, it ends the processes and removes the folders that are still listed. */
import { createInterface } from "node:readline";
import { killProcessesOf, killTree, removeTree } from "./kill.ts";

const listed = new Set<number | string>();
for await (const line of createInterface({ input: process.stdin })) {
  const [add, item] = JSON.parse(line);
  if (add) listed.add(item);
  else listed.delete(item);
}
for (const item of listed) if (typeof item === "number") killTree(item);
const folders = [...listed].filter((item) => typeof item === "string");
folders.forEach(killProcessesOf);
folders.forEach(removeTree);
