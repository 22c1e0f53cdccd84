import { parseArgs } from "node:util";
import { SetupError } from "../../../driver/internal.ts";
import { partsIn, REPORT, writeReport } from "../../runner/coverage/index.ts";

export const usage = `Merges the coverage of shards that ran on other machines into one report.

  electrobun-driver coverage [folder…]

Each folder is searched for the parts that "test --coverage" has written. By default it is ${REPORT}.
The status is 1 if a shard is missing, or a file has changed since it was counted.`;

export async function run(argv: string[]): Promise<number> {
  const { positionals } = parseArgs({ args: argv, allowPositionals: true });
  const folders = positionals.length > 0 ? positionals : [REPORT];
  const empty = folders.find((folder) => partsIn([folder]).length === 0);
  if (empty) throw new SetupError(`${empty} has no coverage. "test --coverage" writes it to ${REPORT}/parts.`);
  return writeReport(partsIn(folders)) ? 0 : 1;
}
