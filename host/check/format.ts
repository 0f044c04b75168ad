// Reports as text. The `…Lines` functions keep styles for a terminal; the `format…` ones are plain.

import { renderLines, type Line } from "../lines.js";
import { count } from "../phrases.js";
import { frameSpans, ownFrame, stackLines, type FormatOptions } from "./format-stack.js";
import type { CheckReport, CodeFrame, Coverage, Finding, Gap, HeapProfile } from "./model.js";

const LABEL_WIDTH = "  not checked  ".length;
const TEXT_WIDTH = 100 - LABEL_WIDTH;
const SHOWN_SITES = 10;
const SHOWN_SITE_FRAMES = 8;
const PREFIX = ["bold", "linmem:"] as const;

/**
 * What was checked, every finding, and a summary.
 * @example console.error(formatReport(checker.report()));
 */
export function formatReport(report: CheckReport, options: FormatOptions = {}): string {
  return plain([
    ...report.modules.flatMap((coverage) => [...coverageLines(coverage), []]),
    ...report.findings.flatMap((finding) => [...findingLines(finding, options), []]),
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
  const { module, allocator, checked, unchecked } = coverage;
  // A side module uses the heap of the module whose memory it shares.
  const lacksHeap = unchecked.some(({ kinds }) => kinds.includes("use-after-free"));
  const none = lacksHeap ? "none found" : "none of its own";
  return [
    [PREFIX, ` ${verb} ${module}`],
    ...row("allocator", [allocator.join(", ") || none]),
    ...(checked.length > 0 ? row("checked", [checked.join(", ")]) : []),
    ...unchecked.flatMap(gapLines),
  ];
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
    ...event("the block was freed", block.freedAt),
    ...event(`the block was allocated by ${block.allocator}`, block.site),
  ];
}

/** A run is called clean only if nothing went unchecked. */
export function summaryLines(report: CheckReport, options: FormatOptions): Line[] {
  const { findings, suppressed, unchecked } = report;
  const hidden = suppressed > 0 ? `; ${suppressed} suppressed` : "";
  return [
    [PREFIX, " ", verdict(report), hidden],
    ...findings.map((finding): Line => {
      const frame = ownFrame(finding.stack, options);
      const place = frame ? [" at ", ...frameSpans(frame, options)] : [];
      const bytes = finding.size + (finding.indirectBytes ?? 0);
      const amount = finding.kind === "leak" ? ` of ${count(bytes, "byte")}` : "";
      return [`  ${finding.kind}${amount}`, ...place, repeats(finding)];
    }),
    ...unchecked.flatMap(gapLines),
  ];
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

function verdict({ findings, unchecked, heapChecked }: CheckReport): Line[number] {
  if (findings.length > 0) return ["red", count(findings.length, "finding")];
  if (!heapChecked) return ["yellow", "no findings, but the heap was not checked"];
  if (unchecked.length > 0) return ["yellow", "no findings in what was checked"];
  return ["green", "no findings"];
}

function gapLines({ kinds, reason }: Gap): Line[] {
  const parts = [kinds.join(", "), `(${reason})`];
  const whole = parts.join(" ");
  return row("not checked", whole.length <= TEXT_WIDTH ? [whole] : parts, "yellow");
}

/** A label, and paragraphs that are wrapped in a column beside it. */
function row(label: string, paragraphs: string[], style: "dim" | "yellow" = "dim"): Line[] {
  const wrapped = new RegExp(`\\S.{0,${TEXT_WIDTH - 1}}(?= |$)|\\S+`, "gs");
  return paragraphs
    .flatMap((text) => text.match(wrapped) ?? [])
    .map((text, index) => [[style, `  ${index === 0 ? label : ""}`.padEnd(LABEL_WIDTH)], text]);
}

function repeats({ kind, count: times }: Finding): string {
  return kind !== "leak" && times > 1 ? ` (${times} times)` : "";
}

function plain(lines: readonly Line[]): string {
  return renderLines(lines).trimEnd();
}
