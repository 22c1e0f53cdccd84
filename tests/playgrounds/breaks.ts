/** One fault for each playground, and what its test must say about it. A `pictured` fault shows only in a baseline. */
export const breaks = [
  {
    id: "message-box",
    edit: ["main.ts", "response === 0", "response === 1"],
    says: /Expected: "Kept"\s+Received: "Deleted"/,
  },
  {
    id: "file-dialog",
    edit: ["main.ts", 'pick("file", true)', 'pick("file", false)'],
    says: /allowsMultipleSelection/,
  },
  {
    id: "rpc",
    // The page is right and the script passes: only the test's body can notice this one.
    edit: ["main.ts", '"Refused empty text"', '"Counted 0 words"'],
    says: /The main process did not see "Refused empty text"/,
  },
  {
    id: "webview-tag",
    edit: ["guest.html", 'class="guest"', 'class="guest plum"'],
    says: /webview-tag/,
    pictured: true,
  },
  {
    id: "application-menu",
    edit: ["main.ts", "enabled: notes > 0", "enabled: true"],
    says: /"enabled": true/,
  },
  {
    id: "context-menu",
    edit: ["index.ts", "card.dataset.note", '"groceries"'],
    says: /Expected: "Later"\s+Received: "No label"/,
  },
  {
    id: "tray",
    edit: ["main.ts", "icon?.setTitle(status)", 'icon?.setTitle("Available")'],
    says: /Expected: "Busy"\s+Received: "Available"/,
  },
  {
    id: "shortcuts",
    edit: ["main.ts", "Shift+K", "Shift+L"],
    says: /Shift\+K.*Shift\+L/s,
  },
  {
    id: "windows",
    edit: ["note.html", ' class="electrobun-webkit-app-region-drag"', ""],
    says: /drag region/,
  },
  {
    id: "tags",
    edit: ["index.ts", 'addMaskSelector(".badge")', 'addMaskSelector(".badge, #behind")'],
    says: /Expected length: 1\s+Received length: 2/,
  },
  {
    id: "navigation",
    edit: ["main.ts", '"views://navigation/*", "^*/vault.html"', '"^*/vault.html", "views://navigation/*"'],
    says: /the rules allow the vault/,
  },
  {
    id: "clipboard",
    edit: ["main.ts", '"Copied in the playground"', '"Something else"'],
    says: /Copied in the playground.*Something else/s,
  },
  {
    id: "shell",
    edit: ["main.ts", "mailto:team@", "mailto:nobody@"],
    says: /mailto:team@.*mailto:nobody@/s,
  },
  {
    id: "session",
    edit: ["index.html", 'partition="guest"', 'partition="persist:work"'],
    says: /Expected: "1 stored"\s+Received: "3 stored"/,
  },
  {
    id: "screen",
    edit: ["index.ts", "cursor.x", "cursor.y"],
    says: /screen/,
    pictured: true,
  },
  {
    id: "gpu",
    edit: ["rings.ts", "/ 48", "/ 40"],
    says: /in the GPU surface/,
    pictured: true,
  },
  {
    id: "lifecycle",
    edit: ["main.ts", "allow: false", "allow: true"],
    says: /the app quits with unsaved work/,
  },
  {
    id: "updater",
    edit: ["main.ts", "available = updateAvailable", "available = !updateAvailable"],
    says: /Expected: "Up to date"\s+Received: "Version 1.0.0 is available"/,
  },
];
