/** Receives notifications as a desktop's notification server does. */
import { DEFAULT_TIMEOUT } from "../core/life.ts";
import type { Notification } from "../protocol/shapes.ts";
import { dictionary, type Variant } from "./bus.ts";
import type { Seat } from "./seat.ts";

const NAME = "org.freedesktop.Notifications";
const LOW_URGENCY = 0;

type Notify = [app: string, id: number, icon: string, title: string, body: string, string[], [string, Variant][]];

export class NotificationServer {
  onReceived = (_notification: Notification) => {};
  /** What the app has asked for and has not arrived. */
  #awaited: Notification[] = [];
  #count = 0;

  constructor(private readonly seat: Seat) {
    seat.context.channel.answer({ libraryNotification: (asked) => void this.#awaited.push(asked) });
  }

  serve(): Promise<void> {
    return this.seat.bus.serve([NAME, "/org/freedesktop/Notifications"], NAME, {
      GetServerInformation: ["", "ssss", () => ["electrobun-driver", "electrobun-driver", "1", "1.2"]],
      GetCapabilities: ["", "as", () => ["body"]],
      CloseNotification: ["u", "", () => {}],
      Notify: ["susssasa{sv}i", "u", (args: Notify) => this.#receive(args)],
    });
  }

  async catchUp(): Promise<void> {
    const due = [...this.#awaited];
    const lost = () => due.filter((asked) => this.#awaited.includes(asked));
    const patience = this.seat.context.life.timeout || DEFAULT_TIMEOUT;
    if (due.length === 0 || (await this.seat.soon(patience, () => lost().length === 0))) return;
    for (const { title } of lost())
      this.seat.context.journal.notes.add(`The notification "${title}" did not reach the desktop.`);
    this.#awaited = this.#awaited.filter((asked) => !due.includes(asked));
  }

  async #receive([, , , title, text, , hints]: Notify): Promise<number> {
    const { context } = this.seat;
    const index = this.#awaited.findIndex((asked) => asked.title === title);
    const [asked] = this.#awaited.splice(Math.max(index, 0), 1);
    // A Linux notification has no subtitle, and the library makes it the first line of the body.
    const subtitle = asked?.subtitle && `${text}\n`.startsWith(`${asked.subtitle}\n`) ? asked.subtitle : "";
    const body = subtitle ? text.slice(subtitle.length + 1) : text;
    this.onReceived({ title, body, subtitle, silent: dictionary(hints).urgency === LOW_URGENCY });
    context.life.changed();
    return ++this.#count;
  }
}
