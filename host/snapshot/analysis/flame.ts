// The live bytes by stack, as the tree that a flame graph draws.

import type { CodeFrame } from "../../check/model.js";
import type { BlockList } from "../block-list.js";
import { essenceOf, functionName } from "./sites.js";
import { totalsBySite } from "./totals.js";

export interface FlameNode {
  readonly name: string;
  /** One of the function's calls. Absent at the top, and for blocks with no site. */
  readonly frame?: CodeFrame;
  /** Allocated in it, or in what it called. */
  readonly bytes: number;
  readonly count: number;
  /** Of a block from its largest site. */
  readonly address: number | undefined;
  /** What it called, the most bytes first. */
  readonly children: readonly FlameNode[];
}

interface Draft extends Pick<FlameNode, "name" | "frame" | "address"> {
  bytes: number;
  count: number;
  readonly callees: Map<string, Draft>;
}

export function flameGraph(blocks: BlockList): FlameNode {
  const totals = totalsBySite(blocks);
  const top = draftOf("all", totals[0]?.address);
  for (const { name, stack = [], bytes, count, address } of totals) {
    const calls = stack.length > 0 ? essenceOf(stack).toReversed() : [undefined];
    const nodes = [top];
    for (const frame of calls) {
      const { callees } = nodes.at(-1);
      const label = frame ? functionName(frame) : name;
      const key = `${label}\0${frame?.file}`;
      if (!callees.has(key)) callees.set(key, draftOf(label, address, frame));
      nodes.push(callees.get(key)!);
    }
    for (const node of nodes) {
      node.bytes += bytes;
      node.count += count;
    }
  }
  return finished(top);
}

function draftOf(name: string, address: number | undefined, frame?: CodeFrame): Draft {
  return { name, ...(frame && { frame }), address, bytes: 0, count: 0, callees: new Map() };
}

function finished({ callees, ...node }: Draft): FlameNode {
  const children = [...callees.values()].sort((a, b) => b.bytes - a.bytes);
  return { ...node, children: children.map(finished) };
}
