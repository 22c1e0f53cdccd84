// Points each import of driver/internal.js at the name's own module. Loading all of them would slow every command
// down, and would need Playwright, which `doctor` has to do without. Imports of playwright-core go to
// driver/utils/playwright-core.js, which says why.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const dist = new URL("../dist/", import.meta.url);
const namesIn = (list) => list.match(/[\w$]+( as [\w$]+)?/g) ?? [];

const modules = new Map();
const door = readFileSync(new URL("driver/internal.js", dist), "utf8");
for (const [, names, path] of door.matchAll(/^export \{(.*)\} from "\.\/(.+)";$/gm))
  for (const name of namesIn(names)) modules.set(name, path);

function link(_, names, driver) {
  const each = (name) => `import { ${name} } from "${driver}/${modules.get(name.split(" ")[0]) ?? "internal.js"}";`;
  return namesIn(names).map(each).join(" ");
}

for (const path of readdirSync(dist, { recursive: true }).filter((name) => name.endsWith(".js"))) {
  const file = new URL(path, dist);
  const top = "../".repeat(path.split(/[\\/]/).length - 1);
  const code = readFileSync(file, "utf8")
    .replace(/^import \{(.*)\} from "(.+\/driver)\/internal\.js";$/gm, link)
    .replace(/^(import .* from )"playwright-core";$/gm, `$1"${top}driver/utils/playwright-core.js";`);
  writeFileSync(file, code);
}
