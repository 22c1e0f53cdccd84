// After two launches that are alike, the next one's process is started ahead.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { makeApp, scratch, writeFiles } from "../support/apps.ts";

const MAIN = (word) => `import { appendFileSync, readFileSync } from "node:fs"; import "electrobun/bun";
appendFileSync(process.env.LOG, "ran\\n");
globalThis.seen = ["${word}", process.env.WORD, readFileSync("../../../../data.txt", "utf8"), process.argv.at(-1)];`;

test("a process that was started ahead runs none of the app's code early, and is used only if nothing has changed", async ({
  launch,
}) => {
  test.skip(!existsSync("/proc"), "Other system: it reads /proc.");
  const app = makeApp({ "src/bun/index.ts": MAIN("source"), "data.txt": "data" });
  const options = {
    app,
    env: { LOG: join(scratch(), "log"), WORD: "env" },
    args: ["arg"],
  };
  let launches = 0;
  const children = () => readFileSync(`/proc/self/task/${process.pid}/children`, "utf8").trim().split(" ").map(Number);
  const next = async () => {
    const before = children();
    const running = await launch(options);
    const seen = await running.evaluate(() => globalThis.seen);
    if (running.runtime === "native") expect(running.output().join(), "its first lines").toContain("Launcher starting");
    await running.close();
    expect(readFileSync(options.env.LOG, "utf8")).toBe("ran\n".repeat(++launches));
    return [before.includes(running.process().pid), seen.join()];
  };
  await next();
  for (const [change, expected] of [
    [() => writeFiles(app, { "src/bun/index.ts": MAIN("edited") }), "edited,env,data,arg"],
    [() => writeFiles(app, { "data.txt": "more" }), "edited,env,more,arg"],
    [() => Object.assign(options.env, { WORD: "other" }), "edited,other,more,arg"],
    [() => options.args.push("last"), "edited,other,more,last"],
  ]) {
    await next();
    change();
    expect(await next()).toEqual([false, expected]);
  }
  await next();
  expect(await next()).toEqual([true, "edited,other,more,last"]);
});
