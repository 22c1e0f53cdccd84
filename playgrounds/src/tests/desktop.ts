import { defineTest } from "electrobun-driver/suite";
import { clipboard } from "../playgrounds/clipboard/main.ts";
import { screen } from "../playgrounds/screen/main.ts";
import { shell } from "../playgrounds/shell/main.ts";
import { windows } from "../playgrounds/windows/main.ts";
import { play } from "./play.ts";

export const desktopTests = [
  defineTest({
    id: "windows",
    title: "A window reports that it moved, resized and closed",
    category: "Desktop",
    description: "A second window is dragged by its drag region, resized, renamed and closed.",
    interactive: true,
    apiSurface: ["BrowserWindow"],
    playgroundRoute: "windows/index.html",
    uiSelectors: ["#open", "#rename", "#position", "#size"],
    instructions: [
      "Press Open note and drag it by the yellow bar: the position follows.",
      "Resize it: the size follows.",
      "Press Rename, check its title, and close it.",
    ],
    run: play(windows, ["Opened", "Moved", "Resized", "Closed"]),
  }),
  defineTest({
    id: "clipboard",
    title: "Text and images pass through the clipboard",
    category: "Desktop",
    description: "What the app copies can be pasted elsewhere, and the other way round.",
    interactive: true,
    apiSurface: [
      "Utils.clipboardWriteText",
      "Utils.clipboardReadText",
      "Utils.clipboardWriteImage",
      "Utils.clipboardReadImage",
    ],
    playgroundRoute: "clipboard/index.html",
    uiSelectors: ["#copyText", "#copyImage", "#paste", "#text"],
    instructions: [
      "Press Copy text and paste it into another app.",
      "Copy some text there and press Paste.",
      "Press Copy image, then Paste: the icon appears.",
    ],
    run: play(clipboard, ["Copied text", "Pasted text", "Copied an image", "Pasted an image"]),
  }),
  defineTest({
    id: "shell",
    title: "The desktop gets notifications, links and files",
    category: "Desktop",
    description: "The app notifies, opens a link, and opens, reveals and trashes a file.",
    interactive: true,
    apiSurface: [
      "Utils.showNotification",
      "Utils.openExternal",
      "Utils.openPath",
      "Utils.showItemInFolder",
      "Utils.moveToTrash",
    ],
    playgroundRoute: "shell/index.html",
    uiSelectors: ["#notify", "#mail", "#open", "#reveal", "#trash"],
    instructions: ["Press each button in turn, and check that the desktop does what it says."],
    run: play(shell, ["Notified", "Opened the email", "Opened the report", "Showed the report", "Trashed the report"]),
  }),
  defineTest({
    id: "screen",
    title: "The app sees the displays and the cursor",
    category: "Desktop",
    description: "The map matches the displays, with a dot at the cursor.",
    interactive: true,
    apiSurface: ["Screen"],
    playgroundRoute: "screen/index.html",
    uiSelectors: ["#measure", "#map"],
    instructions: ["Press Measure and compare the map with your displays."],
    run: play(screen, [/^Primary display, [1-9]/, /^Cursor at -?\d/]),
  }),
];
