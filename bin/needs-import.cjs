// What `require("electrobun-driver")` gets on a Node that cannot require an ES module.
throw new Error(
  `Node ${process.versions.node} cannot load electrobun-driver into a CommonJS file, which is what Playwright makes of ` +
    `a spec in a project that is not "type": "module". Use Node 20.19, 22.12 or newer, or put { "type": "module" } in ` +
    "a package.json beside the specs.",
);
