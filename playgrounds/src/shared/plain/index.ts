// The script of a page that has none of its own. It exports nothing, so it loads as a classic script: CEF refuses
// a module from another views:// host.
import "../page.ts";
