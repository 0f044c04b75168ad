// The heap as a tree: each block under what holds it by the shortest path.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { hex, printable } from "../../phrases.js";
import type { Branch, HeapAnalysis, HoldStatus } from "../../snapshot/index.js";
import type { Subject } from "../state/subject.js";
import { blockName, formatSize } from "../text.js";
import { previewOf } from "../value/preview.js";

const FIRST_ROWS = 8;
const MORE_ROWS = 100;
const INDENT = 14;
const BADGES: Partial<Record<HoldStatus, string>> = {
  lost: "▲ lost",
  doubtful: "perhaps",
  garbage: "garbage",
};

const UNHELD_TITLES: Partial<Record<HoldStatus, string>> = {
  garbage: "No root leads to these",
  host: "JavaScript owns these",
};

interface Props {
  readonly subject: Subject;
  readonly analysis: HeapAnalysis;
  readonly depth: number;
  readonly parent?: Branch;
}

export function Holders({ subject }: { subject: Subject }): JSX.Element {
  const analysis = subject.analyst.result.value;
  if (!analysis) return <p class="empty view">The analysis is not ready.</p>;
  const [held, lost] = [analysis.roots(0), analysis.lost(1)];
  const tree = (title: string, list: "roots" | "lost"): JSX.Element => (
    <div role="group" aria-label={title}>
      <div class="branch heading">
        <span>{title}</span>
        <span class="amount">Blocks</span>
        <span class="amount">Keeps alive</span>
      </div>
      <Branches subject={subject} analysis={analysis} depth={0} source={list} />
    </div>
  );
  const otherTitle = lost.count > 0 && UNHELD_TITLES[lost.branches[0]!.status];
  return (
    <section class="view" aria-label="Holders">
      {held.count + lost.count === 0 && <p class="empty">No block is live.</p>}
      {subject.step.value !== undefined && (
        <p class="hint dim">These are the latest pointers, not this step's.</p>
      )}
      {lost.count > 0 && !otherTitle && tree("Lost, unless JavaScript has the address", "lost")}
      {held.count > 0 && tree("Held from a root", "roots")}
      {otherTitle && tree(otherTitle, "lost")}
    </section>
  );
}

/** The source is one of the two lists at the top, or the address of a block. */
function Branches({
  source,
  ...props
}: Props & { source: "roots" | "lost" | number }): JSX.Element {
  const { analysis, depth } = props;
  const limit = useSignal(FIRST_ROWS);
  const { branches, count } = useMemo(
    () =>
      typeof source === "number"
        ? analysis.branchesOf(source, limit.value)
        : analysis[source](limit.value),
    [analysis, source, limit.value],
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
            {[block.name ? "static" : hex(block.address), previewOf(block, subject.shown.memory)]
              .filter(Boolean)
              .join(" · ")}
          </span>
        </button>
        <span class="amount dim">{retainedBlocks.toLocaleString("en")}</span>
        <span class="amount">{formatSize(retainedBytes)}</span>
      </div>
      {hasBranches && isOpen.value && (
        <Branches {...props} source={block.address} parent={branch} depth={depth + 1} />
      )}
    </li>
  );
}
