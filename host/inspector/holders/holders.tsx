// The heap as a tree: each block under what holds it by the shortest path.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { hex, printable } from "../../phrases.js";
import type { Branch, HeapAnalysis, HoldStatus } from "../../snapshot/index.js";
import type { Subject } from "../state/subject.js";
import { blockName, formatSize } from "../text.js";
import { previewOf } from "../value/preview.js";

const FIRST_ROWS = 12;
const MORE_ROWS = 100;
const INDENT = 14;
const BADGES: Partial<Record<HoldStatus, string>> = {
  lost: "▲ lost",
  doubtful: "perhaps",
  garbage: "garbage",
  host: "JavaScript",
};

interface Props {
  readonly subject: Subject;
  readonly analysis: HeapAnalysis;
  /** Absent at the top. */
  readonly parent?: Branch;
  readonly depth: number;
}

export function Holders({ subject }: { subject: Subject }): JSX.Element {
  const analysis = subject.analyst.result.value;
  if (!analysis) return <p class="empty view">The analysis is not ready.</p>;
  if (analysis.roots(1).count === 0) return <p class="empty view">No block is live.</p>;
  return (
    <section class="view" aria-label="Holders">
      {subject.step.value !== undefined && (
        <p class="empty">These are the latest pointers, not this step's.</p>
      )}
      <div class="branch heading">
        <span>Root or pointer, and its block</span>
        <span class="amount">Blocks</span>
        <span class="amount">Keeps alive</span>
      </div>
      <Branches subject={subject} analysis={analysis} depth={0} />
    </section>
  );
}

function Branches(props: Props): JSX.Element {
  const { analysis, parent, depth } = props;
  const limit = useSignal(FIRST_ROWS);
  const address = parent?.block.address;
  const { branches, count } = useMemo(
    () =>
      address === undefined
        ? analysis.roots(limit.value)
        : analysis.branchesOf(address, limit.value),
    [analysis, address, limit.value],
  );
  return (
    <ul>
      {branches.map((branch, index) => (
        <Row
          key={branch.block.address}
          {...props}
          branch={branch}
          startsOpen={depth === 0 && index === 0}
        />
      ))}
      {count > branches.length && (
        <li style={{ paddingLeft: `${(depth + 2) * INDENT}px` }}>
          <button class="link" onClick={() => (limit.value += MORE_ROWS)}>
            {(count - branches.length).toLocaleString("en")} more…
          </button>
        </li>
      )}
    </ul>
  );
}

function Row({
  branch,
  startsOpen,
  ...props
}: Props & { branch: Branch; startsOpen: boolean }): JSX.Element {
  const { subject, parent, depth } = props;
  const { name, block, status, hasBranches, retainedBytes, retainedBlocks } = branch;
  const isOpen = useSignal(startsOpen);
  const badge = status !== parent?.status && BADGES[status];
  const isSelected = subject.block.value?.address === block.address;
  return (
    <li>
      <div class={isSelected ? "branch selected" : "branch"}>
        <button
          class="name"
          style={{ paddingLeft: `${depth * INDENT}px` }}
          aria-expanded={hasBranches ? isOpen.value : undefined}
          onClick={() => {
            isOpen.value = !isOpen.value;
            subject.jumpToBlock(block.address);
          }}
        >
          {badge && <span class={status === "lost" ? "fault" : "dim"}>{badge} </span>}
          {name && <span class="pointer type">{printable(name)} </span>}
          <strong>{blockName(block)}</strong>{" "}
          <span class="dim">
            {block.name ? "static" : hex(block.address)} {previewOf(block, subject.shown.memory)}
          </span>
        </button>
        <span class="amount dim">{retainedBlocks.toLocaleString("en")}</span>
        <span class="amount">{formatSize(retainedBytes)}</span>
      </div>
      {hasBranches && isOpen.value && <Branches {...props} parent={branch} depth={depth + 1} />}
    </li>
  );
}
