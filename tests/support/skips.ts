/** Why a test may be skipped. Its reason starts with one of these and a colon, as in "Other system: it reads /proc." */
const REASONS = [
  "Other system", // than Linux, macOS or Windows, whichever this is
  "Other runtime", // or renderer, or way of connecting, than this run's
  "Other version", // of Electrobun or Playwright
  "Needs upstream", // a build, SDK or checkout of Electrobun, or Dawn
  "This machine", // lacks a program or a right, or has a program whose absence is tested
];

/** A reporter that counts the skipped tests by reason, and fails the run if one has no reason from the list. */
export default class Skips {
  counts = new Map();
  unlisted = [];

  onTestEnd(test, result) {
    // A test that is not expected to skip did not get to run, after a failure that is reported already.
    if (result.status !== "skipped" || test.expectedStatus !== "skipped") return;
    const said = test.annotations.find(({ type }) => type === "skip" || type === "fixme")?.description;
    const reason = REASONS.find((reason) => said?.startsWith(`${reason}: `));
    if (reason) this.counts.set(reason, (this.counts.get(reason) ?? 0) + 1);
    else this.unlisted.push(`  ${test.titlePath().slice(2).join(" › ")}: ${said ?? "no reason"}`);
  }

  onEnd() {
    if (this.counts.size) console.log(`  Skipped: ${[...this.counts].map(([why, n]) => `${why} ${n}`).join(", ")}`);
    if (!this.unlisted.length) return;
    console.log(
      `A skip's reason starts with one of: ${REASONS.join(", ")}. These do not:\n${this.unlisted.join("\n")}`,
    );
    return { status: "failed" };
  }

  printsToStdio = () => false;
}
