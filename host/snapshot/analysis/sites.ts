// Which allocation sites are the same, and what to call them.

import { ownFrame } from "../../check/format-frames.js";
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
  const inModule = stack.filter(({ module }) => module !== undefined);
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

/** To sites that share a name, adds the first call in which their stacks differ. */
export function tellApart(sites: readonly Named[]): void {
  const byName = new Map<string, Named[]>();
  for (const site of sites)
    (byName.get(site.name) ?? byName.set(site.name, []).get(site.name)!).push(site);
  for (const alike of byName.values()) {
    if (alike.length === 1) continue;
    const stacks = alike.map(({ stack = [] }) => essenceOf(stack));
    const differsAt = (depth: number): boolean =>
      new Set(stacks.map((stack) => stack[depth] && frameName(stack[depth]))).size > 1;
    const longest = stacks.reduce((most, stack) => (stack.length > most.length ? stack : most));
    const depth = longest.findIndex((_, each) => differsAt(each));
    alike.forEach((site, index) => {
      const frame = stacks[index]![depth];
      if (frame) site.name += `, via ${frameName(frame)}`;
    });
  }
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
