import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { makeApp } from "../support/apps.ts";

test("what an app writes to a large file of its own does not reach the next launch", async ({ launch }) => {
  const files = { "src/main/seed.db": Buffer.alloc(2 << 20), "asset.db": Buffer.alloc(2 << 20) };
  const project = makeApp(files, { build: { copy: { "src/main/seed.db": "seed.db", "asset.db": "bun/asset.db" } } });
  // On Windows every file has the run bit.
  chmodSync(join(project, "src/main/seed.db"), 0o755);
  for (const _ of [1, 2]) {
    const app = await launch({ app: project, entry: false });
    const firstBytes = await app.evaluate(({ PATHS }) =>
      ["seed.db", "bun/asset.db"].map((name) => {
        const [fs, file] = [process.getBuiltinModule("node:fs"), `${PATHS.RESOURCES_FOLDER}/app/${name}`];
        const [first] = fs.readFileSync(file);
        fs.writeFileSync(file, "x", { flag: "r+" });
        return first;
      }),
    );
    expect(firstBytes).toEqual([0, 0]);
  }
});
