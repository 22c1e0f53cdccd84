import { parseArgs } from "node:util";

export const usage = `Sets up the Electrobun project in the current folder. It changes no file that exists.

  electrobun-driver init [--release]

It writes a Playwright config with the command that builds your front end, a first spec, a GitHub workflow at the top
of the repository, and a .gitignore if there is none. A browser suite that is already there is left apart.

  --release  also write a spec that updates the last release to this one, and a workflow that tests a release build`;

export async function run(argv: string[]): Promise<number> {
  const { values } = parseArgs({ args: argv, options: { release: { type: "boolean" } } });
  const { init } = await import("../setup/init.ts");
  await init(process.cwd(), values);
  return 0;
}
