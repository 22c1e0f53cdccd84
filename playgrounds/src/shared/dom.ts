export function element<Type extends HTMLElement = HTMLElement>(selector: string): Type {
  const found = document.querySelector<Type>(selector);
  if (!found) throw new Error(`${location.href} has no ${selector}.`);
  return found;
}

export function create(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** A page stays invisible until its controls work, so that an early click is never lost. */
export function reveal(): void {
  document.body.classList.add("ready");
}
