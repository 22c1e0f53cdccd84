import { defineTest } from "electrobun-driver/suite";
import { applicationMenu } from "../playgrounds/application-menu/main.ts";
import { contextMenu } from "../playgrounds/context-menu/main.ts";
import { shortcuts } from "../playgrounds/shortcuts/main.ts";
import { tray } from "../playgrounds/tray/main.ts";
import { play } from "./play.ts";

export const menuTests = [
  defineTest({
    id: "application-menu",
    title: "Menu items reach the app with their data",
    category: "Menus",
    description: "Items fire their actions, follow the app's state, and roles act on the page.",
    interactive: true,
    apiSurface: ["ApplicationMenu"],
    playgroundRoute: "application-menu/index.html",
    uiSelectors: ["#notes", "#wrap", "#text"],
    platformCaveats: "Linux draws no application menu, so there only a script can pick its items.",
    instructions: [
      "Choose File > New Note, which enables File > Export, then File > Export > PDF.",
      "Choose View > Word Wrap: it gets a check mark.",
      "Click the text and choose Edit > Select All.",
    ],
    run: play(applicationMenu, ["Picked new", "Picked export as PDF", "Picked wrap"]),
  }),
  defineTest({
    id: "context-menu",
    title: "A context menu acts on what was clicked",
    category: "Menus",
    description: "Each note has its own menu, whose items follow its label.",
    interactive: true,
    apiSurface: ["ContextMenu"],
    playgroundRoute: "context-menu/index.html",
    uiSelectors: ["[data-note]", "#groceries", "#holiday"],
    platformCaveats: "Linux draws no context menu, so there only a script can pick its items.",
    instructions: [
      "Right-click Holiday and choose Label > Later.",
      "Right-click it again: Later has a check mark, and Clear Label is enabled.",
    ],
    run: play(contextMenu, ["Labelled holiday Later"]),
  }),
  defineTest({
    id: "tray",
    title: "The tray icon takes clicks and shows a menu",
    category: "Menus",
    description: "The icon's title and check marks follow the item that was picked.",
    interactive: true,
    apiSurface: ["Tray"],
    playgroundRoute: "tray/index.html",
    uiSelectors: ["#add", "#remove", "#status"],
    instructions: [
      "Press Add to tray and click the icon.",
      "Choose Status > Busy: the title says Busy.",
      "Press Remove: the icon goes.",
    ],
    run: play(tray, ["Icon clicked", "Picked Busy"]),
  }),
  defineTest({
    id: "shortcuts",
    title: "A global shortcut fires while it is registered",
    category: "Menus",
    description: "The keys count up until they are unregistered.",
    interactive: true,
    apiSurface: ["GlobalShortcut"],
    playgroundRoute: "shortcuts/index.html",
    uiSelectors: ["#register", "#unregister", "#status", "#presses"],
    instructions: ["Press Register, then Ctrl or Cmd + Shift + K twice.", "Press Unregister: the keys do nothing."],
    run: play(shortcuts, ["Registered", "Press 1", "Press 2", "Unregistered"]),
  }),
];
