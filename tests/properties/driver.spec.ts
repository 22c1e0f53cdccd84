import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { canonicalAccelerator } from "../../dist/driver/hooks/accelerator.js";
import { pickableMenuItem } from "../../dist/driver/hooks/menu-path.js";
import { frame, LineReader } from "../../dist/driver/protocol/framing.js";
import { pack, unpack } from "../../dist/driver/protocol/values.js";
import { rulesAllow } from "../../dist/driver/runtimes/headless/rules.js";
import { rewriteFile, toServed, toViews } from "../../dist/driver/runtimes/headless/views-url.js";
import { Log } from "../../dist/driver/utils/log.js";

const holds = (...args) => fc.assert(fc.property(...args), { seed: 20261221, numRuns: 300 });
const textOf = (characters, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength: 8 });

test("messages survive being cut into any chunks", () => {
  holds(fc.array(fc.jsonValue({ stringUnit: "binary" })), fc.array(fc.nat(400)), (messages, cuts) => {
    const bytes = Buffer.from(messages.map((message) => frame(message)).join(""));
    const edges = [0, ...cuts.sort((a, b) => a - b), Number.POSITIVE_INFINITY];
    const reader = new LineReader();
    const lines = edges.slice(1).flatMap((end, index) => [...reader.read(bytes.subarray(edges[index], end))]);
    expect(lines).toEqual(messages.map((message) => JSON.stringify(message)));
  });
});

test("a line past the limit is refused before its end arrives", () => {
  const reader = new LineReader(10);
  expect([...reader.read(Buffer.from("0123456789\n01234"))]).toEqual(["0123456789"]);
  expect(() => [...reader.read(Buffer.from("567890"))]).toThrow("over the limit of 10 bytes");
});

test("any value comes back from JSON as it went in", () => {
  holds(fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true }), (value) => {
    expect(unpack(JSON.parse(JSON.stringify(pack(value))))).toEqual(value);
  });
});

test("a menu path finds its item whatever the labels hold, or says that it names several", () => {
  const label = textOf(["a", "b", ">", " ", "é", "🚀", "."], 1)
    .map((text) => text.trim())
    .filter(Boolean);
  const item = (label, submenu) => ({ type: "normal", label, enabled: true, hidden: false, submenu });
  holds(fc.array(fc.uniqueArray(label, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 3 }), (levels) => {
    // The first label of each level leads on.
    const menu = levels.reduceRight(
      (below, [first, ...rest]) => [item(first, below), ...rest.map((other) => item(other))],
      undefined,
    );
    const path = levels.map(([first]) => first);
    const wanted = path.slice(1).reduce((above) => above.submenu[0], menu[0]);
    expect(pickableMenuItem(menu, path)).toBe(wanted);
    expect(
      pickableMenuItem(
        menu,
        path.map(() => 0),
      ),
    ).toBe(wanted);
    let found: unknown;
    try {
      found = pickableMenuItem(menu, path.join(" > "));
    } catch (error) {
      return expect(error.message).toMatch(/names \d+ menu items/);
    }
    expect(found).toBe(wanted);
  });
});

test("every spelling of an accelerator means the same, and other keys do not", () => {
  const MODIFIERS = [
    ["Shift"],
    ["Alt", "Option"],
    ["Ctrl", "Control"],
    ["CommandOrControl", "CmdOrCtrl", "Cmd", "Meta"],
  ];
  const KEYS = [
    ["K", "KeyK"],
    ["1", "Digit1"],
    ["Esc", "Escape"],
    ["Return", "Enter"],
    ["+", "Plus"],
    ["Up", "ArrowUp"],
    ["F5"],
  ];
  const spelling = fc
    .tuple(
      fc.shuffledSubarray([0, 1, 2, 3]),
      fc.nat(KEYS.length - 1),
      fc.nat(11),
      fc.constantFrom("+", " + "),
      fc.boolean(),
    )
    .map(([modifiers, key, variant, plus, upper]) => {
      const text = [...modifiers.map((index) => MODIFIERS[index]), KEYS[key]]
        .map((names) => names[variant % names.length])
        .join(plus);
      return { meaning: `${modifiers.toSorted()} ${key}`, text: upper ? text.toUpperCase() : text };
    });
  const byMeaning = new Map();
  holds(spelling, ({ meaning, text }) => {
    const keys = canonicalAccelerator(text, "darwin");
    expect(keys, text).toEqual(byMeaning.get(meaning) ?? expect.any(String));
    byMeaning.set(meaning, keys);
  });
  expect(new Set(byMeaning.values()).size).toBe(byMeaning.size);
  expect(canonicalAccelerator("Cmd+K", "linux")).toBe(canonicalAccelerator("Ctrl+K", "linux"));
  expect(["", "Shift", "Ctrl+", "Hyper+K", "constructor+K"].filter((text) => canonicalAccelerator(text))).toEqual([]);
});

test("navigation rules agree with a plain reading of them", () => {
  const rule = fc.tuple(fc.boolean(), textOf(["a", "B", "*", ".", "/", "?"]));
  holds(fc.array(rule, { maxLength: 5 }), textOf(["a", "A", "b", ".", "/", "?"]), (rules, url) => {
    let allowed = true;
    for (const [blocks, glob] of rules) {
      if (new RegExp(`^${glob.replace(/[.?]/g, "\\$&").replaceAll("*", ".*")}$`, "i").test(url)) allowed = !blocks;
    }
    expect(
      rulesAllow(
        rules.map(([blocks, glob]) => (blocks ? `^${glob}` : glob)),
        url,
      ),
    ).toBe(allowed);
  });
});

test("a views:// URL comes back from being served", () => {
  holds(fc.stringMatching(/^[a-z0-9][a-z0-9_.-]{0,12}$/), fc.webPath(), (host, path) => {
    expect(toViews(toServed(`views://${host}${path}`))).toBe(`views://${host}${path}`);
  });
});

test("a served page keeps the URLs that the app reads, and its bytes", () => {
  const kept = '<electrobun-webview src="views://a/b.html"></electrobun-webview><p>views://a/ \xe9</p>';
  const page = (url) => Buffer.from(`<script type=module src='${url}/x.js'></script>${kept}`, "latin1");
  expect(rewriteFile("text/html", page("views://a"))).toEqual(page("http://a.views.localhost"));
});

test("a log keeps its newest entries within both of its bounds", () => {
  holds(fc.array(fc.nat(30)), (sizes) => {
    const log = new Log(5, 50);
    for (const size of sizes) log.add(size, size);
    const tails = sizes.map((_, start) => sizes.slice(start));
    expect(log.all()).toEqual(tails.find((tail) => tail.length <= 5 && tail.reduce((a, b) => a + b) <= 50) ?? []);
  });
});
