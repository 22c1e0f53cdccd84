import { parseArgs } from "node:util";
import { requirePlaywright } from "../../setup/packages.ts";

export const usage = `Sets up the Electrobun project in the current folder. It changes no file that exists.

  electrobun-driver init

It writes a first spec in e2e/, a GitHub workflow at the top of the repository, and a .gitignore if there is none.`;

export async function run(argv: string[]): Promise<number> {
  parseArgs({ args: argv });
  requirePlaywright();
  const { init } = await import("../../setup/init.ts");
  await init(process.cwd());
  return 0;
}
