/** Runs in Bun: runs a build hook as Hutch does, by importing it and calling its default export. */
import { pathToFileURL } from "node:url";

const [file] = process.argv.splice(2, 1) as [string];
const hook = await import(pathToFileURL(file).href);
if (typeof hook.default === "function") await hook.default();
