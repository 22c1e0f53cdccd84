import { parseArgs } from "node:util";
import { Cleanup, SetupError } from "../../../driver/internal.ts";
import { type RunOptions, runTests } from "../../runner/run.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";
import { onSignal } from "../signals.ts";

export const usage = `Runs the specs, the scripts and the suite.

  electrobun-driver test [options] [Playwright's filters and options]

  --watch            run again on each save: the spec that changed, or else all the selected tests
  --coverage         write an lcov and an HTML report of the code that ran, to coverage/
  --id ID            only the suite's test with this id or name
  --api NAME         only tests whose apiSurface has this, such as Tray or Utils.openPath
  --category NAME    only tests of this category
  --strict           fail each interactive test that has no script
  --isolate          launch a fresh app for each automated test too
  --manual           run the interactive tests by hand
  --first-baselines  on a platform that has no baselines yet, write them and pass

--id, --api and --category can be repeated. For the rest, see "playwright test --help".

${LAUNCH_USAGE}`;

const options = {
  watch: { type: "boolean" },
  ...LAUNCH_FLAGS,
  coverage: { type: "boolean" },
  id: { type: "string", multiple: true },
  api: { type: "string", multiple: true },
  category: { type: "string", multiple: true },
  strict: { type: "boolean" },
  isolate: { type: "boolean" },
  manual: { type: "boolean" },
  "first-baselines": { type: "boolean" },
} as const;

/** Takes this command's options out of `argv`, and leaves Playwright's as they were typed. */
function split(argv: string[]): [own: string[], others: string[]] {
  const { tokens } = parseArgs({ args: argv, options, strict: false, tokens: true });
  const own = tokens.flatMap((token) => {
    if (token.kind !== "option" || !Object.hasOwn(options, token.name)) return [];
    return token.inlineValue === false ? [token.index, token.index + 1] : [token.index];
  });
  return [argv.filter((_, index) => own.includes(index)), argv.filter((_, index) => !own.includes(index))];
}

export async function run(argv: string[]): Promise<number> {
  const [own, others] = split(argv);
  const { values } = parseArgs({ args: own, options });
  const { strict, isolate, manual } = values;
  const env = runtimeEnv(values);
  const selection = { ids: values.id, apis: values.api, categories: values.category };
  const settings = { ...selection, strict, isolate, manual, firstBaselines: values["first-baselines"], env };
  if (values.watch) return watch(others, settings, own);
  const tests = (more = {}) => runTests(others, { ...settings, env: { ...env, ...more } });
  return values.coverage ? (await import("../../runner/coverage/index.ts")).withCoverage(others, tests) : tests();
}

async function watch(args: string[], settings: RunOptions, own: string[]): Promise<number> {
  const other = [...own, ...args].find((arg) => /^--(ui|debug|list|shard|manual|coverage)\b/.test(arg));
  if (other) throw new SetupError(`--watch cannot be combined with ${other}.`);
  const { Watch } = await import("../../runner/watch/index.ts");
  const cleanup = new Cleanup();
  const watching = new Watch(args, settings);
  onSignal(cleanup, (status) => watching.interrupt(status));
  return watching.run(cleanup).finally(() => cleanup.run());
}
