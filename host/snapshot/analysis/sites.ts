// Which allocation sites are the same, and what to call them.

import { isScript, isStandard, ownFrame } from "../../check/format-frames.js";
import { isInSource } from "../../check/format-stack.js";
import type { CodeFrame } from "../../check/model.js";
import { hex } from "../../phrases.js";

type Stack = readonly CodeFrame[];

interface Named {
  name: string;
  readonly stack?: Stack;
}

/**
 * The calls that tell a site from others. JavaScript's are traced only for some allocations, so they
 * count only where there are no others. A function that recurs counts at its innermost call.
 */
export function essenceOf(stack: Stack): Stack {
  const inModule = stack.filter((frame) => frame.module !== undefined && isInSource(frame));
  if (inModule.length === 0) return stack;
  const seen = new Set<string | undefined>();
  return inModule.filter((frame) => !seen.has(frame.function) && seen.add(frame.function));
}

export function siteKey(stack: Stack): string {
  const frames = essenceOf(stack);
  // An offset changes with every build, so it is used only for want of any line.
  const hasLines = frames.some(({ line }) => line !== undefined);
  return frames
    .map(({ function: name, file, line, column, offset }) =>
      (hasLines ? [name, file, line, column] : [name, offset]).join("\0"),
    )
    .join("\n");
}

/**
 * Such as `make_node list.c:12`, for stacks that have one key. If the module has no line of the
 * reader's, it is their line of JavaScript, provided that they agree on one.
 */
export function siteName(stacks: readonly Stack[]): string {
  const inModule = ownFrame(essenceOf(stacks[0]!), {})!;
  if (inModule.line !== undefined) return frameName(inModule);
  const scripts = stacks.map((stack) => ownFrame(stack, {})!).filter(isScript);
  const [name, other] = new Set(scripts.map(frameName));
  return name && !other ? name : frameName(inModule);
}

/** To each of the sites that share a name, adds the call, if any, at which it parts from the rest. */
export function tellApart(sites: readonly Named[]): void {
  for (const alike of groupsOf(sites, ({ name }) => name).values()) {
    if (alike.length === 1) continue;
    const calls = alike.map((site) => ({
      site,
      names: callsOf(site.stack ?? []),
    }));
    const pending = [{ members: calls, depth: 0 }];
    for (const { members, depth } of pending)
      for (const [name, same] of groupsOf(members, ({ names }) => names[depth])) {
        if (name === undefined) continue;
        if (same.length > 1) pending.push({ members: same, depth: depth + 1 });
        else same[0]!.site.name += `, via ${name}`;
      }
  }
}

/** Where in a library a block was made would tell the reader nothing. */
function callsOf(stack: Stack): string[] {
  return essenceOf(stack)
    .filter((frame) => !isStandard(frame))
    .map(frameName);
}

function groupsOf<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** AssemblyScript puts the file's path before each name, and the place already says that. */
export function functionName({ function: name = "(anonymous)", file }: CodeFrame): string {
  return file?.endsWith(".ts") ? name.replace(/^[\w~./-]*\//, "") : name;
}

function frameName(frame: CodeFrame): string {
  const { line, offset } = frame;
  const file = frame.file?.replace(/\?.*$/s, "").split(/[\\/]/).at(-1);
  const place = file ? [file, line].filter(Boolean).join(":") : offset !== undefined && hex(offset);
  return [frame.function && functionName(frame), place].filter(Boolean).join(" ") || "(unknown)";
}
