// The lines of source round a frame. A snapshot keeps only those, and never a whole file.

import type { CodeFrame, Finding } from "../check/model.js";
import type { MemoryChecker } from "../check/runtime/memory-checker.js";
import type { SourceExcerpt } from "./model.js";

/** How many lines an excerpt has on each side of a frame's line. */
export const CONTEXT_LINES = 3;
/** A generated file may be all on one line. */
const MAX_LINE_LENGTH = 200;

/** The lines round a frame, or a sentence that says why there are none. */
export type SourceAnswer = { readonly excerpt: SourceExcerpt } | { readonly problem: string };

/** The lines round each frame of the findings, where its module's source map holds the file. */
export function sourcesOf(checker: MemoryChecker, findings: readonly Finding[]): SourceExcerpt[] {
  return [...framesByFile(findings)].flatMap(([file, frames]) => {
    const modules = new Set(frames.map(({ module }) => module));
    const owners = checker.tenants.filter(({ code }) => modules.has(code.name));
    const [text, ...others] = new Set(owners.map(({ code }) => code.symbols.sourceText(file)));
    // An excerpt is found by its file's name alone, so modules that disagree about one get none.
    if (text === undefined || others.length > 0) return [];
    const numbers = frames.map(({ line }) => line!);
    return excerptsOf(file, splitLines(text), numbers);
  });
}

/** The lines round each of `numbers` that the file has, in order. Excerpts that touch are joined. */
export function excerptsOf(
  file: string,
  lines: readonly string[],
  numbers: readonly number[],
): SourceExcerpt[] {
  const spans: { first: number; last: number }[] = [];
  for (const number of numbers.filter((each) => each <= lines.length).sort((a, b) => a - b)) {
    const [first, last] = [Math.max(1, number - CONTEXT_LINES), number + CONTEXT_LINES];
    const previous = spans.at(-1);
    if (previous && first <= previous.last + 1) previous.last = last;
    else spans.push({ first, last });
  }
  return spans.map(({ first, last }) => ({
    file,
    line: first,
    lines: lines.slice(first - 1, last).map(shorten),
  }));
}

/** Without a byte-order mark, and without an empty line after the last line break. */
export function splitLines(text: string): string[] {
  const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

function shorten(line: string): string {
  const text = line.trimEnd();
  if (text.length <= MAX_LINE_LENGTH) return text;
  // The cut may fall inside a surrogate pair.
  return `${text.slice(0, MAX_LINE_LENGTH).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Only the frames that have a line. */
function framesByFile(findings: readonly Finding[]): Map<string, CodeFrame[]> {
  const stacks = findings.flatMap(({ stack, block }) => [stack, block?.site, block?.freedAt]);
  const byFile = new Map<string, CodeFrame[]>();
  for (const frame of stacks.flatMap((stack) => stack ?? [])) {
    if (frame.file === undefined || !frame.line) continue;
    if (!byFile.has(frame.file)) byFile.set(frame.file, []);
    byFile.get(frame.file)!.push(frame);
  }
  return byFile;
}
