import type { TestInfo } from "@playwright/test";
import { optionsOf } from "../../config/configured.ts";
import type { ElectrobunOptions } from "../../config/launch-options.ts";
import { test as base } from "../../test/fixtures.ts";
import { reusing } from "./reuse.ts";
import { Session, sessions } from "./session.ts";

interface SuiteTestOptions {
  /** Launch options under and over those of the config. */
  defaults?: ElectrobunOptions;
  launch?: ElectrobunOptions;
  caveats?: readonly string[];
  /** Whether the app of the test before may serve. */
  reuse?: boolean;
}

/** The session of a running test that `suiteTestType` has made. */
export function sessionOf(testInfo: TestInfo): Session {
  return sessions.get(testInfo) as Session;
}

/** A `test` for one test of the suite: `app` holds the suite, and `page` is the playground. */
export function suiteTestType(
  idOrName: string,
  { defaults, launch: own, caveats, reuse }: SuiteTestOptions = {},
): typeof base {
  return (reuse ? reusing : base).extend<{ suiteSession: Session }>({
    suiteSession: [
      async ({ launch, electrobun }, use, testInfo) => {
        const session = await Session.open(testInfo, {
          idOrName,
          use: { ...defaults, ...(await optionsOf(testInfo, electrobun)), ...own },
          caveats,
          launch: (target) => launch(target.launch),
        });
        sessions.set(testInfo, session);
        await use(session);
        await session.close();
      },
      { auto: true, timeout: 0, box: "self" },
    ],
    app: ({ suiteSession }, use) => use(suiteSession.app),
    page: async ({ suiteSession }, use) => use(await suiteSession.playground()),
  });
}
