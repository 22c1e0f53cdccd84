/** The variables of a recorded script. Each is declared where it is first needed. */
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { contextOfApp, Tray } from "../../../driver/internal.ts";
import { literal } from "./script/literal.ts";
import { type Script, tagSource } from "./script/script.ts";

export class Names {
  readonly #known = new Map<object, string>();

  constructor(
    private readonly app: App,
    private readonly script: Script,
  ) {
    this.#known.set(app, "app").set(app.menu, "app.menu");
  }

  set(subject: object, name: string): void {
    this.#known.set(subject, name);
  }

  #declare(subject: object, stem: string, value: string): string {
    const name = this.script.declare(stem, value);
    this.set(subject, name);
    return name;
  }

  async of(subject: object): Promise<string> {
    const known = this.#known.get(subject);
    if (known) return known;
    if (subject instanceof Tray) return this.#tray(subject);
    const page = subject as Page;
    return this.app.windows().includes(page) ? this.#window(page) : this.#webview(page);
  }

  async #tray(tray: Tray): Promise<string> {
    const query = (await this.app.trays())[0] === tray ? "" : literal({ title: await tray.title() });
    return this.#declare(tray, "tray", `await app.tray(${query})`);
  }

  #window(page: Page): string {
    const { scene } = contextOfApp(this.app);
    const { title } = scene.windowOf(page);
    const all = this.app.windows();
    const words = title
      .toLowerCase()
      .match(/[a-z]+/g)
      ?.slice(0, 3) ?? ["other"];
    const stem = [...words.filter((word) => word !== "window"), "window"]
      .join(" ")
      .replace(/ (.)/g, (_, start) => start.toUpperCase());
    const declare = (value: string) => this.#declare(page, stem === "window" ? "otherWindow" : stem, value);
    if (all.find((other) => scene.windowOf(other).title === title) === page)
      return declare(`await app.window(${literal({ title })})`);
    if (all.find((other) => other.url() === page.url()) === page)
      return declare(`await app.window(${literal({ url: page.url() })})`);
    this.script.add({ code: `await expect(app).toHaveWindowCount(${all.length});` });
    return declare(`app.windows()[${all.indexOf(page)}]`);
  }

  async #webview(page: Page): Promise<string> {
    const { scene } = contextOfApp(this.app);
    const { id, hostId } = scene.webviewOf(page);
    const host = scene.webviews.get(hostId ?? 0)?.shown?.page;
    if (!host) return this.#declare(page, "view", `await app.webview(${literal({ url: page.url() })})`);
    const ids = await host
      .locator("electrobun-webview")
      .evaluateAll((tags) => tags.map((tag) => Reflect.get(tag, "webviewId")));
    const tag = tagSource(ids.indexOf(id), ids.length, await this.of(host));
    return this.#declare(page, "guest", `await app.webview(${tag})`);
  }
}
