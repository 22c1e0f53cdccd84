import type { Context } from "../core/context.ts";
import type { Notification, ShellCall } from "../protocol/shapes.ts";
import type { Log } from "../utils/log.ts";

/** What the app asked of the desktop. */
export class Shell {
  readonly calls: Log<ShellCall>;
  readonly notifications: Log<Notification>;
  dockIconVisible = true;

  constructor({ channel, events, journal, desktop }: Context) {
    this.calls = journal.log("shell calls");
    this.notifications = journal.log("notifications");
    const notify = (notification: Notification) => {
      this.notifications.add(notification);
      journal.add("notification", [notification.title, notification.body].filter(Boolean).join(": "));
      events.emit("notification", notification);
    };
    if (desktop) desktop.notifications.onReceived = notify;
    channel.on({
      shell: (call) => {
        this.calls.add(call);
        journal.add("shell", `${call.kind} ${call.target}`);
        events.emit("shell", call);
      },
      notification: notify,
      dockIcon: (visible) => {
        this.dockIconVisible = visible;
        journal.add("shell", `Dock icon ${visible ? "shown" : "hidden"}`);
      },
    });
  }
}
