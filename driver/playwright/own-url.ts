/** `toHaveURL` compares inside the page, so its script is where a page's URL can be made to read differently. */

const READ = /(?<== )this\.document\.location\.href(?=;)/;

/** Returns the function that changes such a script, and no other. `change` is a method call on the URL. */
export function ownUrlChanger(change: string): (script: string) => string | undefined {
  return (script) =>
    script.includes("to.have.url") && READ.test(script) ? script.replace(READ, (url) => url + change) : undefined;
}
