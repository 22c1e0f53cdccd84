/** A bare app for the driver's own tests, which set up what they need with `app.evaluate`. */
export default {
  app: { name: "lab", identifier: "dev.electrobun-driver.lab", version: "1.0.0" },
  build: {
    mainProcess: "bun",
    bun: { entrypoint: "src/bun/index.ts" },
    views: { main: { entrypoint: "src/main/index.ts" } },
    copy: {
      "src/main/index.html": "views/main/index.html",
      "src/other": "views/other",
      "../../playgrounds/src/shared/icon.png": "views/other/icon.png",
      "../../node_modules/@fontsource/inter/files/inter-latin-400-normal.woff2": "views/other/inter.woff2",
    },
  },
};
