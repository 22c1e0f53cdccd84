import { appTests } from "./app.ts";
import { automatedTests } from "./automated.ts";
import { desktopTests } from "./desktop.ts";
import { dialogTests } from "./dialogs.ts";
import { gpuTests } from "./gpu.ts";
import { menuTests } from "./menus.ts";
import { webviewTests } from "./webviews.ts";

export const allTests = [
  ...dialogTests,
  ...webviewTests,
  ...gpuTests,
  ...menuTests,
  ...desktopTests,
  ...appTests,
  ...automatedTests,
];
