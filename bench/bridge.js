import { electrobun } from "electrobun-driver";
import { APP, click } from "./support/app.js";
import { race } from "./support/race.js";

export default async function bridge() {
  const { ELECTROBUN_BUNDLE: bundle } = process.env;
  if (!bundle) {
    console.log("A click on the bridge: not run. It needs ELECTROBUN_BUNDLE, a build with WebKitGTK.");
    return [];
  }
  const apps = [];
  try {
    for (const connect of ["bridge", "auto"]) apps.push(await electrobun.launch({ app: APP, bundle, connect }));
    const [bridged, inspected] = await Promise.all(apps.map((app) => app.firstWindow()));
    const { picturesAs } = apps[0].info;
    const times = await race(
      () => click(bridged),
      () => click(inspected),
      { rounds: 51 },
    );
    return [{ work: `click on the bridge, ${picturesAs}`, peer: "through the inspector", target: 2, ...times }];
  } finally {
    await Promise.all(apps.map((app) => app.close()));
  }
}
