import { CheckError } from "../../errors.js";
import { show } from "../../phrases.js";
import { FINDING_KINDS, type Finding } from "../model.js";

export type Suppression = (finding: Finding) => boolean;

/** Empty lines, and those that start with `#`, are left out. */
export function parseSuppressions(lines: readonly string[]): Suppression[] {
  return lines
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"))
    .map(parseLine);
}

function parseLine(line: string): Suppression {
  const [, kind = "", pattern = ""] = /^([^:]*?)\s*:\s*(.+)$/.exec(line) ?? [];
  const wanted = new RegExp(`^${globSource(kind)}$`);
  if (!FINDING_KINDS.some((each) => wanted.test(each))) {
    const expected = `kind:pattern, where the kind is * or one of ${FINDING_KINDS.join(", ")}`;
    throw new CheckError("INVALID_OPTION", `the suppression ${show(line)} is not ${expected}`);
  }
  const sought = new RegExp(globSource(pattern));
  return ({ kind, stack, block }) =>
    wanted.test(kind) &&
    (sought.test("") ||
      [...stack, ...(block?.site ?? [])].some((frame) =>
        [frame.function, frame.file].some((text) => text !== undefined && sought.test(text)),
      ));
}

function globSource(glob: string): string {
  return glob.replace(/[\\^$.+?()[\]{}|]/g, "\\$&").replace(/\*+/g, ".*");
}
