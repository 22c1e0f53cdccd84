import { defineTest } from "electrobun-driver/suite";
import { lifecycle } from "../playgrounds/lifecycle/main.ts";
import { updater } from "../playgrounds/updater/main.ts";
import { play } from "./play.ts";

export const appTests = [
  defineTest({
    id: "lifecycle",
    title: "The app gets deep links and can refuse to quit",
    category: "App",
    description: "A deep link and a reopen arrive, and unsaved work cancels a quit.",
    interactive: true,
    apiSurface: ["events.open-url", "events.reopen", "events.before-quit"],
    playgroundRoute: "lifecycle/index.html",
    uiSelectors: ["#edit", "#save", "#note", "#link"],
    platformCaveats: "A person can send a deep link or a reopen on macOS alone; a script can anywhere.",
    instructions: [
      "Open playgrounds://notes/42, then click the dock icon.",
      "Press Edit the note and quit: the app stays. Press Save.",
    ],
    run: play(lifecycle, ["Deep link playgrounds://notes/42", "Reopened", "Refused to quit"]),
  }),
  defineTest({
    id: "updater",
    title: "The updater finds and downloads a new version",
    category: "App",
    description: "A check finds nothing until an update is published, and then it can be downloaded.",
    interactive: true,
    apiSurface: ["Updater"],
    playgroundRoute: "updater/index.html",
    uiSelectors: ["#check", "#download", "#result"],
    platformCaveats:
      "A person needs a canary or stable build with a release.baseUrl; a script serves the update itself.",
    instructions: ["Check for updates: the app is up to date.", "Publish a new version, check again and download it."],
    run: play(updater, ["Status no-update", "Status update-available", "Status download-complete"]),
  }),
];
