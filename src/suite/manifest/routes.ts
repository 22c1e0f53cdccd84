/** Compares the routes that tests name with the pages that the app's build has. */
import { existsSync, readdirSync } from "node:fs";
import { join, posix, resolve, sep } from "node:path";
import type { Build } from "../../../driver/internal.ts";
import { CONFIG_FILE, listOf } from "../../../driver/internal.ts";
import type { SuiteTest } from "../catalog/dialects.ts";
import { nearest } from "../catalog/lookup.ts";
import { routeOf } from "./format.ts";
import type { Problem } from "./problem.ts";
import { lineOf, type Stored } from "./stored.ts";

const pageOf = (route: string) => posix.normalize(route.replace(/[?#].*/, ""));

export function pagesOf({ app }: Build): string[] {
  const views = join(app, "views");
  const files = existsSync(views) ? readdirSync(views, { recursive: true, encoding: "utf8" }) : [];
  return files.filter((file) => /\.html?$/.test(file)).map((file) => file.replaceAll(sep, "/"));
}

/** The path in the project that `build.copy` has taken a page from. */
function sourceOf(page: string, { project }: Build): string | undefined {
  const copies = Object.entries(project.config.build?.copy ?? {}).map(([from, to]) =>
    `views/${page}/`.startsWith(posix.join(to, "/"))
      ? posix.join(from, posix.relative(to, `views/${page}`))
      : undefined,
  );
  return copies.findLast((source) => source && existsSync(resolve(project.folder, source)));
}

export function hasPage(pages: string[], route: string): boolean {
  return pages.includes(pageOf(route));
}

/** A playground is an `index.html` that lies below a folder named `playgrounds`, in the project or under `views://`. */
export function checkRoutes(tests: SuiteTest[], build: Build, stored: Stored): Problem[] {
  const pages = pagesOf(build);
  const problems: Problem[] = [];
  for (const test of tests) {
    const route = routeOf(test);
    if (!route || hasPage(pages, route)) continue;
    const message = `"${test.id}" has the playgroundRoute ${route}, which the build lacks. The nearest: ${listOf(nearest(route, pages))}.`;
    problems.push({ ...test.place, message });
  }
  for (const route of stored.ignoredRoutes.filter((route) => !hasPage(pages, route))) {
    problems.push({
      file: stored.file,
      line: lineOf(stored, route),
      message: `The build lacks the ignored route ${route}. Remove it.`,
    });
  }
  const represented = [...tests.flatMap((test) => routeOf(test) ?? []), ...stored.ignoredRoutes].map(pageOf);
  for (const page of pages.filter((page) => posix.basename(page) === "index.html" && !represented.includes(page))) {
    const source = sourceOf(page, build);
    if (![page, source].some((path) => path?.split("/").includes("playgrounds"))) continue;
    const message = `No test has the playgroundRoute ${page}. Write one, or run "electrobun-driver manifest generate --ignore ${page}".`;
    problems.push({ file: resolve(build.project.folder, source ?? CONFIG_FILE), line: 1, message });
  }
  return problems;
}
