// Runs the stack corpus under the checker or under AddressSanitizer. A score has:
//
//   faults      how many faulty cases the build has
//   found       the names of those whose first finding has the right kind and line
//   misses      the others, each with what was reported instead
//   misnamed    those found with the wrong variable, which is asked only of the checker
//   silent      how many twins and correct cases raised nothing
//   alarms      the others, each with what was reported

import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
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
      return {
        name: each.name,
        reported: finding ? `${finding.kind} at line ${line}` : "nothing",
        isFound: finding?.kind === "stack-buffer-overflow" && line === each.line,
        wrongName: variable !== each.variable && `${variable} for ${each.variable}`,
      };
    });
  return scoreOf(faults, cases.length, alarmsOf(build, checked));
}

/** The twins and correct cases that have a finding, fail, or compute something else when checked. */
export function alarmsOf(build, checked = new CheckedModule(build.bytes)) {
  const plain = new WebAssembly.Module(build.bytes);
  const instantiate = (imports) => ({ instance: new WebAssembly.Instance(plain, imports) });
  return casesOf(build).flatMap(({ name }) => {
    const { findings, outcome } = runChecked(checked, name, 0);
    const expected = runCase(initialising(instantiate), name, 0).outcome;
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
    return {
      name: each.name,
      reported: kind ? `${kind} at line ${line}` : "nothing",
      isFound: SANITIZER_KINDS.test(kind) && line === each.line,
    };
  }

  async function tryTwin(each) {
    const { status, stderr } = await runNative(each, 0);
    return status === 0 ? [] : `${each.name}: ${kindIn(stderr) ?? `ended with ${status}`}`;
  }

  const faults = await Promise.all(CASES.filter(({ line }) => line).map(tryFault));
  const alarms = await Promise.all(CASES.map(tryTwin));
  return scoreOf(faults, CASES.length, alarms.flat());
}

/** A table of the scores, which are keyed by the build's name, and then what each got wrong. */
export function formatScores(scores) {
  const entries = Object.entries(scores);
  const rows = entries.map(([build, { faults, found, silent, alarms }]) => {
    const quiet = `${silent} of ${silent + alarms.length} silent`;
    return `${build.padEnd(18)} ${String(found.length).padStart(3)} of ${faults} found   ${quiet}`;
  });
  const lists = entries.flatMap(([build, score]) =>
    ["misses", "misnamed", "alarms"]
      .filter((list) => score[list].length > 0)
      .map((list) => [`\n${build}, ${list}:`, ...score[list]].join("\n  ")),
  );
  return [...rows, ...lists].join("\n");
}

function scoreOf(faults, caseCount, alarms) {
  const found = faults.filter(({ isFound }) => isFound);
  const missed = faults.filter(({ isFound }) => !isFound);
  const misnamed = found.filter(({ wrongName }) => wrongName);
  return {
    faults: faults.length,
    found: found.map(({ name }) => name),
    misses: missed.map(({ name, reported }) => `${name}: ${reported}`),
    misnamed: misnamed.map(({ name, wrongName }) => `${name}: ${wrongName}`),
    silent: caseCount - alarms.length,
    alarms,
  };
}

const casesOf = ({ files }) => CASES.filter(({ file }) => files.includes(file));

const initialising = (instantiate) => (imports) => {
  const made = instantiate(imports);
  made.instance.exports._initialize();
  return made;
};

function runChecked(checked, name, bad) {
  let made, outcome;
  const instantiate = initialising((imports) => (made = checked.instantiateSync(imports)));
  const start = () => runCase(instantiate, name, bad).outcome;
  try {
    outcome = runInNewContext("start()", { start }, { timeout: bad ? TIME_LIMIT_MS : undefined });
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    outcome = { error };
  }
  const { findings } = made.checker.report({ interrupted: outcome.error?.message });
  return { findings, outcome };
}
