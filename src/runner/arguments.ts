/** Reads Playwright's arguments, for what has to be known before Playwright does. */

/** The values of one of Playwright's options. With `many`, each use of it takes the words up to the next option. */
export function valuesOf(args: string[], names: string[], many = false): string[] {
  return args.flatMap((arg, index) => {
    const joined = names
      .map((name) => (name.startsWith("--") ? `${name}=` : name))
      .find((start) => arg.startsWith(start));
    if (!names.includes(arg)) return joined ? [arg.slice(joined.length)] : [];
    const rest = args.slice(index + 1);
    const end = rest.findIndex((word) => word.startsWith("-"));
    return rest.slice(0, many ? (end < 0 ? undefined : end) : 1);
  });
}

/** Whether they make it run tests at once. */
export function runsTests(args: string[]): boolean {
  return !args.some((arg) => /^(--list|--ui(-.*)?|--help|-h)$/.test(arg));
}
