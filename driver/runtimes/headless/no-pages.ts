/** A key among launch options, for an app that is expected to open no window: the browser starts only if it does. */
export const NO_PAGES = Symbol("no pages");
