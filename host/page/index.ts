// The `linmem/page` entry, which is also `linmem/register` in a browser. Importing it checks every
// module that the page or worker instantiates from then on.

import { FIRST_LINE } from "./first.js";
import type { CheckReport } from "../check/model.js";
import { markOwnStretch } from "../heap/frames.js";
import type { Snapshot } from "../snapshot/model.js";
import type { PageOptions } from "./options.js";
import { PageRun } from "./page-run.js";

export type { PageOptions } from "./options.js";

/** A page may load two copies of this, and must not check a module twice. */
const SHARED = Symbol.for("linmem: the run of this page");

const run = ((globalThis as { [SHARED]?: PageRun })[SHARED] ??= start());

/**
 * Sets options. It throws once a module is being checked.
 * @example configure({ suppressions: ["leak:loadFonts"], halt: true });
 */
export function configure(options: PageOptions): void {
  run.configure(options);
}

/** Prints the leaks as of now and a summary, and returns the report of all the memories. */
export function report(): CheckReport {
  return run.report();
}

/**
 * Opens the inspector over the page, with a snapshot in a new tab.
 * @param subject A memory's name, or a snapshot file, such as a worker's. By default, the memory
 * with the most findings, or else the most allocations.
 */
export function inspect(subject?: string | File): Promise<void> {
  return run.inspect(subject);
}

/** A snapshot of a memory, which is chosen as for `inspect`. */
export function snapshot(memory?: string): Snapshot {
  return run.snapshot(memory);
}

/** The file of such a snapshot. A page downloads it too, which a worker cannot. */
export function save(memory?: string): Promise<File> {
  return run.save(memory);
}

function start(): PageRun {
  const started = new PageRun();
  started.start();
  // For the console. A page's own global of that name is left alone.
  if (!Object.hasOwn(globalThis, "linmem"))
    Object.assign(globalThis, { linmem: { configure, report, inspect, snapshot, save } });
  return started;
}

markOwnStretch(FIRST_LINE, new Error());
