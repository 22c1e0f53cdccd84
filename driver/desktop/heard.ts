import { notYet } from "../core/life.ts";
import type { Seat } from "./seat.ts";

/**
 * Does something at the desktop, and waits until the library has told the app of it (of `what`, if that is given) and
 * the app's handler has returned or has stopped in a dialog.
 */
export async function untilHeard(
  { context }: Seat,
  source: "shortcut" | "tray",
  what: string | undefined,
  action: () => unknown,
  failure: string,
): Promise<void> {
  const { channel, life } = context;
  await life.until(() => context.scene.dialog && notYet("The app takes no input."));
  let heard = false;
  const stop = channel.on({
    heard: (from, said) => {
      heard ||= from === source && said === (what ?? said);
    },
  });
  try {
    await life.within(failure, Promise.resolve(action()));
    await life.until(() => heard || notYet(failure));
  } finally {
    stop();
  }
  await context.catchUp();
}
