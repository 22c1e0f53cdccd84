/** Works GTK's file dialog as a person does: goes to the folder, selects rows, and presses Open. */
import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { notYet } from "../core/life.ts";
import { isOfType, takesAsPattern } from "../hooks/file-types.ts";
import type { OpenDialogSpec } from "../protocol/shapes.ts";
import { listOf } from "../utils/errors.ts";
import type { Accessibility, Control } from "./accessible.ts";
import type { Address } from "./bus.ts";
import type { Seat } from "./seat.ts";
import type { TopWindow } from "./x-server.ts";

/** GTK fills the list in the background, and does not say when it has done. */
const LISTING_MS = 2000;

export class FileChooser {
  constructor(
    private readonly seat: Seat,
    private readonly controls: Accessibility,
    private readonly window: TopWindow,
    private readonly dialog: Control,
  ) {}

  /** The screen shows neither the patterns of a filter nor whether two rows can be selected. Those are as `asked`. */
  async describe(asked: OpenDialogSpec | undefined): Promise<OpenDialogSpec> {
    const wanted = asked?.startingFolder && statSync(asked.startingFolder, { throwIfNoEntry: false })?.isDirectory();
    if (wanted) await this.seat.soon(LISTING_MS, async () => (await this.#look()).folder);
    const { folder, accept, filter } = await this.#look();
    const takesFolders = accept?.name === "Select";
    return {
      kind: "open",
      startingFolder: folder,
      allowedFileTypes: (filter && asked?.allowedFileTypes) || "*",
      canChooseFiles: !takesFolders,
      canChooseDirectory: takesFolders,
      allowsMultipleSelection: asked?.allowsMultipleSelection ?? false,
    };
  }

  async choose(given: string[], spec: OpenDialogSpec): Promise<void> {
    const paths = given.map((path) => resolve(path));
    const [first] = paths as [string];
    const missing = paths.find((path) => !statSync(path, { throwIfNoEntry: false }));
    if (missing) throw new Error(`The file dialog does not offer ${missing}: there is no such file or folder.`);
    if (paths.some((path) => dirname(path) !== dirname(first)))
      throw new Error(`A file dialog takes paths of one folder, and got ${listOf(paths)}.`);
    // The list leaves hidden files out, and a typed folder is taken at once where folders are asked for.
    if (paths.length === 1 && (spec.canChooseDirectory || basename(first).startsWith("."))) return this.#type(first);
    if ((await this.#look()).folder !== dirname(first)) {
      if (spec.canChooseDirectory)
        throw new Error(
          `Several folders can be chosen only in the one that the dialog shows, not in ${dirname(first)}.`,
        );
      await this.#goTo(dirname(first));
    }
    await this.#lookPastFilter(paths, spec.allowedFileTypes);
    await this.#select(paths);
    const { accept } = await this.#look();
    await this.controls.press(accept as Control);
  }

  async #look() {
    const all = await this.controls.inside(await this.controls.read(this.dialog.address));
    const showing = (role: string) => all.filter((control) => control.role === role && control.is("showing"));
    // The path bar lists the deepest folder first, and the root last.
    const bar = all.filter(({ role, name }) => role === "toggle button" && name !== "Create Folder");
    const current = bar.findIndex((button) => button.is("checked") && button.is("showing"));
    const names = bar.slice(current, -1).map(({ name }) => name);
    return {
      folder: current < 0 ? "" : join("/", ...names.reverse()),
      list: showing("table")[0],
      location: showing("text").find((text) => text.is("focused")),
      filter: showing("combo box")[0],
      accept: showing("push button").findLast(({ name }) => ["Open", "Select"].includes(name)),
    };
  }

  async #type(path: string): Promise<void> {
    const { seat, controls } = this;
    await seat.activate(this.window);
    seat.x.press("control+l");
    const { address } = await seat.until(
      async () => (await this.#look()).location ?? notYet("The file dialog shows no field for a location."),
    );
    await controls.call(address, "EditableText.SetTextContents", "s", path);
    await seat.until(async () => (await this.#look()).accept?.is("enabled") || notYet(`The dialog refuses ${path}.`));
    await controls.call(address, "Action.DoAction", "i", 0);
  }

  async #goTo(folder: string): Promise<void> {
    await this.#type(join(folder, "/"));
    await this.seat.until(async () => {
      const shown = (await this.#look()).folder;
      if (shown !== folder) notYet(`The file dialog did not go to ${folder}. It shows ${shown || "no folder"}.`);
    });
  }

  /** The library gives "txt" to GTK as a pattern, which matches no "a.txt". A person then picks "All files". */
  async #lookPastFilter(paths: string[], types: string): Promise<void> {
    const { filter } = await this.#look();
    if (!filter || !paths.every((path) => isOfType(path, types))) return;
    const hidden = paths.find((path) => statSync(path).isFile() && !takesAsPattern(path, types));
    if (!hidden) return;
    await this.controls.call(filter.address, "Selection.SelectChild", "i", 1);
    this.seat.context.journal.notes.add(
      `On Linux the file dialog takes the types "${types}" as patterns, and shows ${basename(hidden)} only under ` +
        `"All files". A pattern is written as "*.txt".`,
    );
  }

  async #namesIn({ address }: Control): Promise<string[]> {
    const { controls } = this;
    const length = await this.seat.bus.property<number>(address, "org.a11y.atspi.Table", "NRows");
    const nameAt = async (_: unknown, row: number) => {
      const [cell] = await controls.call<[Address]>(address, "Table.GetAccessibleAt", "ii", row, 0);
      return (await controls.children(cell)).at(-1)?.name ?? "";
    };
    return Promise.all(Array.from({ length }, nameAt));
  }

  async #select(paths: string[]): Promise<void> {
    const { seat, controls } = this;
    let [names, since] = [[] as string[], Date.now()];
    await seat.until(async () => {
      const list = (await this.#look()).list ?? notYet("The file dialog shows no list.");
      const before = names;
      names = await this.#namesIn(list);
      if (String(names) !== String(before)) since = Date.now();
      const absent = paths.find((path) => !names.includes(basename(path)));
      const refusal = `The file dialog does not offer ${absent}. It lists: ${listOf(names.slice(0, 20))}.`;
      if (absent && Date.now() - since > LISTING_MS) throw new Error(refusal);
      if (absent) notYet(refusal);
      const rows = [...new Set(paths.map((path) => names.indexOf(basename(path))))];
      const selected = async () => (await controls.call<[number[]]>(list.address, "Table.GetSelectedRows"))[0];
      for (const row of await selected()) await controls.call(list.address, "Table.RemoveRowSelection", "i", row);
      for (const row of rows) await controls.call(list.address, "Table.AddRowSelection", "i", row);
      const now = await selected();
      if (String(await this.#namesIn(list)) !== String(names)) notYet("The file dialog's list keeps changing.");
      if (now.length !== rows.length || !rows.every((row) => now.includes(row)))
        throw new Error(`The file dialog let ${now.length} of ${rows.length} paths be selected: ${listOf(paths)}.`);
    });
  }
}
