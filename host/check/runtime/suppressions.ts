// A suppression has one of two forms:
//
//   leak:copy                              the pattern is anywhere in a function's name or file
//   leak up to 2 blocks at: a.c:6 < main   the whole stack is these calls, innermost first

import { CheckError } from "../../errors.js";
import { show } from "../../phrases.js";
import { placeOf } from "../format-frames.js";
import { FINDING_KINDS, type CodeFrame, type Finding } from "../model.js";

export type Suppression = (finding: Finding) => boolean;

export const CALLED_BY = " < ";
/** Last in a list of calls, it stands for any callers. */
export const ANY_CALLERS = "...";
/** The list of calls of a finding that has none. */
export const NO_CALLS = "(no calls)";

const LINE = /^([^:]*?)(?:(?:\s+up\s+to\s+(\d+)\s+blocks?)?\s+(at))?\s*:\s*(.+)$/;

/** Empty lines, and those that start with `#`, are left out. */
export function parseSuppressions(lines: readonly string[]): Suppression[] {
  return lines
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"))
    .map(parseLine);
}

function parseLine(line: string): Suppression {
  const [, kind = "", limit, at, pattern = ""] = LINE.exec(line) ?? [];
  const wanted = new RegExp(`^${globSource(kind)}$`);
  if (!FINDING_KINDS.some((each) => wanted.test(each)))
    refuse(line, `is not kind:pattern, where the kind is * or one of ${FINDING_KINDS.join(", ")}`);
  if (limit !== undefined && kind !== "leak") refuse(line, "limits blocks, which only a leak has");
  const matches = at ? wholeStack(pattern, line) : anywhere(pattern);
  const most = Number(limit ?? Infinity);
  return (finding) => wanted.test(finding.kind) && finding.count <= most && matches(finding);
}

function anywhere(pattern: string): Suppression {
  const sought = new RegExp(globSource(pattern), "s");
  return ({ stack, block }) =>
    sought.test("") ||
    [...stack, ...(block?.site ?? [])].some((frame) =>
      [frame.function, frame.file].some((text) => text !== undefined && sought.test(text)),
    );
}

function wholeStack(pattern: string, line: string): Suppression {
  if (pattern === NO_CALLS) return ({ stack }) => stack.length === 0;
  const parts = pattern.split(/(?<=^|\s)<(?=\s|$)/).map((part) => part.trim());
  const isOpen = parts.at(-1) === ANY_CALLERS;
  if (isOpen) parts.pop();
  if (parts.includes("")) refuse(line, "lacks a call beside a <");
  if (parts.includes(ANY_CALLERS)) refuse(line, `may have ${ANY_CALLERS} only at its end`);
  const calls = parts.map(oneCall);
  return ({ stack }) =>
    (isOpen ? stack.length >= calls.length : stack.length === calls.length) &&
    calls.every((matches, depth) => matches(stack[depth]!));
}

/** A function's name, or a place. That may leave out directories, and numbers from its end. */
function oneCall(pattern: string): (frame: CodeFrame) => boolean {
  const name = new RegExp(`^${globSource(pattern)}$`, "s");
  const place = new RegExp(
    `(?:^|/)${globSource(slashed(pattern))}(?::(?:0x[\\da-f]+|\\d+))*$`,
    "s",
  );
  return (frame) => name.test(frame.function ?? "") || place.test(slashed(placeOf(frame, {})));
}

function slashed(path: string): string {
  return path.replaceAll("\\", "/");
}

function globSource(glob: string): string {
  return glob.replace(/[\\^$.+?()[\]{}|]/g, "\\$&").replace(/\*+/g, ".*");
}

function refuse(line: string, problem: string): never {
  throw new CheckError("INVALID_OPTION", `the suppression ${show(line)} ${problem}`);
}
