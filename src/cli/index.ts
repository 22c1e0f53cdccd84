/** The `electrobun-driver` command. Exit status: 0 passed, 1 a test or check failed, 2 wrong usage or set-up. */
import { createRequire } from "node:module";
import { closest } from "fastest-levenshtein";
import { messageOf, SetupError } from "../../driver/internal.ts";
import { requirePlaywright } from "./setup/packages.ts";

interface Command {
  usage: string;
  run(argv: string[]): Promise<number>;
}

/** Each is a module of `commands/`, loaded only when it is asked for. */
const COMMANDS: Record<string, string> = {
  test: "Run the specs and the suite",
  debug: "Step through a test, or drive the app by hand and record a script",
  mcp: "Let a coding agent see and use the app",
  convert: "Draft a script for each interactive test that has none",
  manifest: "Write or check feature-manifest.json",
  screenshot: "Take one picture",
  snapshots: "Review, approve and prune baselines",
  coverage: "Merge the coverage of shards into one report",
  init: "Set up a project",
  doctor: "Say what is missing and how to get it",
};

const USAGE = `Playwright for Electrobun desktop apps.

Usage: electrobun-driver <command> [options]

${Object.entries(COMMANDS)
  .map(([name, job]) => `  ${name.padEnd(12)}${job}`)
  .join("\n")}

"electrobun-driver <command> --help" lists a command's options.`;

const isHelp = (arg?: string) => arg === "--help" || arg === "-h";

async function dispatch([name, ...argv]: string[]): Promise<number> {
  if (name === "help" && argv[0]) return dispatch([argv[0], "--help"]);
  if (name === undefined || name === "help" || isHelp(name)) {
    console.log(USAGE);
    return name === undefined ? 2 : 0;
  }
  if (name === "--version" || name === "-v") {
    console.log(createRequire(import.meta.url)("electrobun-driver/package.json").version);
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new SetupError(
      `There is no command "${name}". Did you mean "${closest(name, Object.keys(COMMANDS))}"?\n\n${USAGE}`,
    );
  }
  if (name !== "doctor") requirePlaywright();
  const command: Command = await import(`./commands/${name}.js`);
  if (!argv.some(isHelp)) return command.run(argv);
  console.log(command.usage);
  return 0;
}

export async function main(argv: string[]): Promise<number> {
  try {
    return await dispatch(argv);
  } catch (error) {
    const misused = String((error as NodeJS.ErrnoException).code).startsWith("ERR_PARSE_ARGS");
    const hint = misused ? `\nSee "electrobun-driver ${argv[0]} --help".` : "";
    console.error(`electrobun-driver: ${messageOf(error)}${hint}`);
    return misused || error instanceof SetupError ? 2 : 1;
  }
}
