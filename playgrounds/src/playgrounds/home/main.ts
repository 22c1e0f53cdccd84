import type { BrowserWindow } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";
import { applicationMenu } from "../application-menu/main.ts";
import { clipboard } from "../clipboard/main.ts";
import { contextMenu } from "../context-menu/main.ts";
import { fileDialog } from "../file-dialog/main.ts";
import { gpu } from "../gpu/main.ts";
import { lifecycle } from "../lifecycle/main.ts";
import { messageBox } from "../message-box/main.ts";
import { navigation } from "../navigation/main.ts";
import { rpc } from "../rpc/main.ts";
import { screen } from "../screen/main.ts";
import { session } from "../session/main.ts";
import { shell } from "../shell/main.ts";
import { shortcuts } from "../shortcuts/main.ts";
import { tags } from "../tags/main.ts";
import { tray } from "../tray/main.ts";
import { updater } from "../updater/main.ts";
import { webviewTag } from "../webview-tag/main.ts";
import { windows } from "../windows/main.ts";

const playgrounds = [
  messageBox,
  fileDialog,
  rpc,
  webviewTag,
  applicationMenu,
  contextMenu,
  tray,
  shortcuts,
  windows,
  tags,
  navigation,
  clipboard,
  shell,
  session,
  screen,
  lifecycle,
  updater,
  gpu,
];

export const home = definePlayground({ id: "home", title: "Playgrounds", summary: "Every playground" }, ({ log }) => {
  const opened = new Map<string, BrowserWindow>();
  return {
    list: () => playgrounds,
    open(id) {
      const playground = playgrounds.find((candidate) => candidate.id === id);
      if (!playground) throw new Error(`There is no playground "${id}".`);
      if (opened.has(id)) return void opened.get(id)?.activate();
      const { window } = playground.open();
      opened.set(id, window);
      window.on("close", () => opened.delete(id));
      log(`Opened ${id}`);
    },
  };
});
