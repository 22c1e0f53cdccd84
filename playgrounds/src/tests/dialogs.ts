import { defineTest } from "electrobun-driver/suite";
import { fileDialog } from "../playgrounds/file-dialog/main.ts";
import { messageBox } from "../playgrounds/message-box/main.ts";
import { play } from "./play.ts";

export const dialogTests = [
  defineTest({
    id: "message-box",
    title: "The app acts on the button that was pressed",
    category: "Dialogs",
    description: "A question is asked before the draft is deleted, and only Delete deletes it.",
    interactive: true,
    apiSurface: ["Utils.showMessageBox"],
    playgroundRoute: "message-box/index.html",
    uiSelectors: ["#delete", "#result"],
    instructions: [
      "Press Delete draft and answer Keep: the draft says Kept.",
      "Press it again and answer Delete: the draft says Deleted.",
    ],
    run: play(messageBox, ["Answered Keep", "Answered Delete"]),
  }),
  defineTest({
    id: "file-dialog",
    title: "Picking files shows their paths",
    category: "Dialogs",
    description: "The chosen paths appear under the buttons.",
    interactive: true,
    apiSurface: ["Utils.openFileDialog"],
    playgroundRoute: "file-dialog/index.html",
    uiSelectors: ["#openDialogBtn", "#openManyBtn", "#openFolderBtn", "#result"],
    instructions: [
      "Open a file, then two files, then a folder: their paths appear each time.",
      "Cancel a dialog: nothing is chosen.",
    ],
    run: play(fileDialog, ["Chose 1 file", "Chose 2 files", "Chose 1 folder", "Cancelled"]),
  }),
];
