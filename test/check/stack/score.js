// Runs the stack corpus under the checker or under AddressSanitizer. A score has:
//
//   cases       the cases that the build has
//   misses      by name, what was reported for each fault whose first finding has the wrong kind,
//               line or variable; only the checker is asked for a variable
//   found       how many faults have the right kind and line
//   alarms      the twins and correct cases that raised something, each with what was reported

import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Script, createContext } from "node:vm";
import { CheckedModule } from "linmem/check";
import { run } from "../../support/processes.js";
import { runCase } from "../corpus/host.js";
import { withAddressSanitizer } from "./builds.js";
import { CASES } from "./programs.js";

/** A fault that is missed may overwrite its loop's counter, and never end. */
const TIME_LIMIT_MS = 3000;

const SANITIZER_KINDS = /^(stack|dynamic-stack|global)-buffer-(overflow|underflow)$/;

/** @param build Has the module's `bytes`, and the `files` that are in it. */
export function scoreChecker(build) {
  const checked = new CheckedModule(build.bytes, { halt: true });
  const cases = casesOf(build);
  const faults = cases
    .filter(({ line }) => line)
    .map((each) => {
      const [finding] = runChecked(checked, each.name, 1).findings;
      const line = finding?.stack.find(({ file }) => basename(file ?? "") === each.file)?.line;
      const variable = finding?.variable?.name;
      if (finding?.kind !== "stack-buffer-overflow" || line !== each.line)
        return { ...each, miss: finding ? `${finding.kind} at line ${line}` : "nothing" };
      const misnamed = variable ? `the variable ${variable}` : "no variable";
      return { ...each, isFound: true, miss: variable !== each.variable && misnamed };
    });
  return scoreOf(cases, faults, alarmsOf(build, checked));
}

/** The twins and correct cases that have a finding, fail, or compute something else when checked. */
export function alarmsOf(build, checked = new CheckedModule(build.bytes)) {
  const plain = new WebAssembly.Module(build.bytes);
  const instantiate = (imports) => ({ instance: new WebAssembly.Instance(plain, imports) });
  return casesOf(build).flatMap(({ name }) => {
    const { findings, outcome } = runChecked(checked, name, 0);
    const expected = runCase(instantiate, name, 0).outcome;
    if (findings.length > 0) return `${name}: ${findings[0].kind}: ${findings[0].message}`;
    if (outcome.error) return `${name}: ${outcome.error}`;
    if (isDeepStrictEqual(outcome, expected)) return [];
    return `${name}: gave ${outcome.result}, and ${expected.error ?? expected.result} unchecked`;
  });
}

export async function scoreAddressSanitizer() {
  const program = await withAddressSanitizer();
  const runNative = ({ name }, bad) =>
    run([program, name, String(bad)], {
      env: { ASAN_OPTIONS: "detect_leaks=0" },
      timeout: 10 * TIME_LIMIT_MS,
    });
  const kindIn = (stderr) => /ERROR: AddressSanitizer: ([\w-]+)/.exec(stderr)?.[1];

  async function tryFault(each) {
    const { stderr } = await runNative(each, 1);
    const kind = kindIn(stderr);
    const line = Number(new RegExp(`#\\d+ .*/${each.file}:(\\d+)`).exec(stderr)?.[1]);
    const isFound = SANITIZER_KINDS.test(kind) && line === each.line;
    return { ...each, isFound, miss: !isFound && (kind ?? "nothing") };
  }

  async function tryTwin(each) {
    const { status, stderr } = await runNative(each, 0);
    return status === 0 ? [] : `${each.name}: ${kindIn(stderr) ?? `ended with ${status}`}`;
  }

  const faults = await Promise.all(CASES.filter(({ line }) => line).map(tryFault));
  const alarms = await Promise.all(CASES.map(tryTwin));
  return scoreOf(CASES, faults, alarms.flat());
}

/** A table of the scores, which are keyed by the build's name. */
export function formatScores(scores) {
  const rows = Object.entries(scores).map(([build, { cases, found, alarms }]) => {
    const faults = cases.filter(({ line }) => line).length;
    const silent = `${cases.length - alarms.length} of ${cases.length} silent`;
    return `${build.padEnd(18)} ${String(found).padStart(3)} of ${faults} found   ${silent}`;
  });
  return rows.join("\n");
}

function scoreOf(cases, faults, alarms) {
  const misses = faults.filter(({ miss }) => miss).map(({ name, miss }) => [name, miss]);
  const found = faults.filter(({ isFound }) => isFound).length;
  return { cases, misses: Object.fromEntries(misses), found, alarms };
}

const casesOf = ({ files }) => CASES.filter(({ file }) => files.includes(file));

/** Only `node:vm` can stop code that never returns. A context is slow to make, so one serves all. */
const [context, callStart] = [createContext(), new Script("start()")];

function withTimeLimit(start) {
  try {
    return callStart.runInContext(Object.assign(context, { start }), { timeout: TIME_LIMIT_MS });
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return { error };
  }
}

function runChecked(checked, name, bad) {
  let made;
  const instantiate = (imports) => (made = checked.instantiateSync(imports));
  const start = () => runCase(instantiate, name, bad).outcome;
  const outcome = bad ? withTimeLimit(start) : start();
  const { findings } = made.checker.report({ interrupted: outcome.error?.message });
  return { findings, outcome };
}
