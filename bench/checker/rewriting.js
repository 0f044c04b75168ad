// The time and memory that rewriting takes, for published modules of several sizes.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { installed } from "../../test/outside/installed.js";
import { quantile } from "../measure.js";
import { SQLITE_FILE } from "../sqlite.js";

const MB = 1e6;
const RUNS = 3;
const REWRITE = fileURLToPath(new URL("../cold/rewrite.js", import.meta.url));
const MODULES = {
  "sql.js": SQLITE_FILE,
  "@resvg/resvg-wasm": installed("@resvg/resvg-wasm/index_bg.wasm"),
  "@electric-sql/pglite": installed("@electric-sql/pglite/dist/pglite.wasm"),
  "lightningcss-wasm": installed("lightningcss-wasm/lightningcss_node.wasm"),
};

/** @type {import("../measure.js").Comparison[]} */
export const rewriting = Object.entries(MODULES).map(([name, path]) => ({
  title: `Rewriting ${name}, in a new process`,
  skip: !existsSync(path) && `${name} is not installed; run node scripts/setup.js test/outside`,
  prepare: ({ tiny }) => ({
    figures: () => (tiny ? costOfRewriting(SQLITE_FILE, 1) : costOfRewriting(path, RUNS)),
  }),
}));

function costOfRewriting(path, count) {
  const rewrite = () => JSON.parse(execFileSync(process.execPath, [REWRITE, path]));
  const runs = Array.from({ length: count }, rewrite);
  const median = (key) =>
    quantile(
      runs.map((run) => run[key]),
      0.5,
    );
  const [size, seconds, added] = [
    median("size") / MB,
    median("seconds"),
    median("addedBytes") / MB,
  ];
  return [
    { name: "module", value: size, unit: "MB" },
    { name: "time", value: seconds, unit: "s" },
    { name: "time for each MB", value: seconds / size, unit: "s", atMost: 0.5 },
    { name: "added to the peak memory", value: added, unit: "MB" },
    { name: "that, against the module", value: added / size, unit: "times" },
  ];
}
