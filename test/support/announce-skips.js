import { removeUnusedEntries } from "./cache.js";
import { setAsideCertificates } from "./processes.js";
import { missingTools, shareFoundTools } from "./tools.js";

/** Says which tests will skip. With LINMEM_NO_SKIP set, as in CI, a missing tool is an error. */
export function announce(missing) {
  if (process.env.LINMEM_NO_SKIP && missing.length > 0) throw new Error(missing.join("\n"));
  for (const reason of missing) console.warn(`Some tests are skipped: ${reason}.`);
  shareFoundTools();
}

export function setup() {
  announce(missingTools());
  setAsideCertificates();
}

export const teardown = removeUnusedEntries;
