window.preloaded = "from a file";
