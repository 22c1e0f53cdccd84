/** `toHaveURL` compares inside the page, so its script is where a page's URL can be made to read differently. */
import { needsInSource } from "./internals.ts";

const READ = "const received = this.document.location.href";

/** Returns the function that changes such a script, and no other. `change` is a method call on the URL. */
export function ownUrlChanger(change: string): (script: string) => string | undefined {
  needsInSource("make toHaveURL see views:// URLs", `${READ};`);
  return (script) => (script.includes(`${READ};`) ? script.replace(`${READ};`, () => `${READ}${change};`) : undefined);
}
