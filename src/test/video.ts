/** Playwright's option `video`, for every app that runs during a test, however it was launched. */
import { renameSync } from "node:fs";
import type { PlaywrightWorkerOptions, TestInfo } from "@playwright/test";
import type { Context } from "../../driver/internal.ts";
import { brief, findFfmpeg, NO_FFMPEG, onEachApp, quietly, Recorder, SetupError } from "../../driver/internal.ts";
import { note } from "./evidence.ts";

type Option = PlaywrightWorkerOptions["video"];
type Settings = Exclude<Option, string>;
type Rule = (retry: number, failed: boolean) => boolean;

/** Whether each mode keeps a run's video. */
const KEEPS: Record<Extract<Option, string>, Rule> = {
  off: () => false,
  on: () => true,
  "on-first-retry": (retry) => retry === 1,
  "retry-with-video": (retry) => retry === 1,
  "on-all-retries": (retry) => retry > 0,
  "retain-on-failure": (_retry, failed) => failed,
  "retain-on-first-failure": (retry, failed) => failed && retry === 0,
  "retain-on-failure-and-retries": (retry, failed) => failed || retry > 0,
};

/** Writes the test's name over each window. Returns the function that takes it away. */
function caption(
  { events, scene }: Context,
  { titlePath }: TestInfo,
  show: NonNullable<Settings["show"]>["test"] = {},
): () => void {
  const { level, position = "top-left", fontSize = 14 } = show;
  const text = titlePath
    .slice(0, level === "file" ? 1 : undefined)
    .join(" › ")
    .replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const [edge, side = "center"] = position.split("-");
  const html = `<div style="position: absolute; ${edge}: 6px; left: 6px; right: 6px; text-align: ${side}">
    <span style="font-size: ${fontSize}px; padding: 3px 6px; color: white; background: #0008">${text}</span></div>`;
  const undo: (() => unknown)[] = [() => events.off("window", write)];
  const write = (page: Parameters<typeof scene.webviewOf>[0]) =>
    quietly(page, () => page.screencast.showOverlay(html)).then(
      (overlay) => undo.push(() => quietly(page, () => overlay.dispose()).catch(() => {})),
      () => {},
    );
  events.on("window", write);
  for (const { page } of scene.windows.values()) if (page) void write(page);
  return () => {
    for (const step of undo) step();
  };
}

export class Videos {
  readonly #recorders: Recorder[] = [];
  readonly #stops: (() => void)[] = [];
  readonly #keeps: Rule;

  constructor(
    option: Option,
    private readonly testInfo: TestInfo,
  ) {
    const { mode, size, fps, show } = typeof option === "object" ? option : ({ mode: option || "off" } as Settings);
    this.#keeps = KEEPS[mode];
    if (!this.#keeps)
      throw new SetupError(`The option "video" must be one of ${Object.keys(KEEPS).join(", ")}, not ${brief(mode)}.`);
    if (!this.#keeps(testInfo.retry, true)) return;
    const film = (app: Context) => {
      if (!findFfmpeg()) return note(testInfo, `Playwright's option "video" has recorded nothing. ${NO_FFMPEG}`);
      this.#recorders.push(new Recorder(app, { dir: testInfo.outputDir, size, fps, showActions: show?.actions }));
      if (!show?.test) return;
      this.#stops.push(caption(app, testInfo, show.test));
      if ((show.test.level ?? "step") === "step")
        note(testInfo, `Playwright's option "video" shows the test's title, and not its steps.`);
    };
    this.#stops.push(onEachApp(film));
  }

  /** Call it before the apps close. */
  async lastLook(): Promise<void> {
    if (this.#isKept()) await Promise.all(this.#recorders.map((recorder) => recorder.lastLook()));
  }

  async finish(): Promise<void> {
    await this.lastLook();
    for (const stop of this.#stops) stop();
    for (const recorder of this.#recorders) recorder.stop();
    let count = 0;
    for (const recorder of this.#isKept() ? this.#recorders : []) {
      for (const file of await recorder.save()) {
        const path = this.testInfo.outputPath(`video${count ? `-${count}` : ""}.webm`);
        count++;
        renameSync(file, path);
        this.testInfo.attachments.push({ name: "video", path, contentType: "video/webm" });
      }
    }
  }

  #isKept(): boolean {
    const { retry, status, expectedStatus } = this.testInfo;
    return this.#keeps(retry, status !== expectedStatus);
  }
}
