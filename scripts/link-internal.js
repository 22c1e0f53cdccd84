// Points each import of driver/internal.js at the name's own module. Loading all of them would slow every command
// down, and would need Playwright, which `doctor` has to do without.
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

for (const path of readdirSync(new URL("src", dist), { recursive: true }).filter((name) => name.endsWith(".js"))) {
  const file = new URL(`src/${path}`, dist);
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(/^import \{(.*)\} from "(.+\/driver)\/internal\.js";$/gm, link),
  );
}
