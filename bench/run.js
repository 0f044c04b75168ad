// Runs the comparisons in `suites/`. Progress goes to standard error, results to standard output.

import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { chartOf } from "./chart.js";
import { formatResult } from "./report.js";

const USAGE =
  "usage: npm run bench -- [name…] [--all] [--chromium] [--json] [--chart FILE] [--tiny]";
/** These take minutes, so they run only by name or with --all. */
const SLOW = ["analysis", "checker", "inspector"];
/** These need nothing of Node's, and so also run with --chromium. */
const PORTABLE = ["bulk", "calls", "loops", "loops-without-eval", "strings"];
const SUITES = new URL("suites/", import.meta.url);

function readArguments() {
  const flag = { type: "boolean" };
  const options = { all: flag, chromium: flag, json: flag, tiny: flag, chart: { type: "string" } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    return { ...values, names: suitesMatching(positionals, values) };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

function suitesMatching(filters, { all: withSlow, chromium }) {
  const all = chromium ? PORTABLE : readdirSync(SUITES).map((file) => basename(file, ".js"));
  const unknown = filters.find((filter) => !all.some((name) => name.includes(filter)));
  if (unknown) throw new Error(`no comparison matches "${unknown}"; there are ${all.join(", ")}`);
  if (filters.length === 0) return all.filter((name) => withSlow || !SLOW.includes(name));
  return all.filter((name) => filters.some((filter) => name.includes(filter)));
}

/** In a process of its own, so that what the engine learns from one suite cannot sway the next. */
async function runSuite(name, tiny, onResult) {
  const child = fork(new URL("run-suite.js", import.meta.url), [name, String(tiny)], {
    execArgv: ["--expose-gc"],
    stdio: ["ignore", 2, 2, "ipc"],
  });
  const [status] = await once(child.on("message", onResult), "close");
  if (status !== 0) process.exit(1);
}

const { names, json, chart, tiny, chromium } = readArguments();
const run = chromium ? (await import("./run-in-page.js")).runInPage : runSuite;
const results = [];
for (const [index, name] of names.entries()) {
  console.error(`[${index + 1}/${names.length}] ${name}`);
  await run(name, tiny, (result) => {
    results.push({ suite: name, ...result });
    if (!json) console.log(formatResult(result));
  });
}
const machine = {
  node: process.version,
  chromium,
  processor: cpus()[0]?.model,
  cores: cpus().length,
};
if (json) console.log(JSON.stringify({ ...machine, results }, null, 2));
if (chart) writeFileSync(chart, chartOf(results));
