/** `npm run bench [-- NAME…]`: prints each figure as a ratio to a peer that was measured in the same run. */
const NAMES = [
  "actions",
  "launch",
  "commands",
  "react",
  "features",
  "video",
  "bridge",
  "scale",
  "memory",
  "visual",
  "kitchen-sink",
];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : NAMES;
const unknown = wanted.find((name) => !NAMES.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${NAMES.join(", ")}.`);
  process.exit(2);
}

const line = (...cells) =>
  console.log(cells.map((cell, index) => cell.padEnd([46, 30, 12, 12, 8, 12][index] ?? 0)).join(" "));

line("Work", "Peer", "Ours", "Peer's", "Ratio", "Target", "Floor");
for (const name of wanted) {
  const { default: measure } = await import(`./${name}.js`);
  for (const { work, peer, ours, theirs, target, floor, unit = "ms" } of await measure()) {
    const amount = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`;
    const verdict = target === undefined ? "" : `${target.toFixed(2)} ${ours / theirs <= target ? "met" : "MISSED"}`;
    line(
      work,
      peer,
      amount(ours),
      amount(theirs),
      (ours / theirs).toFixed(2),
      verdict,
      floor ? (floor / theirs).toFixed(2) : "",
    );
  }
}
