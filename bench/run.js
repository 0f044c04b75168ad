// Runs the comparisons in `suites/`. Progress goes to standard error, results to standard output.

import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { measure } from "./measure.js";
import { formatResult } from "./report.js";

const USAGE = "usage: npm run bench -- [name…] [--json] [--tiny]";
const SUITES = new URL("suites/", import.meta.url);

function readArguments() {
  const options = { json: { type: "boolean" }, tiny: { type: "boolean" } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    return { ...values, names: suitesMatching(positionals) };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

function suitesMatching(filters) {
  const all = readdirSync(SUITES).map((file) => basename(file, ".js"));
  const unknown = filters.find((filter) => !all.some((name) => name.includes(filter)));
  if (unknown) throw new Error(`no comparison matches "${unknown}"; there are ${all.join(", ")}`);
  return all.filter(
    (name) => filters.length === 0 || filters.some((filter) => name.includes(filter)),
  );
}

const { names, json, tiny } = readArguments();
const results = [];
for (const [index, name] of names.entries()) {
  console.error(`[${index + 1}/${names.length}] ${name}`);
  const { default: suite } = await import(new URL(`${name}.js`, SUITES));
  const result = { name, ...(await measure(suite, { tiny })) };
  results.push(result);
  if (!json) console.log(formatResult(result));
}
if (json) console.log(JSON.stringify({ node: process.version, results }, null, 2));
