/** Does the same to two apps, and lists where they differ. */
import { setTimeout as delay } from "node:timers/promises";

/** A real window manager and renderer get this long to do what `headless` does at once. */
const SETTLE_MS = 4000;

function perform(app, page, { side, code }) {
  const run = side === "main" ? app.evaluate(`(sdk) => ${code}`) : page.evaluate(code);
  // A script that navigates may lose its answer.
  return run.catch((error) => (/context was destroyed|navigat/i.test(error.message) ? undefined : "threw"));
}

/** All that can be seen of an app, as a set of sentences. */
async function observe(app, page) {
  const events = await app.evaluate(() => seen);
  const window = app.browserWindow(page);
  const { focused: _, ...state } = await window.state();
  const content = await page
    .evaluate(`[document.querySelector("h1")?.textContent, document.title, innerWidth, innerHeight]`)
    .catch(() => []);
  const urlOf = ({ detail }) => detail?.url ?? /"url": ?"(.*?)"/.exec(detail)?.[1] ?? detail ?? "";
  const tags = app
    .webviews()
    .map(async (tag) => `tag ${tag.url()} hidden: ${(await app.browserView(tag).state()).hidden}`);
  return new Set([
    ...events.map(([name, data]) => `event ${name} ${urlOf(data)}`.trim()),
    ...Object.entries(state).map(([name, value]) => `window ${name}: ${value}`),
    `window title: ${await window.title()}`,
    `window frame: ${JSON.stringify(await window.frame())}`,
    `page url: ${page.url()}`,
    `page shows: ${content.slice(0, 2)}`,
    `page size: ${content.slice(2)}`,
    ...(await Promise.all(tags.map((tag) => tag.catch(() => [])))).flat(),
  ]);
}

const refusedDocument = (app) =>
  app.faults().some(({ message }) => /^The (?:real app cannot load|window's document)/.test(message));

/** Each difference is `{ after, only, what }`: the action, the index of the app that alone has it, and the sentence. */
export async function differences(apps, actions, isKnown, settleMs = SETTLE_MS) {
  const pages = await Promise.all(apps.map((app) => app.firstWindow()));
  const found = [];
  for (const action of [{ side: "main", code: "'start'" }, ...actions]) {
    const results = await Promise.all(apps.map((app, index) => perform(app, pages[index], action)));
    let fresh = [];
    // Two looks in a row have to agree, because both apps are still equal before either has reacted.
    for (let agreed = 0, deadline = Date.now() + settleMs; agreed < 2 && Date.now() < deadline; ) {
      await delay(200);
      const seen = await Promise.all(
        apps.map(async (app, index) => {
          if (refusedDocument(app)) return new Set(["the document is refused"]);
          return (await observe(app, pages[index])).add(`result: ${JSON.stringify(results[index])}`);
        }),
      );
      fresh = seen
        .flatMap((own, only) =>
          [...own].filter((what) => !seen[1 - only].has(what)).map((what) => ({ after: action.code, only, what })),
        )
        .filter((each) => !isKnown(each) && !found.some(({ what }) => what === each.what));
      agreed = fresh.length === 0 ? agreed + 1 : 0;
    }
    found.push(...fresh);
    // From here on the two would be different apps.
    if (fresh.some(({ what }) => /^page (?:url|shows)/.test(what))) break;
  }
  for (const app of apps) app.takeErrors();
  return found;
}
