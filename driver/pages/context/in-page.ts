/** Init scripts for options that Playwright cannot apply to a page that it did not open. */

/** WebKit's inspector has no call for the locale. */
export function speak(locale: string): void {
  const languages = Object.freeze([locale]);
  Object.defineProperties(Navigator.prototype, {
    language: { get: () => locale },
    languages: { get: () => languages },
  });
  const byDefault = (owner: object, name: string, at: number) => {
    const filled = (args: unknown[]) => Object.assign([...args], { [at]: args[at] ?? locale });
    const handler: ProxyHandler<() => object> = {
      apply: (target, self, args) => Reflect.apply(target, self, filled(args)),
      construct: (target, args, made) => Reflect.construct(target, filled(args), made),
    };
    if (name in owner) Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), handler));
  };
  for (const name of Object.getOwnPropertyNames(Intl))
    if (Reflect.get(Intl, name).supportedLocalesOf) byDefault(Intl, name, 0);
  for (const { prototype } of [Number, BigInt, Date]) byDefault(prototype, "toLocaleString", 0);
  for (const name of ["toLocaleDateString", "toLocaleTimeString"]) byDefault(Date.prototype, name, 0);
  byDefault(String.prototype, "localeCompare", 1);
}

export function blockServiceWorkers(): void {
  if (!self.ServiceWorkerContainer) return;
  const register = async () => console.warn("The option serviceWorkers has blocked a service worker.");
  Object.assign(ServiceWorkerContainer.prototype, { register });
}
