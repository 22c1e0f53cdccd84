/** An app with one of everything that a person can use, whose texts try to be markup and code. */
export const HOSTILE = `"); throw 1; // <img src=x onerror="document.title='owned'"> \${x} \\ '`;

export const SAMPLE = {
  "src/bun/index.ts": `
    import Electrobun, { ApplicationMenu, BrowserWindow, ContextMenu, GlobalShortcut, Tray, Utils } from "electrobun/bun";
    const hostile = ${JSON.stringify(HOSTILE)};
    const frame = { x: 0, y: 0, width: 480, height: 360 };
    const main = new BrowserWindow({ title: hostile, url: "views://main/index.html", frame });
    const say = (word) => main.webview.executeJavascript("said.textContent += " + JSON.stringify(word + ";"));
    const actions = {
      async ask() {
        const { response } = await Utils.showMessageBox({ title: hostile, message: hostile, buttons: ["Keep", "Delete"] });
        if (response === 1) say(await Utils.openFileDialog({}));
      },
      pop: () => ContextMenu.showContextMenu([{ label: "Rename", action: "rename" }]),
      note: () => new BrowserWindow({ title: "Note", url: "views://main/guest.html", frame: { ...frame, width: 200 } }),
    };
    for (const event of ["application-menu-clicked", "context-menu-clicked", "tray-clicked"]) {
      Electrobun.events.on(event, ({ data }) => (actions[data.action] ?? say)(data.action));
    }
    const item = (label, action) => ({ type: "normal", label, action });
    ApplicationMenu.setApplicationMenu([
      { label: "File", submenu: [item("Ask", "ask"), item("Pop", "pop"), item("Note", "note"), item(hostile, "odd")] },
    ]);
    new Tray({ title: "Status" }).setMenu([item("Busy", "busy")]);
    GlobalShortcut.register("Control+K", () => say("key " + Utils.clipboardReadText()));
    Utils.showNotification({ title: hostile, body: "Welcome" });
    console.log(hostile);`,
  "src/main/index.html": `<!doctype html><meta charset="utf-8">
    <form onsubmit="said.textContent += [who.value, agree.checked, size.value] + ';'; return false">
      <label>Name <input id="who"></label>
      <label><input id="agree" type="checkbox"> Agree</label>
      <select id="size" aria-label="Size"><option>Small<option>Large</select>
      <button hidden></button>
    </form>
    <button id="odd" ondblclick="said.textContent += 'twice;'"></button>
    <script>odd.textContent = ${JSON.stringify(HOSTILE)}</script>
    <electrobun-webview src="views://main/guest.html" style="width: 300px; height: 100px"></electrobun-webview>
    <p id="said"></p>`,
  "src/main/guest.html": `<!doctype html><body style="background: #fd8">
    <button onclick="count.textContent++">Add one</button><p id="count">0</p>`,
};
