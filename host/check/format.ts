// Reports as text. The `…Lines` functions keep styles for a terminal; the `format…` ones are plain.

import { renderLines, type Line } from "../lines.js";
import { count } from "../phrases.js";
import type { FormatOptions } from "./format-frames.js";
import { PREFIX, gapLines, row } from "./format-rows.js";
import { stackLines } from "./format-stack.js";
import { inFull, summaryLines } from "./format-summary.js";
import type { CheckReport, CodeFrame, Coverage, Finding, FreedBy, HeapProfile } from "./model.js";

const SHOWN_SITES = 10;
const SHOWN_SITE_FRAMES = 8;
const STACK_LEVELS = {
  variable: "each variable of the unoptimised C and C++, and elsewhere each frame",
  frame: "only what leaves its frame, since variables are told apart only in C and C++ at -O0 -g",
};
const FREEINGS: Readonly<Record<FreedBy, string>> = {
  collector: "the block was freed by AssemblyScript's collector",
  "heap-reset": "the heap was reset",
  "arena-reset": "the arena was reset",
  "arena-rewind": "the arena was rewound",
  "arena-dispose": "the arena was disposed",
  "in-arena-return": "the arena was reset as the @inArena call returned",
};
const PIN_ADVICE =
  "  the collector sees no reference from the host or from a usize: keep such an object with __pin";

/**
 * What was checked, the first findings with their stacks, and a summary of them all.
 * @example console.error(formatReport(checker.report()));
 */
export function formatReport(report: CheckReport, options: FormatOptions = {}): string {
  return plain([
    ...report.modules.flatMap((coverage) => [...coverageLines(coverage), []]),
    ...inFull(report.findings, options).flatMap((finding) => [
      ...findingLines(finding, options),
      [],
    ]),
    ...summaryLines(report, options),
  ]);
}

/**
 * One finding, with its stacks.
 * @example check(bytes, imports, { onFinding: (each) => console.error(formatFinding(each)) });
 */
export function formatFinding(finding: Finding, options: FormatOptions = {}): string {
  return plain(findingLines(finding, options));
}

/** The totals of a heap profile, and the ten sites with the largest peaks. */
export function formatProfile(profile: HeapProfile, options: FormatOptions = {}): string {
  return plain(profileLines(profile, options));
}

export function coverageLines(coverage: Coverage, verb = "checking"): Line[] {
  const { module, allocator, checked, unchecked, notes = [] } = coverage;
  // A side module uses the heap of the module whose memory it shares.
  const lacksHeap = unchecked.some(({ kinds }) => kinds.includes("use-after-free"));
  const none = lacksHeap ? "none found" : "none of its own";
  return [
    [PREFIX, ` ${verb} ${module}`],
    ...row("allocator", [allocator.join(", ") || none]),
    ...(checked.length > 0 ? row("checked", [checked.join(", ")]) : []),
    ...stackLevelLines(coverage),
    ...unchecked.flatMap(gapLines),
    ...notes.flatMap((note) => row("note", [note])),
  ];
}

function stackLevelLines({ stackLevel, checked }: Coverage): Line[] {
  const overflow = checked.includes("stack-overflow")
    ? "stack-overflow is running out of stack"
    : [];
  const parts = [stackLevel ? STACK_LEVELS[stackLevel] : [], overflow].flat();
  return parts.length > 0 ? row("stack", [parts.join("; ")]) : [];
}

export function findingLines(finding: Finding, options: FormatOptions): Line[] {
  const { kind, message, stack, instruction, block } = finding;
  const lines: Line[] = [[["red", `${kind}:`], ` ${message}`, repeats(finding)]];
  if (instruction && stack[0]?.line === undefined) lines.push(["    ", ["cyan", instruction]]);
  lines.push(...stackLines(stack, options));
  // A leak's own stack is where it was allocated.
  if (!block || kind === "leak") return lines;
  const event = (what: string, frames: readonly CodeFrame[] = []): Line[] =>
    frames.length > 0 ? [["  ", ["bold", what]], ...stackLines(frames, options)] : [];
  return [
    ...lines,
    ...event(block.freedBy ? FREEINGS[block.freedBy] : "the block was freed", block.freedAt),
    ...event(`the block was allocated by ${block.allocator}`, block.site),
    ...(block.freedBy === "collector" ? [[PIN_ADVICE]] : []),
  ];
}

export function trapLines(
  message: string,
  stack: readonly CodeFrame[],
  options: FormatOptions,
): Line[] {
  // An exception of WebAssembly's own carries no stack.
  const frames = stack.length > 0 ? stackLines(stack, options) : [];
  return [[["red", "trap:"], ` ${message}`], ...frames];
}

export function profileLines(profile: HeapProfile, options: FormatOptions): Line[] {
  const { sites, liveBytes, peakBytes, totalBytes, allocCount } = profile;
  const lines: Line[] = [
    [PREFIX, ` heap profile of ${count(sites.length, "site")}`],
    ...row("peak", [count(peakBytes, "byte")]),
    ...row("live", [count(liveBytes, "byte")]),
    ...row("allocated", [`${count(totalBytes, "byte")} in ${count(allocCount, "block")}`]),
  ];
  for (const site of sites.slice(0, SHOWN_SITES)) {
    const live = `live ${site.liveBytes} in ${count(site.liveCount, "block")}`;
    const total = `allocated ${site.totalBytes} in ${count(site.allocCount, "block")}`;
    lines.push([], [["bold", `peak ${count(site.peakBytes, "byte")}`], `, ${live}, ${total}`]);
    const frames = stackLines(site.stack, options);
    lines.push(...frames.slice(0, SHOWN_SITE_FRAMES));
    const deeper = frames.length - SHOWN_SITE_FRAMES;
    if (deeper > 0) lines.push([["dim", `    and ${count(deeper, "more call")}`]]);
  }
  const others = sites.length - SHOWN_SITES;
  if (others > 0) lines.push([], [["dim", `and ${count(others, "smaller site")}`]]);
  return lines;
}

function repeats({ kind, count: times }: Finding): string {
  return kind !== "leak" && times > 1 ? ` (${times} times)` : "";
}

function plain(lines: readonly Line[]): string {
  return renderLines(lines).trimEnd();
}
