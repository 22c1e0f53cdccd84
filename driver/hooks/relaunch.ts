import type { Carryover } from "../core/carryover.ts";
import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import type { Lifecycle } from "./lifecycle.ts";

const REFUSED = "The app did not quit, so it was not started again. A before-quit handler may have refused.";

/** Quits an app, and starts another on what it leaves. */
export class Relaunch<Next> {
  /** The launch that follows this app. It is undefined again if the app would not quit. */
  next: Promise<Next> | undefined;

  constructor(
    private readonly context: Context,
    private readonly lifecycle: Lifecycle,
    private readonly carryover: Carryover,
    private readonly launch: () => Promise<Next>,
    /** Whether the home is the user's own folder, which outlasts the app. */
    private readonly homeLasts: boolean,
  ) {}

  run(options: WaitOptions): Promise<Next> {
    return this.context.timed("Relaunch the app", options, () => {
      const { endReason } = this.context.life;
      if (this.next) throw new Error("This app was relaunched already. Use the App that relaunch() resolved to.");
      if (endReason && !this.homeLasts)
        throw new Error(`Only an app with a userDataDir can be relaunched once it has ended. ${endReason}`);
      this.next = this.#quit(options).then(this.launch);
      return this.next;
    });
  }

  async #quit(options: WaitOptions): Promise<void> {
    const { context, carryover, lifecycle } = this;
    const { life } = context;
    carryover.wanted = true;
    try {
      if (!life.ended) await lifecycle.quit();
      // An app may refuse, ask or save, and then quit by itself.
      await life.until(() => life.ended || notYet(REFUSED), options);
      await lifecycle.close();
    } catch (error) {
      this.next = undefined;
      throw error;
    } finally {
      carryover.wanted = false;
    }
  }
}
