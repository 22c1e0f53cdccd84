/** How instrumented code keeps its counts, and how they get out of it. */

/** The environment variable that names the folder for a run's counts. Launches count only while it is set. */
export const COVERAGE_VARIABLE = "ELECTROBUN_DRIVER_COVERAGE";
/** The global of each page and of the main process. */
export const COUNTERS = "__electrobunCoverage";
/** The folder of a build's `app` that says, for each file, what its counters stand for. */
export const COVERAGE_MAPS = ".coverage";

/** Istanbul's counts of statements, functions and branches, by file. */
export type Counts = Record<string, Record<"s" | "f" | "b", Record<string, number | number[]>>>;

/** An expression for the counts as JSON. It sets them back to 0, so that none is taken twice. */
export const TAKE_COUNTS =
  `JSON.stringify(Object.fromEntries(Object.values(globalThis.${COUNTERS} ?? {}).map((file) => {
  const taken = JSON.parse(JSON.stringify({ s: file.s, f: file.f, b: file.b }));
  for (const counts of [file.s, file.f]) for (const key in counts) counts[key] = 0;
  for (const key in file.b) file.b[key].fill(0);
  return [file.path, taken];
})))`.replace(/\n\s*/g, " ");

/** A document that goes away prints its counts after this: the console is the one way out that every renderer has. */
export const LAST_COUNTS = "electrobun-driver coverage ";
