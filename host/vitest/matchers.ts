import { ValueError } from "../errors.js";
import type { LiveBlock } from "../heap/block.js";
import { describeFrame } from "../heap/frames.js";
import { Heap } from "../heap/heap.js";
import { fieldAt } from "../layout/fields.js";
import { checkLayout, isCount } from "../layout/limits.js";
import { isLayout, isRecord, type Layout } from "../layout/model.js";
import { count, hex, printable, show } from "../phrases.js";
import { compareLayouts } from "../verify/compare.js";
import { observe } from "./observe.js";

/** The facts of a layout that a test cares about. Those left out are not compared. */
export interface ExpectedLayout {
  readonly size?: number;
  readonly align?: number;
  /** By path, such as `"origin.y"`. */
  readonly offsets?: Readonly<Record<string, number>>;
}

export interface Verdict {
  readonly pass: boolean;
  readonly message: () => string;
}

const MAX_LISTED_BLOCKS = 10;
const MAX_LISTED_FRAMES = 3;
const GARBAGE_NOTE =
  "That may be garbage, such as a string that was passed in: the module exports no __collect. Build it with --exportRuntime";

export function toLeakNothing(subject: unknown, heap?: Heap): Verdict | Promise<Verdict> {
  if (subject instanceof Heap) return judgeLeaks(subject.blocks(), 0, 0);
  return observe(subject, heap, ({ before, after, kept, freed, countsGarbage }) => {
    // What the host's own blocks do not explain was left by the module.
    const blocks = after.allocCount - after.freeCount - (before.allocCount - before.freeCount);
    const bytes = after.liveBytes - before.liveBytes;
    return judgeLeaks(
      kept,
      blocks - kept.length + freed.length,
      bytes - sizeOf(kept) + sizeOf(freed),
      countsGarbage,
    );
  });
}

export function toAllocateAtMost(
  action: unknown,
  limit: number,
  heap: Heap,
): Verdict | Promise<Verdict> {
  if (!isCount(limit))
    throw new ValueError(
      "INVALID_VALUE",
      `the limit must be a number of bytes, not ${show(limit)}`,
    );
  return observe(action, heap, ({ before, after }) => {
    const bytes = after.totalBytes - before.totalBytes;
    const pass = bytes <= limit;
    const wanted = `${pass ? "more than" : "at most"} ${count(limit, "byte")}`;
    const found = `${count(bytes, "byte")} in ${count(after.allocCount - before.allocCount, "block")}`;
    return { pass, message: () => `expected it to allocate ${wanted}, but it allocated ${found}` };
  });
}

export function toHaveLayout(type: unknown, expected: Layout | ExpectedLayout): Verdict {
  checkLayout(type, "what expect is given");
  const differences = isLayout(expected)
    ? compareLayouts(expected, type).map((mismatch) => mismatch.message)
    : differencesFrom(expected, type);
  const pass = differences.length === 0;
  const heading = `expected ${printable(type.name)} ${pass ? "not " : ""}to have this layout`;
  return { pass, message: () => [heading, ...differences].join("\n  ") };
}

function differencesFrom(expected: ExpectedLayout, type: Layout): string[] {
  const { size, align, offsets = {}, ...unknown } = expected ?? {};
  const facts: [string, number | undefined, number][] = [
    ["its size", size, type.size],
    ["its alignment", align, type.align],
    ...Object.entries(offsets).map(([path, offset]): [string, number, number] => {
      if (isRecord(type)) return [`the offset of ${path}`, offset, fieldAt(type, path).offset];
      throw new ValueError("UNKNOWN_FIELD", `${type.name} has no fields, so no offset of ${path}`);
    }),
  ];
  const given = facts.filter(([, wanted]) => wanted !== undefined);
  if (given.length === 0 || Object.keys(unknown).length > 0) {
    const keys = Object.keys(unknown).join(", ") || "nothing";
    const message = `toHaveLayout takes a layout, or some of size, align and offsets, not ${keys}`;
    throw new ValueError("INVALID_VALUE", message);
  }
  return given
    .filter(([, wanted, actual]) => wanted !== actual)
    .map(([what, wanted, actual]) => `${what} is ${actual}, not ${wanted}`);
}

function judgeLeaks(
  blocks: readonly LiveBlock[],
  moduleBlocks: number,
  moduleBytes: number,
  countsGarbage = false,
): Verdict {
  const lines = blocks.slice(0, MAX_LISTED_BLOCKS).flatMap(describeBlock);
  if (blocks.length > MAX_LISTED_BLOCKS)
    lines.push(`and ${blocks.length - MAX_LISTED_BLOCKS} more`);
  if (moduleBlocks > 0)
    lines.push(
      `${count(moduleBlocks, "block")} of the module's own, ${count(Math.max(moduleBytes, 0), "byte")}`,
    );
  if (moduleBlocks > 0 && countsGarbage) lines.push(GARBAGE_NOTE);
  const pass = lines.length === 0;
  const total = count(blocks.length + Math.max(moduleBlocks, 0), "block is", "blocks are");
  const heading = pass
    ? "expected a leak, but there is none"
    : `expected no leak, but ${total} still live:`;
  return { pass, message: () => [heading, ...lines].join("\n  ") };
}

function describeBlock({ type = "block", size, address, site = [] }: LiveBlock): string[] {
  const frames = site.filter(({ file }) => !/node_modules[\\/]@?vitest/.test(file ?? ""));
  return [
    `${printable(type)}, ${count(size, "byte")} at ${hex(address)}`,
    // Not "at", which Vitest would take for a frame of the failure itself.
    ...frames.slice(0, MAX_LISTED_FRAMES).map((frame) => `  from ${describeFrame(frame)}`),
  ];
}

function sizeOf(blocks: readonly LiveBlock[]): number {
  return blocks.reduce((sum, block) => sum + block.size, 0);
}
