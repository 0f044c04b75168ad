// What this folder's manifest installs, and the other versions of Node that were found.

import { fileURLToPath } from "node:url";
import { tool } from "../support/tools.js";

export const installed = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

/** The command that runs a script on each. One that was not found is left out. */
export const RUNTIMES = {
  ...(tool("node26") && { "Node 26": [tool("node26")] }),
  Bun: [installed("@oven/bun-linux-x64/bin/bun")],
  Deno: [installed("@deno/linux-x64-glibc/deno"), "run", "--allow-all"],
};

/** Only a Node with multi-memory gets the checker's inline probes, so both kinds are tried. */
export const NODES = {
  "this Node": process.execPath,
  ...(tool("node24") && { "Node 24": tool("node24") }),
};
