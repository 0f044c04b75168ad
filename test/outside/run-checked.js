// Runs a script under `linmem/register`, with no option but where to write the report.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/processes.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";

/** Returns `{ status, stdout, report }`. */
export async function runChecked(node, script, ...args) {
  const output = join(scratchDirectory({ "report.json": "" }), "report.json");
  const command = [node, "--import", "linmem/register", script, ...args];
  const env = { LINMEM_CHECK: `--output ${output}` };
  const { status, stdout, stderr } = await run(command, { cwd: ROOT, env });
  const json = readFileSync(output, "utf8");
  if (!json)
    throw new Error(`${script} ended with ${status} and no report\n${stderr.slice(-4000)}`);
  return { status, stdout, report: JSON.parse(json) };
}

/** A line for each finding, so that a failure can be read. */
export function outline(findings) {
  const place = ({ function: name, file, line }) => (file ? `${file}:${line}` : name);
  return findings.map(
    ({ kind, message, stack }) => `${kind}: ${message} at ${stack.map(place).join(" < ")}`,
  );
}

/** The leaks that were allocated under the line of `script` that says "must be released". */
export function leaksAtMarkedLine({ findings }, script) {
  const lines = readFileSync(script, "utf8").split("\n");
  const marked = lines.findIndex((text) => text.endsWith("// must be released")) + 1;
  const isMarked = ({ file, line }) => file === script && line === marked;
  return findings.filter(({ kind, stack }) => kind === "leak" && stack.some(isMarked));
}
