import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { ElectrobunConfig } from "electrobun";

const views: Record<string, { entrypoint: string }> = {
  shared: { entrypoint: "src/shared/plain/index.ts" },
  theme: { entrypoint: "src/shared/theme/index.ts" },
};
const copy: Record<string, string> = { "src/shared/icon.png": "views/shared/icon.png" };

// Each folder is served as views://NAME/: its pages as they are, and its index.ts, if it has one, as index.js.
for (const name of readdirSync(join(import.meta.dirname, "src/playgrounds"))) {
  const folder = `src/playgrounds/${name}`;
  if (!existsSync(join(import.meta.dirname, folder, "index.html"))) continue;
  for (const file of readdirSync(join(import.meta.dirname, folder))) {
    if (file.endsWith(".html")) copy[`${folder}/${file}`] = `views/${name}/${file}`;
    if (file === "index.ts") views[name] = { entrypoint: `${folder}/${file}` };
  }
}

export default {
  app: {
    name: "playgrounds",
    identifier: "dev.electrobun-driver.playgrounds",
    version: "1.0.0",
    urlSchemes: ["playgrounds"],
  },
  build: { bun: { entrypoint: "src/bun/index.ts" }, views, copy },
} satisfies ElectrobunConfig;
