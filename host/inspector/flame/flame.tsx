// The live bytes by stack. Callers are above what they call, and a frame's width is its bytes.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { isStandard } from "../../check/format-frames.js";
import { printable } from "../../phrases.js";
import { flameGraph, type FlameNode } from "../../snapshot/index.js";
import type { Subject } from "../state/subject.js";
import { formatCount, formatSize } from "../text.js";

const ROW_HEIGHT = 21;
/** Of the width. A narrower frame could be neither read nor hit. */
const NARROWEST = 0.004;

interface Box {
  readonly node: FlameNode;
  /** The names from the top down to it. They outlast a step of the timeline. */
  readonly trail: readonly string[];
  readonly left: number;
  readonly width: number;
}

export function FlameView({ subject }: { subject: Subject }): JSX.Element {
  const blocks = subject.blocks.value;
  const top = useMemo(() => flameGraph(blocks), [blocks]);
  const zoomed = useSignal<readonly string[]>([]);
  if (top.bytes === 0) return <p class="empty view">No byte is live.</p>;
  const boxes = boxesOf({ node: top, trail: [], left: 0, width: 1 }, zoomed.value);
  const rows = boxes.reduce((most, { trail }) => Math.max(most, trail.length + 1), 0);
  return (
    <section class="view" aria-label="Flame graph">
      <p class="hint dim">
        Live bytes by stack, callers above. A deep stack lacks its outermost calls. Choose a frame
        to widen it.
      </p>
      <div class="flame" style={{ height: `${rows * ROW_HEIGHT}px` }}>
        {boxes.map(({ node, trail, left, width }) => (
          <button
            class={node.frame && !isStandard(node.frame) ? "own" : ""}
            style={{
              top: `${trail.length * ROW_HEIGHT}px`,
              left: `${left * 100}%`,
              width: `${width * 100}%`,
            }}
            title={`${printable(node.name)}: ${formatSize(node.bytes)} in ${formatCount(node.count, "block")}`}
            onClick={() => {
              zoomed.value = trail;
              subject.jumpToBlock(node.address);
            }}
          >
            {printable(node.name)} <span class="dim">{formatSize(node.bytes)}</span>
          </button>
        ))}
      </div>
    </section>
  );
}

function boxesOf(box: Box, zoomed: readonly string[]): Box[] {
  const { node, trail } = box;
  const [name, ...rest] = zoomed;
  const only = node.children.find((child) => child.name === name);
  if (only) return [box, ...boxesOf({ ...box, node: only, trail: [...trail, only.name] }, rest)];
  let { left } = box;
  const below = node.children.flatMap((child) => {
    const width = (box.width * child.bytes) / node.bytes;
    const own = { node: child, trail: [...trail, child.name], left, width };
    left += width;
    return width >= NARROWEST ? boxesOf(own, []) : [];
  });
  return [box, ...below];
}
