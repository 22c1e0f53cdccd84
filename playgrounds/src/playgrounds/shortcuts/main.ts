import { GlobalShortcut } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

const KEYS = "CommandOrControl+Shift+K";

export const shortcuts = definePlayground(
  { id: "shortcuts", title: "Global shortcuts", summary: "Keys that work in any app" },
  ({ log, show, onClose }) => {
    let presses = 0;
    const showStatus = () => show("status", GlobalShortcut.isRegistered(KEYS) ? "Registered" : "Not registered");

    function pressed() {
      presses++;
      log(`Press ${presses}`);
      show("presses", String(presses));
    }

    onClose(() => GlobalShortcut.unregister(KEYS));
    return {
      register() {
        log(GlobalShortcut.register(KEYS, pressed) ? "Registered" : "The keys are taken");
        showStatus();
      },
      unregister() {
        if (GlobalShortcut.unregister(KEYS)) log("Unregistered");
        showStatus();
      },
    };
  },
);
