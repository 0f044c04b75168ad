// The oldest versions of Vitest that a suite can be checked in. The package installs beside any.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { CheckError } from "../errors.js";

/** Vitest 2 ends a file before its own clean-up has run, so what that frees would be a leak. */
const FOR_SETUP_FILE = "3.2";
/** Earlier versions start their workers in a way that `linmem/register` cannot add a file to. */
const FOR_NODE_OPTIONS = "4";

/** `testPath` is empty in Vitest 1. */
export function requireVitestForSetup(testPath: string): void {
  const version = vitestBefore(FOR_SETUP_FILE, testPath || "package.json");
  if (!version) return;
  throw new CheckError(
    "UNCHECKABLE",
    `checking a suite needs Vitest ${FOR_SETUP_FILE} or later, and this is ${version}: update Vitest, or take linmem out of setupFiles`,
  );
}

/** What to say if `script` is the command of a Vitest whose tests an import cannot fail. */
export function nodeOptionsWarning(script: string): string | undefined {
  const version = vitestBefore(FOR_NODE_OPTIONS, script);
  return (
    version &&
    `linmem: a finding will fail no test. With --import that needs Vitest ${FOR_NODE_OPTIONS} or later, and this is ${version}. From Vitest ${FOR_SETUP_FILE}, put "linmem/vitest/check" in setupFiles instead.`
  );
}

/** The version of the Vitest that a file imports, if it can be found and is older than `least`. */
function vitestBefore(least: string, file: string): string | undefined {
  try {
    const { version } = createRequire(resolve(file))("vitest/package.json") as { version: string };
    return version.localeCompare(least, "en", { numeric: true }) < 0 ? version : undefined;
  } catch {
    return undefined;
  }
}
