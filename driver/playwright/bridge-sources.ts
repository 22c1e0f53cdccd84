/** What the bridge has to know about the scripts that Playwright's WebKit back end sends to a page. */

/** Playwright checks where an event with this property lands, as it does for a trusted one. */
export const INPUT_MARK = "__pwTrustedSynthetic";

const DIALOG_INSTALLER = "module.exports.installDialogBridge()(window, ";

/**
 * Has Playwright's code call the members of the global `entry` in place of `eval`, the console and its dialogs. Its
 * bindings get globals of their own, because on headless the browser's page has some too.
 */
export function rerouted(source: string, entry: string): string {
  return source
    .replace(/\b(?:this\.global|this\.window|globalThis)\.eval\((?=[\w$]+\))/g, `${entry}.evaluate(`)
    .replaceAll("console.debug('__pw_", `${entry}.debug('__pw_`)
    .replaceAll("__playwright__binding__", "__playwright__bridged__")
    .replace(DIALOG_INSTALLER, `${entry}.dialogsAt(`);
}

/** The address of Playwright's server for dialogs. */
export function dialogEndpointIn(bootstrap: string): string | undefined {
  return /^"([^"]+)"/.exec(bootstrap.split(DIALOG_INSTALLER)[1] ?? "")?.[1];
}

/** The texts that a call may hand to `eval`: its own expression, and those among its arguments. */
export function textsIn(declaration: string): string[] {
  const start = /^\(utilityScript, \.\.\.handles\) => utilityScript\.evaluate\(\w+, \w+, /.exec(declaration)?.[0];
  if (!start) return [];
  const [expression, args] = JSON.parse(`[${declaration.slice(start.length, -", handles)".length)}]`);
  const texts = [expression];
  // An object is a list: "o", then its keys and values in turn.
  const search = (list: unknown[]): void => {
    for (const [index, value] of list.entries()) {
      const key = list[0] === "o" && list[index - 1];
      if (Array.isArray(value)) search(value);
      else if (typeof value !== "string") continue;
      else if (key === "functionText") texts.push(`(${value})`);
      else if (key === "callbackText" || key === "expression") texts.push(value);
    }
  };
  if (expression.includes(".eval(")) search(args);
  return texts;
}
