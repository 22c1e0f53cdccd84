// Writes the part of docs/api.md below its marker, from the compiled declarations and the commands' help.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "@babel/parser";

const root = fileURLToPath(new URL("..", import.meta.url));
const PAGE = join(root, "docs", "api.md");
const MARKER = '<!-- "npm run docs" writes the rest from the source. -->';

const modules = new Map();
/** A file's own declarations, what it exports, and the names that it has from other files of ours. */
function moduleAt(file) {
  if (modules.has(file)) return modules.get(file);
  const text = readFileSync(file, "utf8");
  const found = { text, own: new Map(), links: new Map(), exported: [] };
  modules.set(file, found);
  for (const node of parse(text, { sourceType: "module", plugins: [["typescript", { dts: true }]] }).program.body) {
    const from =
      node.source?.value.startsWith(".") && join(dirname(file), node.source.value.replace(/\.[jt]s$/, ".d.ts"));
    const names = node.type === "ExportAllDeclaration" && from ? moduleAt(from).exported : [];
    for (const name of names) found.links.set(name, [from, name]);
    for (const { local, imported, exported } of from ? (node.specifiers ?? []) : []) {
      names.push((exported ?? local).name);
      found.links.set(names.at(-1), [from, (imported ?? local).name]);
    }
    const declared = node.declaration ?? node;
    const name = (declared.id ?? declared.declarations?.[0].id)?.name;
    if (name) {
      found.own.set(name, [...(found.own.get(name) ?? []), { node, declared }]);
      names.push(name);
    }
    if (node.type.startsWith("Export")) found.exported.push(...names);
  }
  return found;
}

const isInternal = (node) => node.leadingComments?.at(-1)?.value.includes("@internal");
const isHidden = (member) =>
  isInternal(member) ||
  member.static ||
  member.accessibility ||
  member.kind === "constructor" ||
  member.key?.type === "PrivateName";

function sourceOf(text, { node, declared }) {
  const withComment = ({ leadingComments, start, end }) => text.slice(leadingComments?.at(-1).start ?? start, end);
  let source = withComment(node);
  if (declared.type === "ClassDeclaration")
    for (const member of declared.body.body.filter(isHidden))
      source = source.replace(`    ${withComment(member)}\n`, "");
  return source
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/import\("[^"]+"\)\.|this: [^,]+, /g, "")
    .replace(/(\?: .*|^ *\}) \| undefined;$/gm, "$1;")
    .replace(/Promise<\{\s+pass: boolean;[^}]*message: [^}]*\}>/g, "Promise<void>")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

const seen = new Set();
/** Fixtures that are the driver's own business. */
const UNLISTED = ["Internal", "LastingApps"];

/** A section for each name, followed by those for the types of ours that they mention. */
function sections(entry, names) {
  const queue = names.map((name) => [entry, name]);
  let written = "";
  while (queue.length > 0) {
    const [file, name, alias = name] = queue.shift();
    const { text, own, links } = moduleAt(file);
    if (links.has(name)) queue.unshift([...links.get(name), alias]);
    if (!own.has(name) || UNLISTED.includes(name) || seen.has(`${file} ${name}`)) continue;
    seen.add(`${file} ${name}`);
    const source = own
      .get(name)
      .map((each) => sourceOf(text, each))
      .join("\n")
      .replace(new RegExp(`(?<=^\\w+ )${name}\\b`, "m"), alias);
    const code = source.replace(/\/\*.*?\*\/|"[^"]*"/gs, "");
    for (const [word] of code.matchAll(/\b[A-Z]\w+|(?<=typeof )\w+/g))
      queue[code.includes(`extends ${word}`) ? "unshift" : "push"]([file, word]);
    written += `### ${alias}\n\n\`\`\`typescript\n${source}\n\`\`\`\n\n`;
  }
  return written;
}

export async function reference() {
  const dist = (path) => join(root, "dist", "src", path);
  const entries = { "": "index", "/test": "test", "/suite": "suite/app/index" };
  let text = `${readFileSync(PAGE, "utf8").split(MARKER)[0]}${MARKER}\n\n`;
  for (const [path, name] of Object.entries(entries)) {
    const file = dist(`${name}.d.ts`);
    text += `## electrobun-driver${path}\n\n${sections(file, moduleAt(file).exported)}`;
  }
  text += "## Commands\n";
  for (const name of readdirSync(join(root, "src", "cli", "commands")).sort()) {
    const { usage } = await import(`../dist/src/cli/commands/${name.replace(".ts", ".js")}`);
    text += `\n### electrobun-driver ${name.replace(".ts", "")}\n\n\`\`\`text\n${usage}\n\`\`\`\n`;
  }
  return text;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await reference());
