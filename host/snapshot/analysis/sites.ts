// Which allocation sites are the same, and what to call them.

import { ownFrame } from "../../check/format-frames.js";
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
  return essenceOf(stack).map(keyOf).join("\n");
}

/** Such as `make_node list.c:12`. */
export function siteName(stack: Stack): string {
  return frameName(ownFrame(essenceOf(stack), {})!);
}

/** To each of the sites that share a name, adds the call at which it parts from the last of them. */
export function tellApart(sites: readonly Named[]): void {
  for (const alike of groupsOf(sites, ({ name }) => name).values()) {
    if (alike.length === 1) continue;
    const calls = alike.map((site) => ({
      site,
      names: essenceOf(site.stack ?? []).map(frameName),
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

/** An offset changes with every build, so it is used only for want of a line. */
function keyOf({ function: name, file, line, column, offset }: CodeFrame): string {
  return (line === undefined ? [name, offset] : [name, file, line, column]).join("\0");
}

function frameName(frame: CodeFrame): string {
  const { line, offset } = frame;
  const file = frame.file?.replace(/\?.*$/s, "").split(/[\\/]/).at(-1);
  const place = file ? [file, line].filter(Boolean).join(":") : offset !== undefined && hex(offset);
  return [frame.function && functionName(frame), place].filter(Boolean).join(" ") || "(unknown)";
}
