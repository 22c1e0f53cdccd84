import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PATHS, Utils } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const clipboard = definePlayground(
  { id: "clipboard", title: "Clipboard", summary: "Copy and paste text and images" },
  ({ log, show }) => ({
    copyText() {
      Utils.clipboardWriteText("Copied in the playground");
      log("Copied text");
    },
    copyImage() {
      Utils.clipboardWriteImage(readFileSync(join(PATHS.VIEWS_FOLDER, "shared/icon.png")));
      log("Copied an image");
    },
    paste() {
      const image = Utils.clipboardReadImage();
      const text = Utils.clipboardReadText();
      if (image) show("image", `data:image/png;base64,${Buffer.from(image).toString("base64")}`);
      else if (text) show("text", text);
      log(`Pasted ${image ? "an image" : text ? "text" : "nothing"}`);
    },
  }),
);
