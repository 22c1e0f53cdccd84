import { parseArgs } from "node:util";
import { Cleanup, SetupError, temporaryFolder } from "../../../driver/internal.ts";
import { DebugSession } from "../../tools/debugger/session.ts";
import { runTerminal } from "../../tools/debugger/terminal.ts";
import { Pictures } from "../../tools/drive/pictures.ts";
import { hasFailed } from "../../tools/drive/summary.ts";
import { PageServer } from "../../ui/server.ts";
import { offer, PAGE_OPTIONS, portOf } from "../page.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";
import { onSignal } from "../signals.ts";

export const usage = `Steps through a test, or opens the app to drive by hand and record a script.

  electrobun-driver debug [id | title | file[:line]] [options]

  --terminal      read commands from the standard input, and open no page
  --port N        serve the page on this port of 127.0.0.1 (default: a free one)
  --no-open       print the page's address, and start no browser
  --headed        show the app's own windows too
  --config FILE   the Playwright config
  --project NAME  one of the config's projects

${LAUNCH_USAGE}`;

const options = {
  terminal: { type: "boolean" },
  ...PAGE_OPTIONS,
  ...LAUNCH_FLAGS,
  headed: { type: "boolean" },
  config: { type: "string", short: "c" },
  project: { type: "string" },
} as const;

export async function run(argv: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: argv, options, allowPositionals: true });
  if (positionals.length > 1) {
    throw new SetupError(`debug takes one test, and got ${positionals.length}. Put a title in quotes.`);
  }
  const { terminal, config, project, headed } = values;
  const args = [config && `--config=${config}`, project && `--project=${project}`, headed && "--headed"];
  const env = runtimeEnv(values);
  const cleanup = new Cleanup();
  try {
    const server = new PageServer();
    const url = terminal ? undefined : await server.listen(portOf(values.port), cleanup);
    const pictures = new Pictures(temporaryFolder(cleanup));
    const plan = { target: positionals[0], pictures: url && pictures.folder };
    const session = new DebugSession({ args: args.flatMap((arg) => arg || []), env, plan, pictures });
    server.serve(session);

    let interrupted: number | undefined;
    onSignal(cleanup, (status) => {
      interrupted = status;
      session.quit();
    });

    await session.until(({ tests, phase }) => tests.length > 0 || phase === "ended");
    if (!interrupted && session.state.tests.length === 0) {
      session.quit();
      await session.ended;
      throw new SetupError(session.state.errors.join("\n\n"));
    }
    if (!interrupted) await (url ? offer("The debugger", url, !values["no-open"]) : runTerminal(session));
    await session.ended;

    const { script } = session.state;
    if (script && !script.isEmpty && !script.savedAs) {
      console.log(`This recording was not saved:\n\n${script.lines.map(({ code }) => code).join("\n")}`);
    }
    return interrupted ?? (hasFailed(session.state) ? 1 : 0);
  } finally {
    await cleanup.run();
  }
}
