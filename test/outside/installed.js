// What this folder's manifest installs.

import { fileURLToPath } from "node:url";

export const installed = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

/** The command that runs a script on each. */
export const RUNTIMES = {
  "Node 24": [installed("node-24/bin/node")],
  "Node 26": [installed("node-26/bin/node")],
  Bun: [installed("@oven/bun-linux-x64/bin/bun")],
  Deno: [installed("@deno/linux-x64-glibc/deno"), "run", "--allow-all"],
};

/** Only a Node with multi-memory gets the checker's inline probes, so both kinds are tried. */
export const NODES = { "this Node": process.execPath, "Node 24": RUNTIMES["Node 24"][0] };
