import { once } from "node:events";
import { join } from "node:path";
import { buildProject } from "../../dist/driver/build/index.js";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { run } from "../../dist/driver/host/command.js";
import { copyTree, replaceFile, temporaryFolder } from "../../dist/driver/host/files.js";
import { privateHome } from "../../dist/driver/host/home.js";
import { Child } from "../../dist/driver/host/process.js";

/** An app as a build would ship it, with nothing of the driver's in it. */
export async function ship(bundle, cleanup, folder) {
  const { project, app } = await buildProject(folder);
  const root = join(temporaryFolder(cleanup), "shipped");
  const code = join(root, bundle.resources, "app");
  copyTree(bundle.root, root, { skip: [join(bundle.root, bundle.resources, "app")], mayLink: () => true });
  copyTree(join(app, "views"), join(code, "views"));
  const entry = join(temporaryFolder(cleanup), "build.js");
  const options = { entrypoints: [join(folder, "src/bun/index.ts")], outdir: join(code, "bun"), target: "bun" };
  replaceFile(
    entry,
    `const imports = ${JSON.stringify(project.sdk.imports)};
    const setup = (build) => build.onResolve({ filter: /^electrobun/ }, ({ path }) => ({ path: imports[path] }));
    await Bun.build({ ...${JSON.stringify(options)}, plugins: [{ name: "sdk", setup }] });`,
  );
  await run("The build", project.bun, [entry]);
  return root;
}

/** The app with no driver, in an empty home, until it prints its first dom-ready. */
export const alone =
  (bundle, root, display) =>
  async ({ start, stop }) => {
    const cleanup = new Cleanup();
    const folder = temporaryFolder(cleanup);
    const env = { ...process.env, ...privateHome(join(folder, "home"), join(folder, "tmp")), ...display.env };
    start();
    const child = new Child(join(root, bundle.launcher), [], { cwd: join(root, bundle.bin), env });
    cleanup.add(() => child.kill());
    child.onLine = (line) => line === "dom-ready" && child.process.emit("ready");
    const ended = child.exited.then(() => Promise.reject(new Error(`The app ended.${child.tail()}`)));
    await Promise.race([once(child.process, "ready"), ended]);
    stop();
    await cleanup.run();
  };
