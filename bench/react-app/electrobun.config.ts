export default {
  app: { name: "todos", identifier: "dev.electrobun-driver.todos", version: "1.0.0" },
  build: { copy: { dist: "views/main" } },
};
