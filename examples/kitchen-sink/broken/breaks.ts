export interface Break {
  /** How the title of the script that has to fail ends. */
  script: string;
  /** A file under `src/`, a piece of its text, and what replaces that. */
  edit: [file: string, right: string, wrong: string];
  /** What the failure has to say. */
  says: RegExp;
}

export const breaks: Break[] = [
  {
    script: "File dialog playground",
    edit: ["playgrounds/file-dialog/index.ts", "SelectionCheckbox.checked", "SelectionCheckbox.disabled"],
    says: /\+\s+"allowsMultipleSelection": false/,
  },
  {
    script: "Tray playground",
    edit: ["tests/interactive/tray.test.ts", "setTitle(opts.title)", 'setTitle("stale")'],
    says: /Parsnips.*"title":"stale"/s,
  },
  {
    script: "Global shortcuts playground",
    edit: ["playgrounds/shortcuts/index.ts", ".count++", ".count = 1"],
    says: /-\s+"Triggers: 2"/,
  },
  {
    script: "Clipboard playground",
    edit: ["playgrounds/clipboard/index.ts", "escapeHtml(result.text)", "result.text"],
    says: /Received: "From +app/,
  },
  {
    script: "Application menu playground",
    edit: ["playgrounds/application-menu/index.ts", "checked: true", "checked: false"],
    says: /Option A.*"checked":false/s,
  },
  {
    script: "Context menu playground",
    edit: ["tests/interactive/menus.test.ts", "data: e.data.data", "data: { lost: true }"],
    says: /Received: .*lost/,
  },
  {
    script: "Webview Tag playground - masks and passthrough",
    edit: ["playgrounds/webviewtag/index.html", "addMaskSelector('.", "addMaskSelector('.no-"],
    says: /the overlay shows through the mask/,
  },
  {
    script: "Host message playground",
    edit: ["playgrounds/host-message/index.html", "e.shiftKey", "false"],
    says: /Received string:.*shift\\?":false/,
  },
  {
    script: "Session & partition playground",
    edit: ["playgrounds/session/index.html", 'test2"></e', 'test1"></e'],
    says: /only webviews of one partition share a counter/,
  },
  {
    script: "Webview Settings playground",
    edit: ["playgrounds/webview-settings/index.html", "togglePassthrough()", "passthroughEnabled = true"],
    says: /the webview is passthrough.*\+\s+"takesClicks": true/s,
  },
  {
    script: "Multi-window CEF OOPIF test",
    edit: ["playgrounds/multiwindow-cef/index.ts", '"dom-ready"', '"never"'],
    says: /both dots are green.*Received: 1/s,
  },
  {
    script: "Draggable region playground",
    edit: ["playgrounds/draggable/index.html", 'region-no-drag"', 'region-nodrag"'],
    says: /the window stays where it is/,
  },
  {
    script: "Window move and resize events",
    edit: ["tests/interactive/window-events.test.ts", "data?.y", "data?.x"],
    says: /Received: "320, 320"/,
  },
  {
    script: "Window blur and focus events",
    edit: ["playgrounds/window-events-blur-focus/index.ts", "if (focusDetected)", "if (false)"],
    says: /Expected: "Focus: Detected!"/,
  },
  {
    script: "Custom titlebar with window controls",
    edit: ["playgrounds/custom-titlebar/index.ts", ".minimizeWindow", ".maximizeWindow"],
    says: /"minimized":false,"maximized":true/,
  },
  {
    script: "Transparent/borderless window for floating UI",
    edit: ["tests/interactive/chromeless.test.ts", "transparent: true,", "transparent: false,"],
    says: /the window's corner is see-through/,
  },
  {
    script: "Quit/Shutdown playground - Utils.quit()",
    edit: ["tests/interactive/quit-test.test.ts", '"before-quit",', '"after-quit",'],
    says: /the handler runs once/,
  },
  {
    script: "Webview process cleanup on window close",
    edit: ["tests/interactive/webview-cleanup.test.ts", "win.close();", "if (windows.length > 0) win.close();"],
    says: /The number of windows is 2/,
  },
];
