import type { CDPSession } from "playwright-core";
import type { Context } from "../core/context.ts";
import { quietly } from "../playwright/quietly.ts";
import { type Cookie, fromBrowser, toBrowser } from "./cookies.ts";
import { evaluate } from "./evaluate.ts";

/**
 * The cookies and storage of one partition. On Linux, Electrobun's `Session` reaches WebKit's store even where CEF
 * draws the pages, so an open CEF page of the partition is asked and changed as well.
 */
export class Session {
  readonly #context: Context;

  constructor(
    context: Context,
    readonly partition: string,
  ) {
    this.#context = context;
  }

  cookies(): Promise<Cookie[]> {
    return this.#context.hook(`Read the cookies of ${this.partition}`, async () => {
      const own: Cookie[] = await this.#callSdk("cookies", "get");
      const inPages = await this.#inCef(async (cdp) =>
        (await cdp.send("Network.getAllCookies")).cookies.map(fromBrowser),
      );
      const byKey = [...own, ...(inPages ?? [])].map(
        (cookie) => [[cookie.name, cookie.domain, cookie.path].join(), cookie] as const,
      );
      return [...new Map(byKey).values()];
    });
  }

  setCookie(cookie: Cookie & { domain: string }): Promise<void> {
    return this.#context.hook(`Set the cookie ${cookie.name} in ${this.partition}`, async () => {
      if (!(await this.#callSdk("cookies", "set", cookie))) {
        throw new Error(
          `Electrobun refused the cookie ${JSON.stringify(cookie)}. It needs a name, a value and a domain.`,
        );
      }
      await this.#inCef((cdp) => cdp.send("Network.setCookie", toBrowser(cookie)));
    });
  }

  /** Removes the cookies and all that pages have stored. */
  clear(): Promise<void> {
    return this.#context.hook(`Clear ${this.partition}`, async () => {
      await this.#callSdk("", "clearStorageData");
      await this.#inCef((cdp) => cdp.send("Storage.clearDataForOrigin", { origin: "*", storageTypes: "all" }));
    });
  }

  #callSdk<T>(part: string, method: string, ...args: unknown[]): Promise<T> {
    const call = { partition: this.partition, part, method, args };
    return evaluate<typeof call, T>(
      this.#context,
      ({ Session }, { partition, part, method, args }) => {
        const session = Session.fromPartition(partition);
        return (part ? session[part] : session)[method](...args);
      },
      call,
    );
  }

  async #inCef<T>(work: (cdp: CDPSession) => Promise<T>): Promise<T | undefined> {
    const { scene, life } = this.#context;
    const page = scene.shown().find(({ partition, shown }) => partition === this.partition && shown.renderer === "cef")
      ?.shown.page;
    if (!page) return undefined;
    const done = quietly(page, async () => {
      const cdp = await page.context().newCDPSession(page);
      return work(cdp).finally(() => cdp.detach());
    });
    return life.within(`The page ${page.url()} did not answer.`, done);
  }
}
