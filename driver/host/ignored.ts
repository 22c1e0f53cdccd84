/** What is in a project's folder and is not its source. */

const INSTALLED = /[\\/](?:node_modules|\.hutch)[\\/]/;
const OF_TOOLS =
  /^(?:node_modules|\.git|\.hutch|\.turbo|\.DS_Store|(?:dev|canary|stable)-(?:linux|macos|win)-(?:x64|arm64))$/;
const OUTPUT = /^(?:artifacts|snapshots|test-results|coverage|(?:playwright|blob)-report)$/;

/** Whether a file has come with a package. */
export const isInstalled = (path: string) => INSTALLED.test(path);

/** Whether a file or folder of this name is some tool's own, wherever it is. */
export const isOfTools = (name: string) => OF_TOOLS.test(name);

/** Whether it is what a release or a test run leaves, if it is at the top of a package. Deeper down it may be source. */
export const isOutput = (name: string) => OUTPUT.test(name);
