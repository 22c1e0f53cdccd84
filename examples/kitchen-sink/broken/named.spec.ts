/** Breaks of the SDK that a release must not get past. Each is behind a switch, so that one build serves them all. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { isV2 } from "../support/kitchen.ts";
import { escaped, runTrials, test } from "./copy.ts";

interface NamedBreak {
  /** A file of the SDK, a piece of their text, and what replaces that. `ON` is true while this break is on. */
  edits: [file: string, right: RegExp, wrong: string][];
  /** How the titles of the scripts that have to fail end, and what each failure has to say. */
  fails: Record<string, RegExp>;
}

const SDK = isV2 ? ".hutch/devkit/api/sdks/main" : "node_modules/electrobun/dist/api/bun";
const CRASHED = /was ended by SIG/;

const breaks: Record<string, NamedBreak> = {
  "a SIGSEGV in BrowserWindow.close()": {
    edits: [["core/BrowserWindow.ts", /\bclose\(\) \{/, '$& if (ON) process.kill(process.pid, "SIGSEGV");']],
    // The first two may meet a crash of the library's own, which must not excuse this one.
    fails: {
      "Transparent/borderless window for floating UI": CRASHED,
      "Webview process cleanup on window close": CRASHED,
      "Clipboard playground": CRASHED,
    },
  },
  "Find Previous searches forward": {
    edits: [["proc/native.ts", /(webviewTagFindInPage: .*?)(params\.forward)/s, "$1ON || $2"]],
    // The library of 1.18.1 never moves to a match, in either direction.
    fails: isV2 || !process.env.ELECTROBUN_BUNDLE ? { "Webview Tag playground - find": /Find Prev goes to match/ } : {},
  },
  "menu roles are dropped": {
    edits: ["Application", "Context"].map((kind) => [
      `core/${kind}Menu.ts`,
      /\{ role: menuItem\.role \}/,
      "(ON ? {} : $&)",
    ]),
    fails: {
      "Application menu playground": /the one that was asked for.*-\s+"role": "\w+"/s,
      "Context menu playground": /the one that was asked for.*-\s+"role": "\w+"/s,
    },
  },
  "defaultId and cancelId are swapped": {
    edits: [["proc/native.ts", /defaultId,\s+cancelId,/, "ON ? cancelId : defaultId, ON ? defaultId : cancelId,"]],
    fails: {
      "showMessageBox - info dialog": /the button that Enter presses/,
      "showMessageBox - question dialog": /the button that Enter presses/,
    },
  },
  "a transparent window cannot be dragged": {
    edits: [
      [
        "core/BrowserWindow.ts",
        /BrowserWindowMap\[this\.id\] = this;/,
        "$& if (ON && this.transparent) globalThis.stuck = this.id;",
      ],
      ["proc/native.ts", /startWindowMove: \(params.*\{/, "$& if (params.id === globalThis.stuck) return;"],
    ],
    fails: { "Transparent/borderless window for floating UI": /floating-card h2.* is not in a drag region/ },
  },
};

test("each named break of the SDK fails its scripts, for the reason of the break", async ({ copy }) => {
  const trials: Record<string, string> = {};
  for (const [name, { edits, fails }] of Object.entries(breaks)) {
    for (const [file, right, wrong] of edits) {
      const source = readFileSync(join(copy, SDK, file), "utf8");
      if (!right.test(source)) throw new Error(`${SDK}/${file} has no ${right}. Is the checkout at v1.18.1 or v2.0.1?`);
      const switched = wrong.replaceAll("ON", `(process.env.KITCHEN_BREAK === "${name}")`);
      writeFileSync(join(copy, SDK, file), source.replace(right, switched));
    }
    if (Object.keys(fails).length > 0) trials[name] = Object.keys(fails).map(escaped).join("|");
  }
  const runs = await runTrials(copy, trials);
  for (const [name, { fails }] of Object.entries(breaks))
    for (const [script, says] of Object.entries(fails)) {
      const run = runs.find(({ project, title }) => project === name && title.endsWith(`: ${script}`));
      expect.soft(run, `${name}: ${script}`).toMatchObject({ failed: true, message: expect.stringMatching(says) });
    }
});
