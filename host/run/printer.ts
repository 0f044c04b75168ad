// What a checked run says, and the files that it leaves. Every write is synchronous: the program
// may never return to the event loop, and its own output must stay in order with ours.

import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { gzipSync } from "node:zlib";
import { coverageLines, findingLines, profileLines, summaryLines } from "../check/format.js";
import { stackLines } from "../check/format-stack.js";
import type { CheckReport, CodeFrame, Coverage, Finding, HeapProfile } from "../check/model.js";
import { toPprof } from "../check/pprof.js";
import type { Line } from "../lines.js";
import { writeOutput } from "../shell/files.js";
import { jsonText, terminalText } from "../shell/terminal.js";
import type { CheckSettings } from "./settings.js";

export const STDOUT = 1;
export const STDERR = 2;
const RETRY_MS = 2;

export interface Trap {
  readonly message: string;
  readonly stack: readonly CodeFrame[];
}

/** How a run ended. This is the JSON document. */
export interface Outcome extends CheckReport {
  /** Why the program stopped short. */
  readonly interrupted?: string;
  readonly trap?: Trap;
  /** The status that the program asked for. */
  readonly exitCode?: number;
  /** What the invoked export returned. */
  readonly result?: unknown;
  readonly profile?: HeapProfile;
}

export class Printer {
  private readonly format = { directory: process.cwd() };
  private readonly profiling: boolean;
  /** Text would spoil a JSON document on the same stream. */
  private readonly silent: boolean;

  constructor(
    private readonly settings: CheckSettings,
    private readonly jsonStream: typeof STDOUT | typeof STDERR,
  ) {
    this.profiling = settings.options.mode === "profile";
    this.silent = settings.json && jsonStream === STDERR;
  }

  coverage(coverage: Coverage): void {
    const { profiling } = this;
    this.paragraph(
      profiling
        ? coverageLines({ ...coverage, unchecked: [] }, "profiling")
        : coverageLines(coverage),
    );
  }

  finding(finding: Finding): void {
    this.paragraph(findingLines(finding, this.format));
  }

  trap({ message, stack }: Trap): void {
    // An exception of WebAssembly's own carries no stack.
    const frames = stack.length > 0 ? stackLines(stack, this.format) : [];
    this.paragraph([[["red", "trap:"], ` ${message}`], ...frames]);
  }

  notice(text: string): void {
    this.print([[["yellow", "linmem:"], ` ${text}`]]);
  }

  /** Prints the findings that could not be known until now, then the summary. */
  finish({ profile, ...outcome }: Outcome, wasPrinted: (finding: Finding) => boolean): void {
    const { json, output, pprof } = this.settings;
    for (const finding of outcome.findings) if (!wasPrinted(finding)) this.finding(finding);
    if (!this.profiling) this.print(summaryLines(outcome, this.format));
    else if (profile) this.print(profileLines(profile, this.format));
    if (!profile && (this.profiling || pprof)) this.notice("there is no heap profile of this run");

    const document = this.profiling ? { ...outcome, profile } : outcome;
    if (json) writeAll(this.jsonStream, jsonText(document));
    if (output) writeOutput(output, jsonText(document));
    if (pprof && profile) writeOutput(pprof, gzipSync(toPprof(profile)));
  }

  private paragraph(lines: readonly Line[]): void {
    this.print([...lines, []]);
  }

  private print(lines: readonly Line[]): void {
    if (!this.silent) writeAll(STDERR, terminalText(lines, isatty(STDERR)));
  }
}

/** Waits for a slow reader. One that has gone, as `head` does, is no error of ours. */
export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
