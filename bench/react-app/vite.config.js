export default { root: "src/view", base: "./", build: { outDir: "../../dist", emptyOutDir: true } };
