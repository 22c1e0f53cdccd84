import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { findBun } from "../../dist/driver/host/bun.js";
import { run } from "../../dist/driver/host/command.js";
import { ROOT, scratch, writeFiles } from "../support/apps.ts";

const CALLS = 100_000;

// With Bun's own threadsafe callbacks, 1.3.13 often dies of this.
const SCRIPT = `import { dlopen } from "bun:ffi";
import { compile } from ${JSON.stringify(join(ROOT, "dist/driver/agent/core/memory.js"))};
import { threadsafe } from ${JSON.stringify(join(ROOT, "dist/driver/agent/core/threadsafe.js"))};
let next = 0;
const hear = (kind) => (index, half) => {
  if (index !== next++ || half !== index / 2 || kind !== index % 2) throw new Error(\`Call \${index} is out of order.\`);
  if (next === ${CALLS}) { console.log("all heard"); process.exit(0); }
};
const given = BigUint64Array.from([0, 1], (kind) => BigInt(threadsafe(hear(kind), ["u32", "f64"])));
const { thread } = compile(
  "static void call(void (**to)(int, double)) { for (int i = 0; i < ${CALLS}; i++) to[i % 2](i, i / 2.0); } void *thread(void) { return call; }",
  { thread: { returns: "ptr" } },
);
const { pthread_create } = dlopen("libc.so.6", { pthread_create: { args: ["ptr", "ptr", "ptr", "ptr"] } }).symbols;
pthread_create(new BigUint64Array(1), null, thread(), given);
setInterval(() => given, 1000);`;

test("a flood of callbacks from a native thread arrives whole and in order, on the Bun of 1.x", async () => {
  test.skip(process.platform !== "linux", "Other system: the agent replaces Bun's callbacks only on Linux.");
  const folder = scratch();
  writeFiles(folder, { "flood.js": SCRIPT });
  expect(await run("Bun", await findBun("1.3.13"), [join(folder, "flood.js")])).toContain("all heard");
});
