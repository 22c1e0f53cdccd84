export default {
  app: { name: "bench", identifier: "dev.electrobun-driver.bench", version: "1.0.0" },
  build: {
    mainProcess: "bun",
    views: { main: { entrypoint: "src/main/index.ts" } },
    copy: { "src/main/index.html": "views/main/index.html" },
  },
};
