/** Why there is no picture yet. Looking again may help. */
export class NotReady extends Error {}
