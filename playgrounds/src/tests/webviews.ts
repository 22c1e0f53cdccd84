import { defineTest } from "electrobun-driver/suite";
import { navigation } from "../playgrounds/navigation/main.ts";
import { rpc } from "../playgrounds/rpc/main.ts";
import { session } from "../playgrounds/session/main.ts";
import { tags } from "../playgrounds/tags/main.ts";
import { webviewTag } from "../playgrounds/webview-tag/main.ts";
import { play } from "./play.ts";

export const webviewTests = [
  defineTest({
    id: "rpc",
    title: "Requests and messages travel both ways",
    category: "Webviews",
    description: "The page and the main process each ask, answer and send, and an error reaches the caller.",
    interactive: true,
    apiSurface: ["BrowserView.defineRPC", "Electroview"],
    playgroundRoute: "rpc/index.html",
    uiSelectors: ["#text", "#count", "#callBack", "#reply"],
    instructions: [
      "Press Count words: the reply is 4 words.",
      "Press Call me back: the text returns in capitals.",
      "Empty the text and count again: the error appears.",
    ],
    run: play(rpc, ["Counted 4 words", 'Read "Hello from the page" from the page', "Refused empty text"]),
  }),
  defineTest({
    id: "webview-tag",
    title: "A tag shows its page and talks to its host",
    category: "Webviews",
    description: "The tag's page is drawn over the host, takes clicks and sends host messages.",
    interactive: true,
    apiSurface: ["electrobun-webview"],
    playgroundRoute: "webview-tag/index.html",
    uiSelectors: ["electrobun-webview", "#heard"],
    instructions: ["Check that a green box says Inside the tag.", "Press Wave twice: the host hears Wave 2."],
    run: play(webviewTag, ["Wave 1 from the tag", "Wave 2 from the tag"]),
  }),
  defineTest({
    id: "tags",
    title: "A tag hides, lets clicks through and keeps its history",
    category: "Webviews",
    description: "Hidden, transparent, passthrough and masks change what is seen and where a click lands.",
    interactive: true,
    apiSurface: ["electrobun-webview"],
    playgroundRoute: "tags/index.html",
    uiSelectors: ["#hidden", "#transparent", "#passthrough", "#mask", "#back", "#forward", "#message"],
    instructions: [
      "Switch Hidden on and off, then Transparent: each uncovers the host.",
      "With Passthrough on, click the middle of the tag: the button behind it is pressed.",
      "Switch Mask on: the yellow badge shows through.",
      "Follow the link, message the host, then go back and forward.",
    ],
    run: play(tags, [
      "Hidden on",
      "Transparent on",
      "Passthrough on",
      "Clicked behind the tag",
      "Mask on",
      "Host message: Hello, host",
    ]),
  }),
  defineTest({
    id: "navigation",
    title: "Navigation rules block one page and allow another",
    category: "Webviews",
    description: "The last rule that matches a URL decides whether it loads.",
    interactive: true,
    apiSurface: ["BrowserView.setNavigationRules"],
    playgroundRoute: "navigation/index.html",
    uiSelectors: ["electrobun-webview", "#rules"],
    instructions: ["Click Vault: the lobby stays.", "Click Library: it opens."],
    run: play(navigation, ["Blocked views://navigation/vault.html", "Allowed views://navigation/library.html"]),
  }),
  defineTest({
    id: "session",
    title: "Partitions keep their storage and cookies apart",
    category: "Webviews",
    description: "What one partition stores, the other does not see.",
    interactive: true,
    apiSurface: ["Session"],
    playgroundRoute: "session/index.html",
    uiSelectors: ["electrobun-webview", "#signIn", "#signOut", "#work", "#guest"],
    instructions: [
      "Store two more on the left and one on the right: the counts differ.",
      "Sign in: only persist:work has a cookie. Sign out: it goes.",
    ],
    run: play(session, ["Signed in: work has 1, guest has 0", "Signed out: work has 0, guest has 0"]),
  }),
];
