/** A hook whose symbol a newer Electrobun no longer calls would see nothing, and a test of that would pass. */
import type { Context } from "../core/context.ts";
import type { Hook, LostHooks } from "../protocol/symbols.ts";

/** The members of an app that each hook serves. Its event, if it has one, has the hook's name. */
const MEMBERS: Record<Hook, string[]> = {
  window: ["firstWindow", "window"],
  dialog: [],
  menu: ["menu"],
  contextmenu: [],
  tray: ["tray", "trays"],
  shortcut: ["shortcuts"],
  clipboard: ["clipboard"],
  notification: ["notifications"],
  shell: ["shellCalls"],
  rpc: ["rpc"],
};

/** Makes each use of such a hook an error that says why. */
export function refuseLostHooks(app: object, { channel, journal }: Context): void {
  const refuse = (lost: LostHooks) => {
    const check = (hook: string) => {
      if (Object.hasOwn(lost, hook)) throw new Error(`${lost[hook as Hook]} Look for a newer driver.`);
    };
    for (const [hook, why] of Object.entries(lost)) {
      journal.notes.add(why);
      for (const member of MEMBERS[hook as Hook])
        Object.defineProperty(app, member, { configurable: true, enumerable: false, get: () => check(hook) });
    }
    for (const method of ["on", "once", "waitForEvent"]) {
      const listen = Reflect.get(app, method);
      Reflect.set(app, method, (event: string, ...rest: unknown[]) => {
        check(event);
        return listen.call(app, event, ...rest);
      });
    }
  };
  channel.on({ lostHooks: refuse });
}
