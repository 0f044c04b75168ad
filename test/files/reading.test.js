// Files that are too large to read whole. They are sparse, so they take no room and no time.

import { spawnSync } from "node:child_process";
import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { headerOf } from "../../dist/snapshot/container.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { moduleOfSections } from "../support/wasm-bytes.js";

const GIB = 2 ** 30;
const SNAPSHOT = readFileSync(join(ROOT, "test/snapshot/version-2.linmem"));
const MODULE = moduleOfSections({});
const LARGE = {
  junk: ["junk", 0.6 * GIB],
  "long.linmem": [SNAPSHOT, 4 * GIB + SNAPSHOT.length],
  "blank.linmem": [
    headerOf({ blockCount: 0, eventCount: 0, textSize: 9, memorySize: 3 * GIB }),
    3 * GIB,
  ],
  "blank.wasm": [MODULE, GIB],
  "long.wasm": [MODULE, 3 * GIB],
};
const REFUSALS = {
  "diff junk junk": "junk: not a linmem snapshot",
  "inspect junk": "junk: not a linmem snapshot",
  "diff long.linmem junk": "long.linmem: the snapshot is corrupt: it has 4294967296 bytes too many",
  "inspect long.linmem": "long.linmem: the snapshot is corrupt: it has 4294967296 bytes too many",
  "diff blank.linmem junk": "blank.linmem: the snapshot is corrupt: its compressed data is damaged",
  "layout junk": "junk: not a WebAssembly module: it starts with 6a 75 6e 6b, not 00 61 73 6d",
  "verify blank.wasm": "blank.wasm: the module is cut short (at 0xa)",
  "inspect blank.wasm": "blank.wasm: the module is cut short (at 0xa)",
  "bindings blank.wasm": "blank.wasm: the module is cut short (at 0xa)",
  "check long.wasm": "long.wasm: too large for a module: it has more than 2147483647 bytes",
  "check a.wasm --source-map junk": expect.stringMatching(/^junk: too large for text/),
  "diff absent junk": "absent: no such file",
  "diff . junk": ".: it is a directory, not a file",
};

test.skipIf(process.platform === "win32")("each is refused in our words, unread", () => {
  const starts = Object.entries(LARGE).map(([name, [start]]) => [name, start]);
  const cwd = scratchDirectory(Object.fromEntries(starts));
  for (const [name, [, size]] of Object.entries(LARGE))
    truncateSync(join(cwd, name), Math.floor(size));
  // One process runs them all, so that its peak of memory is theirs.
  const script = `const refusals = {};
    for (const line of ${JSON.stringify(Object.keys(REFUSALS))}) {
      const [name, ...args] = line.split(" ");
      const file = ["check", "inspect"].includes(name) ? name + "/index" : name;
      const { run } = await import("${ROOT}dist/cli/" + file + ".js");
      refusals[line] = await run(name === "inspect" ? [...args, "--no-open", "--port=0"] : args)
        .catch((error) => error.message);
    }
    console.log(JSON.stringify({ refusals, peak: process.resourceUsage().maxRSS * 1024 }));`;
  // A shell in between keeps this process's own memory out of the child's peak.
  const args = ["-c", '"$@"; :', "sh", process.execPath, "--input-type=module", "-e", script];
  const { refusals, peak } = JSON.parse(spawnSync("sh", args, { cwd, timeout: 60_000 }).stdout);
  expect(refusals).toEqual(REFUSALS);
  expect(peak).toBeLessThan(0.3 * GIB);
});

test.runIf(process.platform === "linux")("a snapshot and a module may come through a pipe", () => {
  const padding = moduleOfSections({ padding: Buffer.alloc(3 << 20, 1) }).subarray(MODULE.length);
  const types = readFileSync(join(ROOT, "test/binary/recorded/layouts-v1.wasm"));
  const cwd = scratchDirectory({
    "a.linmem": SNAPSHOT,
    "a.wasm": Buffer.concat([MODULE, padding, types.subarray(MODULE.length)]),
  });
  const line = `cat a.linmem | "$@" diff /proc/self/fd/0 a.linmem
    cat a.wasm | "$@" layout /proc/self/fd/0 Mesh`;
  const args = ["-c", line, "sh", process.execPath, join(ROOT, "dist/cli/main.js")];
  expect(spawnSync("sh", args, { cwd, encoding: "utf8" }).stdout).toMatch(/No change:[^]*Mesh/);
});
